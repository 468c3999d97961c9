#include "fslab/access.h"

static int run(struct call *call)
{
    struct target target;
    if (!target_open_to_write(&target, call, call->operands[0]))
        return EXIT_FAILED;
    const int status = target.volume->ops->defrag(target.volume);
    return target_finish(&target, target_report_failure(&target, NULL, status));
}

const struct verb verb_defrag = {
    .name = "defrag",
    .synopsis = "IMAGE",
    .summary = "Move the files together, so that the free space is contiguous",
    .details = "On cmput379, this does the same as the simulator's O command.\n"
               "It also frees lost blocks, which are marked as used but belong to no file. To\n"
               "keep the data in those blocks, run 'fslab repair' first.\n",
    .example = "defrag disk0",
    .options = WRITING_OPTIONS,
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};

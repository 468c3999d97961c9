#include <unistd.h>

#include "fslab/copying.h"
#include "lib/volume/path.h"

static int print_file(struct target *target, const char *path)
{
    node_id id;
    int status = path_find(target->volume, path, &id);
    if (status == 0 && volume_stat(target->volume, id).is_directory)
        status = -EISDIR;
    if (target_report_failure(target, path, status) != 0)
        return status;
    struct copying copying;
    copying_start(&copying, target);
    copying.on_terminal = false; /* a progress line would mix with the content */
    return export_content(target->volume, id, STDOUT_FILENO, "standard output", &copying.watcher);
}

static int run(struct call *call)
{
    struct target target;
    if (!target_open_to_read(&target, call, call->operands[0]))
        return EXIT_FAILED;
    int status = 0;
    for (int i = 1; i < call->arguments.operand_count; i++) {
        status = first_failure(status, print_file(&target, call->operands[i]));
        console_flush(call->console);
    }
    return target_finish(&target, status);
}

const struct verb verb_cat = {
    .name = "cat",
    .synopsis = "IMAGE PATH...",
    .summary = "Print files",
    .details = "If a file is damaged, cat prints the part that can be read, and exits with 1.\n",
    .example = "cat disk0 /docs/notes",
    .options = READING_OPTIONS,
    .least_operands = 2,
    .most_operands = ANY_NUMBER,
    .run = run,
};

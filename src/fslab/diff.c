#include "fslab/access.h"
#include "fslab/differences.h"

/* If one image is too damaged to recognise, it is opened in the format of the other image. */
static bool open_both(struct call *call, struct target targets[2])
{
    int statuses[2];
    for (int i = 0; i < 2; i++)
        statuses[i] = target_try_open(&targets[i], call, call->operands[i], DISK_READ);
    for (int i = 0; i < 2; i++) {
        if (statuses[i] == -ERR_UNKNOWN_FORMAT && statuses[1 - i] == 0) {
            call->format = targets[1 - i].image.format;
            statuses[i] = target_try_open(&targets[i], call, call->operands[i], DISK_READ);
        }
        target_report_failure(&targets[i], NULL, statuses[i]);
    }
    return statuses[0] == 0 && statuses[1] == 0;
}

static int compare(struct call *call, const struct target targets[2])
{
    bool found;
    if (call->json != NULL)
        json_open(call->json, NULL, '{');
    const int status = print_differences(call, targets[0].volume, targets[1].volume, &found);
    if (call->json != NULL) {
        json_bool(call->json, "equal", status == 0 && !found);
        json_close(call->json, '}');
    }
    if (target_report_failure(&targets[0], targets[1].path, status) != 0)
        return DIFF_TROUBLE;
    /* Equal images give no output at all, so they get no warning either. */
    if (found &&
        (target_warn_of_damage(&targets[0]) != 0 || target_warn_of_damage(&targets[1]) != 0))
        return DIFF_TROUBLE;
    return found ? DIFF_FOUND : DIFF_SAME;
}

static int run(struct call *call)
{
    struct target targets[2];
    const int exit_status = open_both(call, targets) ? compare(call, targets) : DIFF_TROUBLE;
    image_close(&targets[0].image);
    image_close(&targets[1].image);
    return exit_status;
}

const struct verb verb_diff = {
    .name = "diff",
    .synopsis = "IMAGE IMAGE",
    .summary = "Explain how two images differ",
    .details = "Each line gives a value in the second image and, after the word 'was', the\n"
               "value in the first. If the images are equal byte for byte, nothing is printed.\n",
    .example = "diff disk0_expected disk0",
    .options = REPORTING_OPTIONS,
    .least_operands = 2,
    .most_operands = 2,
    .convention = LIKE_DIFF,
    .run = run,
};

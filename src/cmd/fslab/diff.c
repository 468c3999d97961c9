#include "inspect/diff.h"
#include "cmd/fslab/access.h"

struct printer {
    struct call *call;
    bool found;
};

static void print_difference(void *context, struct difference difference)
{
    struct printer *printer = context;
    struct json *json = printer->call->json;
    printer->found = true;
    if (json == NULL) {
        output_format(printer->call->out, "%s: %s\n", difference.subject, difference.change);
        return;
    }
    json_open(json, NULL, '{');
    json_text(json, "subject", difference.subject);
    json_text(json, "change", difference.change);
    json_close(json, '}');
}

/* One that is too damaged to recognise is taken to be of the other's format. */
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
        target_complain(&targets[i], NULL, statuses[i]);
    }
    return statuses[0] == 0 && statuses[1] == 0;
}

static int compare(struct call *call, const struct target targets[2])
{
    struct printer printer = {call, false};
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_open(call->json, "differences", '[');
    }
    const int status = diff_volumes(targets[0].volume, targets[1].volume,
                                    (struct diff_listener){print_difference, &printer});
    if (call->json != NULL) {
        json_close(call->json, ']');
        json_bool(call->json, "equal", status == 0 && !printer.found);
        json_close(call->json, '}');
    }
    if (target_complain(&targets[0], targets[1].path, status) != 0)
        return DIFF_TROUBLE;
    return printer.found ? DIFF_FOUND : DIFF_SAME;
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
    .details =
        "Each line says what the second has, and what that was in the first. It is silent only\n"
        "if the bytes are equal.\n",
    .example = "diff disk0_expected disk0",
    .options = REPORTING_OPTIONS,
    .least_operands = 2,
    .most_operands = 2,
    .convention = LIKE_DIFF,
    .run = run,
};

#include "fslab/differences.h"

#include "lib/inspect/diff.h"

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

int print_differences(struct call *call, struct volume *was, struct volume *now, bool *found)
{
    struct printer printer = {call, false};
    if (call->json != NULL)
        json_open(call->json, "differences", '[');
    const int status = diff_volumes(was, now, (struct diff_listener){print_difference, &printer});
    if (call->json != NULL)
        json_close(call->json, ']');
    *found = printer.found;
    return status;
}

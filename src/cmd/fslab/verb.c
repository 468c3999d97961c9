#include "cmd/fslab/verb.h"

int usage_error(const struct call *call, const char *format, ...)
{
    struct output *err = call->console->err;
    va_list arguments;
    va_start(arguments, format);
    output_format(err, "fslab %s: ", call->verb->name);
    output_vformat(err, format, arguments);
    va_end(arguments);
    output_format(err, "\nUsage: fslab %s %s\n'fslab %s --help' tells more.\n", call->verb->name,
                  call->verb->synopsis, call->verb->name);
    return call->verb->convention == LIKE_FSCK ? FSCK_USAGE : EXIT_USAGE;
}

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

bool parse_number(const char *text, uint64_t *number, const char **rest)
{
    *number = 0;
    for (*rest = text; **rest >= '0' && **rest <= '9'; (*rest)++) {
        const uint64_t digit = (uint64_t)(**rest - '0');
        if (*number > (UINT64_MAX - digit) / 10)
            return false;
        *number = *number * 10 + digit;
    }
    return *rest != text;
}

/* fs_init makes an empty CMPS 111 disk. */
#include <time.h>

#include "cmps111/format/cmps111.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/cli/options.h"
#include "lib/volume/volume.h"

static int run(struct console *console, int count, char **words)
{
    static const char usage[] =
        "Usage: fs_init NAME BYTES\n"
        "Creates or replaces NAME as an empty CMPS 111 disk. BYTES is plain decimal,\n"
        "at least 12288 and less than 8796093022208.\n";
    if (count == 1 && answer_help_or_version(console, words[0], usage))
        return EXIT_DONE;
    uint64_t bytes;
    const char *rest;
    if (count != 2 || !parse_number(words[1], &bytes, &rest) || *rest != '\0' ||
        cmps111_format.fit_size(bytes) == 0) {
        output_text(console->err, usage);
        return EXIT_USAGE;
    }
    const int status = volume_make_image(&cmps111_format, words[0], bytes, time(NULL));
    return console_report_failure(console, words[0], status) == 0 ? EXIT_DONE : EXIT_FAILED;
}

int main(int argc, char **argv)
{
    return program_main("fs_init", run, argc, argv);
}

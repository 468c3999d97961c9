/* ./create_fs: makes an empty CMPUT 379 disk. It prints the same lines as the course's program. */
#include "cmput379/format/cmput379.h"
#include "lib/cli/options.h"

static int run(struct console *console, int count, char **words)
{
    static const char help[] =
        "Usage: create_fs <disk_name>\n"
        "Makes an empty CMPUT 379 disk. It replaces any file of that name.\n";
    if (count == 1 && answer_help_or_version(console, words[0], help))
        return EXIT_DONE;
    if (count != 1) {
        output_format(console->err, "Error: invalid call.\nUsage: %s <disk_name>\n",
                      console->invoked_as);
        return EXIT_FAILED;
    }
    const char *name = words[0];
    const int status = volume_make_image(&cmput379_format, name, IMAGE_BYTES, 0);
    if (status != 0) {
        output_format(console->err, "Error: cannot create %s.\n", name);
        console_report_failure(console, name, status);
        return EXIT_FAILED;
    }
    output_format(console->out, "Creating disk %s\nDisk %s is created.\n", name, name);
    output_format(console->out, "Initializing %s\nDisk %s is initialized.\nDone.\n", name, name);
    return EXIT_DONE;
}

int main(int argc, char **argv)
{
    return program_main("create_fs", run, argc, argv);
}

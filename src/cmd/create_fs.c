/* ./create_fs: makes an empty CMPUT 379 disk, in the words of the course's own program. */
#include "cmd/program.h"
#include "formats/cmput379/cmput379.h"

static int run(struct console *console, int count, char **words)
{
    if (count != 1) {
        output_format(console->err, "Error: invalid call.\nUsage: %s <disk_name>\n",
                      console->invoked_as);
        return EXIT_FAILED;
    }
    const char *name = words[0];
    if (volume_make_image(&cmput379_format, name, IMAGE_BYTES, 0) != 0) {
        output_format(console->err, "Error: cannot create %s.\n", name);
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

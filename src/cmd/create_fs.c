/* ./create_fs: makes an empty CMPUT 379 disk, in the words of the course's own program. */
#include "cmd/program.h"
#include "formats/cmput379/cmput379.h"

static int create(struct console *console, const char *name)
{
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
    struct console console;
    console_open(&console, "create_fs");
    int status = EXIT_FAILED;
    if (argc == 2)
        status = create(&console, argv[1]);
    else
        output_format(console.err, "Error: invalid call.\nUsage: %s <disk_name>\n",
                      argc > 0 ? argv[0] : console.program);
    return console_close(&console) ? status : EXIT_FAILED;
}

/* ./create_fs: makes an empty CMPUT 379 disk, in the words of the course's own program. */
#include "cmd/program.h"
#include "disk/create.h"
#include "formats/cmput379/cmput379.h"

static int fill(struct disk *disk, void *context)
{
    (void)context;
    const int status = cmput379_format.make(disk, 0);
    return status == 0 ? disk_commit(disk) : status;
}

static int create(struct console *console, const char *name)
{
    const struct new_image image = {.size = IMAGE_BYTES, .replace = true, .fill = fill};
    if (disk_create(name, &image) != 0) {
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

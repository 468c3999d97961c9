/* file_system mounts a CMPS 111 disk with FUSE. */
#include <time.h>

#include "cmps111/format/cmps111.h"
#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/cli/mounting.h"
#include "lib/cli/options.h"

enum {
    OPT_DISK,
    OPT_FOREGROUND,
    OPT_DEBUG,
    OPT_SINGLE,
    OPT_MOUNT,
    OPT_HELP,
    OPT_VERSION,
    OPT_COUNT
};

static const struct option options[OPT_COUNT] = {
    [OPT_DISK] = {"disk", 0, "FILE", "the disk; by default ./myDisk"},
    [OPT_FOREGROUND] = {NULL, 'f', NULL, "stay in the foreground"},
    [OPT_DEBUG] = {NULL, 'd', NULL, "like -f, and trace requests on standard error"},
    [OPT_SINGLE] = {NULL, 's', NULL, "ignored: the program always uses one thread"},
    [OPT_MOUNT] = {NULL, 'o', "ro", "mount read-only"},
    [OPT_HELP] = {"help", 'h', NULL, "show this text"},
    [OPT_VERSION] = {"version", 0, NULL, "show the version"},
};

static const uint64_t all_options = OPTION(OPT_COUNT) - 1;

static void print_usage(struct output *out)
{
    output_text(out, "Usage: file_system [--disk FILE] MOUNTPOINT [-f] [-d] [-s] [-o ro]\n"
                     "Mounts a CMPS 111 disk, until it is unmounted or gets SIGINT or SIGTERM.\n"
                     "The mount is private: only the user who made it can use the folder.\n\n");
    options_describe(out, options, all_options);
}

/* The course's fs_init only fills the disk with zeros, and the first mount formats it. So a disk
 * that is all zeros is formatted here too. Returns 0 or a negative status. */
static int format_if_blank(struct disk *disk)
{
    if (cmps111_format.fit_size(disk_size(disk)) == 0 || disk_write_error(disk) != 0)
        return 0;
    uint8_t bytes[64 * 1024];
    for (uint64_t offset = 0; offset < disk_size(disk); offset += sizeof bytes) {
        const int status = disk_read(disk, offset, bytes, sizeof bytes);
        if (status != 0 || !all_zero(bytes, sizeof bytes))
            return status;
    }
    const int status = cmps111_format.make(disk, time(NULL));
    return status == 0 ? disk_commit(disk) : status;
}

static bool open_disk(const struct mounting *mounting, struct disk_options how, struct image *image)
{
    struct disk *disk;
    int status = disk_open(mounting->image_path, how, &disk);
    if (status == 0)
        status = format_if_blank(disk);
    if (status == 0)
        status = image_attach_only(image, disk, &cmps111_format);
    else
        disk_close(disk);

    const struct escaped path = escaped(mounting->image_path);
    if (status == -ERR_FOREIGN)
        console_error(mounting->console, "%s: %s: %s", path.text, status_text(status),
                      image->reason);
    else if (status != 0)
        console_error(mounting->console, "%s: %s", path.text,
                      status == -ERR_UNKNOWN_FORMAT ? "not a CMPS111 disk" : status_text(status));
    return status == 0;
}

static int run(struct console *console, int count, char **words)
{
    struct arguments arguments;
    struct mounting mounting = {.console = console, .open = open_disk};
    const bool parsed = options_parse(console, options, all_options, count, words, &arguments);
    const char *const *values = arguments.values;
    if (parsed && (values[OPT_HELP] != NULL || values[OPT_VERSION] != NULL)) {
        if (values[OPT_HELP] != NULL)
            print_usage(console->out);
        else
            print_version(console);
        return EXIT_DONE;
    }
    if (!parsed || arguments.operand_count != 1 ||
        !mounting_take_options(&mounting, values[OPT_MOUNT])) {
        print_usage(console->err);
        return EXIT_USAGE;
    }
    mounting.image_path = values[OPT_DISK] != NULL ? values[OPT_DISK] : "./myDisk";
    mounting.folder = arguments.operands[0];
    mounting.trace = values[OPT_DEBUG] != NULL;
    mounting.foreground = mounting.trace || values[OPT_FOREGROUND] != NULL;
    return mounting_run(&mounting);
}

int main(int argc, char **argv)
{
    return program_main("file_system", run, argc, argv);
}

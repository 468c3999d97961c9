#include "fslab/access.h"
#include "lib/cli/mounting.h"

static bool open_image(const struct mounting *mounting, struct disk_options options,
                       struct image *image)
{
    struct call *call = mounting->context;
    struct target target = {.call = call, .path = mounting->image_path};
    const int status = image_open(&target.image, target.path, call->format, options);
    *image = target.image;
    return target_report_failure(&target, NULL, status) == 0;
}

static int run(struct call *call)
{
    struct mounting mounting = {
        .console = call->console,
        .image_path = call->operands[0],
        .folder = call->operands[1],
        .foreground = has_option(call, OPT_FOREGROUND) || has_option(call, OPT_TRACE),
        .trace = has_option(call, OPT_TRACE),
        .sync = has_option(call, OPT_SYNC),
        .open = open_image,
        .context = call,
    };
    if (!mounting_take_options(&mounting, option_value(call, OPT_MOUNT)))
        return usage_error(call, "-o takes ro or rw");
    return mounting_run(&mounting);
}

const struct verb verb_mount = {
    .name = "mount",
    .synopsis = "[-f] [-o ro] IMAGE DIR",
    .summary = "Mount an image, so that it can be used as a folder",
    .details = "The command returns when the folder is ready. To unmount, run 'fusermount3 -u\n"
               "DIR' or, as root, 'umount DIR'.\n"
               "A cmput379 image is mounted read-only. So is a damaged image, unless its only\n"
               "damage is lost blocks.\n"
               "The mount is private: only the user who made it can use the folder.\n",
    .example = "mount disk.img mnt",
    .options = WRITING_OPTIONS | OPTION(OPT_FOREGROUND) | OPTION(OPT_TRACE) | OPTION(OPT_MOUNT),
    .least_operands = 2,
    .most_operands = 2,
    .run = run,
};

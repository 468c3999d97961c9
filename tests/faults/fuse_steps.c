/* The requests to the FUSE server that write. The image has files "a" and "b". */
#include <stdlib.h>

#include "faults/steps.h"
#include "fslab/courses.h"
#include "support/kernel.h"

static struct image image;

static void stop_serving(void)
{
    server_close(kernel.server);
    image_close(&image);
}

static bool start_serving(void)
{
    if (image_open(&image, "d", NULL, (struct disk_options){.access = DISK_WRITE}) != 0)
        return false;
    if (server_open(image.volume, false, NULL, &kernel.server) == 0)
        return atexit(stop_serving) == 0;
    image_close(&image);
    return false;
}

static bool names_a_node(int error, uint64_t *node)
{
    if (error == 0)
        *node = entry_in_answer().nodeid;
    return error == 0;
}

enum step_result take_step(int number)
{
    static uint64_t file;
    static uint64_t directory = FUSE_ROOT_ID;
    switch (number) {
    case 0:
        return start_serving();
    case 1:
        return !image.format->has_directories ||
               names_a_node(ASK(MKDIR, FUSE_ROOT_ID, "dir|", fuse_mkdir_in, 0), &directory);
    case 2:
        return names_a_node(ASK(CREATE, directory, "new|", fuse_create_in, 0), &file);
    case 3:
        return ASK(WRITE, file, "hello", fuse_write_in, .offset = 4094, .size = 5) == 0;
    case 4:
        return ASK(SETATTR, file, "", fuse_setattr_in, .valid = FATTR_SIZE | FATTR_MTIME, .size = 9,
                   .mtime = 5) == 0;
    case 5:
        return ASK(RENAME, directory, "new|a|", fuse_rename_in, FUSE_ROOT_ID) == 0;
    case 6:
        return ASK_PLAIN(UNLINK, FUSE_ROOT_ID, "b|") == 0;
    case 7:
        return directory == FUSE_ROOT_ID || (ASK_PLAIN(RMDIR, FUSE_ROOT_ID, "dir|") == 0 &&
                                             ASK(FORGET, directory, "", fuse_forget_in, 1) == -1);
    case 8:
        return ASK_PLAIN(FSYNC, file, "") == 0;
    default:
        return NO_SUCH_STEP;
    }
}

/* The functions format, load_disk and fs_last_error, and the error reporting of libcs3620.a. */
#include "cs3620/library/loaded.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "cs3620/format/cs3620.h"
#include "cs3620/fs.h"
#include "lib/base/status.h"
#include "lib/disk/create.h"

struct loaded_disk cs3620_loaded;

static char *current_file; /* NULL means the default file, "disk" */
static int last_error;

int cs3620_end_call(int status, int result)
{
    last_error = status_errno(status);
    if (status == 0)
        return result;
    errno = last_error;
    return -1;
}

void cs3620_end_void_call(const char *function, int status)
{
    if (status == -ERR_FOREIGN)
        fprintf(stderr, "%s: %s: %s\n", function, status_text(status), cs3620_loaded.image.reason);
    else if (status == -ERR_UNKNOWN_FORMAT)
        fprintf(stderr, "%s: not a CS3620 disk\n", function);
    else if (status == -ERR_OVER_LIMIT)
        fprintf(stderr, "%s: " CS3620_CLUSTER_LIMIT "\n", function);
    else if (status == -ERR_LOCKED || status == -ERR_NEWER_JOURNAL ||
             status == -ERR_OTHERS_JOURNAL || status == -ERR_IMAGE_CHANGED)
        fprintf(stderr, "%s: %s\n", function, status_text(status));
    else if (status != 0)
        fprintf(stderr, "%s: %s\n", function, strerror(status_errno(status)));
    cs3620_end_call(status, 0);
}

int fs_last_error(void)
{
    return last_error;
}

static void unload(void)
{
    image_close(&cs3620_loaded.image);
    cs3620_loaded = (struct loaded_disk){0};
}

static void forget_file(void)
{
    free(current_file);
    current_file = NULL;
}

static void clean_up(void)
{
    unload();
    forget_file();
}

static int load(const char *path)
{
    static bool cleans_up_at_exit;
    cleans_up_at_exit = cleans_up_at_exit || atexit(clean_up) == 0;
    struct image *image = &cs3620_loaded.image;
    struct disk *disk;
    int status = disk_open(
        path, (struct disk_options){.access = DISK_WRITE_OR_READ, .may_fork = true}, &disk);
    if (status == 0)
        status = image_attach_only(image, disk, &cs3620_format);
    if (status != 0)
        return status;
    status = volume_check_writable(image->volume);
    cs3620_loaded.read_only = status != 0 || disk_write_error(image->disk) != 0;
    return 0;
}

void load_disk(char *disk_file)
{
    char *name = disk_file != NULL ? strdup(disk_file) : NULL;
    unload();
    forget_file();
    const int status = disk_file == NULL ? -EINVAL : name == NULL ? -ENOMEM : load(name);
    if (status == 0 || status == -ENOENT)
        current_file = name;
    else
        free(name);
    cs3620_end_void_call(__func__, status);
}

static int format_new_disk(struct disk *disk, void *shape)
{
    const int status = cs3620_make(disk, *(const struct cs3620_shape *)shape, time(NULL));
    return status == 0 ? disk_commit(disk) : status;
}

void format(uint16_t sector_size, uint16_t cluster_size, uint16_t disk_size)
{
    struct cs3620_shape shape = {sector_size, cluster_size, disk_size};
    const char *path = current_file != NULL ? current_file : "disk";
    /* The loaded disk keeps its lock and its handles until the new disk is complete. */
    struct new_image image = {.replace = true,
                              .fill = format_new_disk,
                              .context = &shape,
                              .held = cs3620_loaded.image.disk};
    int status = cs3620_measure(shape, &image.size);
    if (status == 0)
        status = disk_create(path, &image);
    if (status == 0) {
        unload();
        status = load(path);
    }
    cs3620_end_void_call(__func__, status);
}

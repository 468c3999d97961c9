#include "cmput379/simulator/disk_cache.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "cmput379/simulator/messages.h"
#include "lib/base/status.h"

static void empty_place(struct disk_cache *cache, struct cached_disk *place)
{
    const int status = disk_close(place->disk);
    if (status != 0)
        say_host_failure(cache->session, place->name, status);
    free(place->name);
    *place = (struct cached_disk){0};
}

/* The place that holds this file; failing that, the one longest unused. */
static struct cached_disk *place_for(struct disk_cache *cache, const struct stat *file,
                                     const struct disk *in_use, bool *holds_it)
{
    struct cached_disk *oldest = NULL;
    for (struct cached_disk *place = cache->places; place < cache->places + DISK_CACHE_SLOTS;
         place++) {
        *holds_it =
            place->disk != NULL && place->device == file->st_dev && place->inode == file->st_ino;
        if (*holds_it)
            return place;
        if ((place->disk == NULL || place->disk != in_use) &&
            (oldest == NULL || place->last_use < oldest->last_use))
            oldest = place;
    }
    return oldest;
}

static int fill_place(struct disk_cache *cache, struct cached_disk *place, const char *name,
                      const struct stat *file)
{
    empty_place(cache, place);
    *place =
        (struct cached_disk){.name = strdup(name), .device = file->st_dev, .inode = file->st_ino};
    if (place->name == NULL)
        return -ENOMEM;
    const struct disk_options options = {
        .access = DISK_WRITE_OR_READ, .sync = cache->sync, .may_fork = cache->may_fork};
    const int status = disk_open(name, options, &place->disk);
    if (status == 0 && disk_cannot_keep_sync(place->disk)) {
        say_about_file(cache->session, name);
        output_text(cache->session->err, NO_JOURNAL_WARNING "\n");
    }
    return status;
}

/* The image may have been renamed since it was opened. */
static int reuse_place(struct cached_disk *place, const char *name)
{
    if (strcmp(place->name, name) != 0) {
        char *copy = strdup(name);
        if (copy == NULL)
            return -ENOMEM;
        free(place->name);
        place->name = copy;
    }
    return disk_follow_rename(place->disk, name);
}

int disk_cache_find(void *context, const char *name, const struct disk *in_use, struct disk **disk)
{
    struct disk_cache *cache = context;
    struct stat file;
    if (stat(name, &file) != 0)
        return status_from_errno();
    if (!S_ISREG(file.st_mode) && !S_ISBLK(file.st_mode))
        return S_ISDIR(file.st_mode) ? -EISDIR : -ERR_NOT_A_FILE;

    bool holds_it = false;
    struct cached_disk *place = place_for(cache, &file, in_use, &holds_it);
    const uint64_t size = !holds_it               ? 0
                          : S_ISREG(file.st_mode) ? (uint64_t)file.st_size
                                                  : disk_size(place->disk);
    if (holds_it && place->disk == in_use && size < disk_size(place->disk))
        return -ERR_SHRUNK;
    /* Since it was opened, it may have been made again, or made writable. */
    const bool is_stale = holds_it && place->disk != in_use &&
                          (size != disk_size(place->disk) || disk_write_error(place->disk) != 0);
    const int status =
        !holds_it || is_stale ? fill_place(cache, place, name, &file) : reuse_place(place, name);
    place->last_use = ++cache->clock;
    *disk = place->disk;
    return status;
}

void disk_cache_close_others(struct disk_cache *cache, const struct disk *in_use)
{
    for (struct cached_disk *place = cache->places; place < cache->places + DISK_CACHE_SLOTS;
         place++) {
        if (place->disk == NULL || place->disk != in_use) {
            empty_place(cache, place);
            continue;
        }
        const int status = disk_pause(place->disk);
        if (status != 0)
            say_host_failure(cache->session, place->name, status);
    }
}

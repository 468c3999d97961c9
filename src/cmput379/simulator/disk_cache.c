#include "cmput379/simulator/disk_cache.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "cmput379/simulator/messages.h"
#include "lib/base/status.h"

static void close_slot(struct disk_cache *cache, struct cached_disk *slot)
{
    const int status = disk_close(slot->disk);
    if (status != 0)
        handle_host_failure(cache->session, slot->name, status);
    free(slot->name);
    *slot = (struct cached_disk){0};
}

/* Returns the slot that holds `file`. If there is none, returns the least recently used slot that
 * does not hold the mounted disk. */
static struct cached_disk *choose_slot(struct disk_cache *cache, const struct stat *file,
                                       const struct disk *in_use, bool *is_cached)
{
    struct cached_disk *oldest = NULL;
    for (struct cached_disk *slot = cache->slots; slot < cache->slots + DISK_CACHE_SLOTS; slot++) {
        *is_cached =
            slot->disk != NULL && slot->device == file->st_dev && slot->inode == file->st_ino;
        if (*is_cached)
            return slot;
        if ((slot->disk == NULL || slot->disk != in_use) &&
            (oldest == NULL || slot->last_use < oldest->last_use))
            oldest = slot;
    }
    return oldest;
}

static int open_slot(struct disk_cache *cache, struct cached_disk *slot, const char *name,
                     const struct stat *file)
{
    close_slot(cache, slot);
    *slot =
        (struct cached_disk){.name = strdup(name), .device = file->st_dev, .inode = file->st_ino};
    if (slot->name == NULL)
        return -ENOMEM;
    const struct disk_options options = {
        .access = DISK_WRITE_OR_READ, .sync = cache->sync, .may_fork = cache->may_fork};
    const int status = disk_open(name, options, &slot->disk);
    if (status == 0 && disk_cannot_keep_sync(slot->disk)) {
        print_file_prefix(cache->session, name);
        output_text(cache->session->err, NO_JOURNAL_WARNING "\n");
    }
    return status;
}

/* The image may have been renamed since it was opened. */
static int reuse_slot(struct cached_disk *slot, const char *name)
{
    if (strcmp(slot->name, name) != 0) {
        char *copy = strdup(name);
        if (copy == NULL)
            return -ENOMEM;
        free(slot->name);
        slot->name = copy;
    }
    return disk_follow_rename(slot->disk, name);
}

int disk_cache_find(void *context, const char *name, const struct disk *in_use, struct disk **disk)
{
    struct disk_cache *cache = context;
    struct stat file;
    if (stat(name, &file) != 0)
        return status_from_errno();
    if (!S_ISREG(file.st_mode) && !S_ISBLK(file.st_mode))
        return S_ISDIR(file.st_mode) ? -EISDIR : -ERR_NOT_A_FILE;

    bool is_cached = false;
    struct cached_disk *slot = choose_slot(cache, &file, in_use, &is_cached);
    const uint64_t size = !is_cached              ? 0
                          : S_ISREG(file.st_mode) ? (uint64_t)file.st_size
                                                  : disk_size(slot->disk);
    if (is_cached && slot->disk == in_use && size < disk_size(slot->disk))
        return -ERR_SHRUNK;
    /* Open the file again if its size has changed, or if it may have become writable. */
    const bool is_stale = is_cached && slot->disk != in_use &&
                          (size != disk_size(slot->disk) || disk_write_error(slot->disk) != 0);
    const int status =
        !is_cached || is_stale ? open_slot(cache, slot, name, &file) : reuse_slot(slot, name);
    slot->last_use = ++cache->clock;
    *disk = slot->disk;
    return status;
}

void disk_cache_close_others(struct disk_cache *cache, const struct disk *in_use)
{
    for (struct cached_disk *slot = cache->slots; slot < cache->slots + DISK_CACHE_SLOTS; slot++) {
        if (slot->disk == NULL || slot->disk != in_use) {
            close_slot(cache, slot);
            continue;
        }
        const int status = disk_pause(slot->disk);
        if (status != 0)
            handle_host_failure(cache->session, slot->name, status);
    }
}

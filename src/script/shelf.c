#include "script/shelf.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/status.h"
#include "script/messages.h"

static void empty_place(struct shelf *shelf, struct shelved *place)
{
    const int status = disk_close(place->disk);
    if (status != 0)
        say_host_failure(shelf->session, place->name, status);
    free(place->name);
    *place = (struct shelved){0};
}

/* The place that holds this file; failing that, the one longest unused. */
static struct shelved *place_for(struct shelf *shelf, const struct stat *file,
                                 const struct disk *in_use, bool *holds_it)
{
    struct shelved *oldest = NULL;
    for (struct shelved *place = shelf->places; place < shelf->places + SHELF_PLACES; place++) {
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

static int fill_place(struct shelf *shelf, struct shelved *place, const char *name,
                      const struct stat *file)
{
    empty_place(shelf, place);
    *place = (struct shelved){.name = strdup(name), .device = file->st_dev, .inode = file->st_ino};
    if (place->name == NULL)
        return -ENOMEM;
    return disk_open(name, (struct disk_options){.access = DISK_WRITE_OR_READ, .sync = shelf->sync},
                     &place->disk);
}

int shelf_find(void *context, const char *name, const struct disk *in_use, struct disk **disk)
{
    struct shelf *shelf = context;
    struct stat file;
    if (stat(name, &file) != 0)
        return status_from_errno();
    if (!S_ISREG(file.st_mode) && !S_ISBLK(file.st_mode))
        return S_ISDIR(file.st_mode) ? -EISDIR : -ERR_NOT_A_FILE;

    bool holds_it = false;
    struct shelved *place = place_for(shelf, &file, in_use, &holds_it);
    const bool shrunk =
        holds_it && S_ISREG(file.st_mode) && (uint64_t)file.st_size < disk_size(place->disk);
    if (shrunk && place->disk == in_use)
        return -ERR_SHRUNK;
    /* A disk that was too short to mount may have been made again since. */
    const bool stale = shrunk || (holds_it && disk_size(place->disk) < IMAGE_BYTES);
    const int status = !holds_it || stale ? fill_place(shelf, place, name, &file) : 0;
    place->last_use = ++shelf->clock;
    *disk = place->disk;
    return status;
}

void shelf_clear(struct shelf *shelf, const struct disk *in_use)
{
    for (struct shelved *place = shelf->places; place < shelf->places + SHELF_PLACES; place++) {
        if (place->disk == NULL || place->disk != in_use) {
            empty_place(shelf, place);
            continue;
        }
        const int status = disk_rest(place->disk);
        if (status != 0)
            say_host_failure(shelf->session, place->name, status);
    }
}

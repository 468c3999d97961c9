#include "formats/cmput379/cmput379.h"

#include <stdlib.h>

static struct cmput379 *as_cmput379(struct volume *volume)
{
    return (struct cmput379 *)volume;
}

static int flush(struct volume *volume)
{
    struct cmput379 *fs = as_cmput379(volume);
    if (!fs->changed)
        return 0;
    fs->changed = false;
    return disk_write(volume->disk, 0, &fs->super, sizeof fs->super);
}

static int reload(struct volume *volume)
{
    struct cmput379 *fs = as_cmput379(volume);
    fs->changed = false;
    return disk_read(volume->disk, 0, &fs->super, sizeof fs->super);
}

static void close_volume(struct volume *volume)
{
    free(volume);
}

int cmput379_make(struct disk *disk)
{
    struct superblock super = {0};
    blocks_mark(&super, (struct extent){0, 1}, true);
    return disk_write(disk, 0, &super, sizeof super);
}

int cmput379_open(struct disk *disk, struct cmput379 **fs)
{
    static const struct volume_ops ops = {.flush = flush, .reload = reload, .close = close_volume};
    struct cmput379 *opened = calloc(1, sizeof *opened);
    if (opened == NULL)
        return -ENOMEM;
    opened->volume = (struct volume){.ops = &ops, .disk = disk};
    const int status = reload(&opened->volume);
    if (status != 0) {
        free(opened);
        return status;
    }
    *fs = opened;
    return 0;
}

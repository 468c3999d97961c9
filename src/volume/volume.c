#include "volume/volume.h"

int volume_finish(struct volume *volume, int status)
{
    if (status == 0)
        status = volume->ops->flush(volume);
    if (status == 0)
        status = disk_commit(volume->disk);
    if (status != 0) {
        disk_rollback(volume->disk);
        volume->ops->reload(volume);
    }
    return status;
}

void volume_close(struct volume *volume)
{
    if (volume != NULL)
        volume->ops->close(volume);
}

#include "volume/volume.h"

#include "base/status.h"

int volume_check_writable(struct volume *volume)
{
    struct report report = {.terse = true};
    int status = volume->ops->check(volume, &report);
    if (status == 0 && report_count(&report, SEVERITY_DAMAGE) > 0)
        status = -ERR_DAMAGED;
    report_free(&report);
    return status;
}

int volume_finish(struct volume *volume, int status)
{
    if (status == 0)
        status = volume->ops->flush(volume);
    if (status == 0)
        status = disk_commit(volume->disk);
    if (status != 0) {
        disk_rollback(volume->disk);
        volume->ops->revert(volume);
    }
    return status;
}

void volume_close(struct volume *volume)
{
    if (volume != NULL)
        volume->ops->close(volume);
}

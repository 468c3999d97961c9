#include "lib/volume/volume.h"

#include "lib/base/status.h"
#include "lib/disk/create.h"

struct empty_image {
    const struct format *format;
    int64_t now;
};

static int write_empty_image(struct disk *disk, void *context)
{
    const struct empty_image *request = context;
    const int status = request->format->make(disk, request->now);
    return status == 0 ? disk_commit(disk) : status;
}

int volume_make_image(const struct format *format, const char *path, uint64_t size, int64_t now)
{
    struct empty_image request = {format, now};
    return disk_create(
        path, &(struct new_image){
                  .size = size, .replace = true, .fill = write_empty_image, .context = &request});
}

int volume_check_writable(struct volume *volume)
{
    struct report report = {.count_only = true};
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
    if (status != 0)
        disk_rollback(volume->disk);
    volume->ops->end_transaction(volume, status == 0);
    return status;
}

void volume_close(struct volume *volume)
{
    if (volume != NULL)
        volume->ops->close(volume);
}

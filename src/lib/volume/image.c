#include "lib/volume/image.h"

#include "lib/base/status.h"

static int attach(struct image *image, struct disk *disk, const struct format *format,
                  bool must_be_recognised)
{
    struct identity identity = {0};
    int status = format->identify(disk, &identity);
    *image = (struct image){.disk = disk, .format = format, .reason = identity.reason};
    if (status == 0)
        status = identity_status(&identity);
    if (status == 0 && identity.recognition == NOT_THIS_FORMAT && must_be_recognised)
        status = -ERR_UNKNOWN_FORMAT;
    if (status == 0)
        status = format->open(disk, &image->volume);
    if (status != 0)
        image_close(image);
    return status;
}

int image_attach_as(struct image *image, struct disk *disk, const struct format *format)
{
    return attach(image, disk, format, false);
}

int image_attach_only(struct image *image, struct disk *disk, const struct format *format)
{
    return attach(image, disk, format, true);
}

int image_close(struct image *image)
{
    volume_close(image->volume);
    const int status = disk_close(image->disk);
    image->volume = NULL;
    image->disk = NULL;
    return status;
}

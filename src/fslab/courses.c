#include "fslab/courses.h"

#include "cmps111/format/cmps111.h"
#include "cmput379/format/cmput379.h"
#include "cs3620/format/cs3620.h"
#include "ecs150/format/ecs150.h"
#include "ee442/format/ee442.h"

const struct format *const formats[] = {
    &ecs150_format, &cmps111_format, &cs3620_format, &ee442_format, &cmput379_format, NULL,
};

_Static_assert(COUNT_OF(formats) - 1 <= MOST_FORMATS, "recognition has room for every format");

const struct format *format_named(const char *name)
{
    const struct format *const *format = formats;
    while (*format != NULL && strcmp((*format)->name, name) != 0)
        format++;
    return *format;
}

bool format_has_mount_codes(const struct format *format)
{
    return format == &cmput379_format;
}

int image_open(struct image *image, const char *path, const struct format *format,
               struct disk_options options)
{
    *image = (struct image){0};
    const int status = disk_open(path, options, &image->disk);
    return status == 0 ? image_attach(image, image->disk, format) : status;
}

int image_attach(struct image *image, struct disk *disk, const struct format *format)
{
    if (format != NULL)
        return image_attach_as(image, disk, format);
    int status = format_recognise(formats, disk, image);
    image->disk = disk;
    if (status == 0)
        status = image->format->open(disk, &image->volume);
    if (status != 0)
        image_close(image);
    return status;
}

#include "fslab/courses.h"

/* One row for each course. ROW(name) stands for `name_format`, which src/name/format/ defines. */
/* clang-format off */
#define COURSES(ROW) \
    ROW(ecs150)      \
    ROW(cmps111)     \
    ROW(cs3620)      \
    ROW(ee442)       \
    ROW(cmput379)
/* clang-format on */

#define DECLARE_FORMAT(name) extern const struct format name##_format;
#define FORMAT_ADDRESS(name) &name##_format,

COURSES(DECLARE_FORMAT)

const struct format *const formats[] = {COURSES(FORMAT_ADDRESS) NULL};

_Static_assert(COUNT_OF(formats) - 1 <= MAX_FORMATS, "recognition has room for every format");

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

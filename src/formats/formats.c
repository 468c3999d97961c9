#include "formats/formats.h"

#include "base/status.h"
#include "formats/cmps111/cmps111.h"
#include "formats/cmput379/cmput379.h"
#include "formats/cs3620/cs3620.h"
#include "formats/ecs150/ecs150.h"
#include "formats/ee442/ee442.h"

const struct format *const formats[] = {&ecs150_format, &cmps111_format,  &cs3620_format,
                                        &ee442_format,  &cmput379_format, NULL};

const struct format *format_named(const char *name)
{
    const struct format *const *format = formats;
    while (*format != NULL && strcmp((*format)->name, name) != 0)
        format++;
    return *format;
}

/* Tries `only`, or all if that is NULL. */
static int recognise(struct image *image, const struct format *only)
{
    int verdict = -ERR_UNKNOWN_FORMAT;
    for (const struct format *const *format = formats; *format != NULL; format++) {
        if (only != NULL && *format != only)
            continue;
        struct identity identity = {NOT_OURS, NULL};
        const int status = (*format)->identify(image->disk, &identity);
        if (status != 0)
            return status;
        if (identity.recognition == NOT_OURS ||
            (identity.recognition == PERHAPS_FOREIGN && verdict == -ERR_FOREIGN))
            continue;
        image->format = *format;
        image->dialect = identity.dialect;
        verdict = identity.recognition == OURS ? 0 : -ERR_FOREIGN;
        if (identity.recognition != PERHAPS_FOREIGN)
            break;
    }
    return verdict;
}

static int attach(struct image *image, struct disk *disk, const struct format *format,
                  bool overrule)
{
    *image = (struct image){.disk = disk, .format = format};
    int status = recognise(image, format);
    if (status == 0 || (status == -ERR_UNKNOWN_FORMAT && overrule))
        status = image->format->open(disk, &image->volume);
    if (status != 0)
        image_close(image);
    return status;
}

int image_open(struct image *image, const char *path, const struct format *format,
               struct disk_options options)
{
    *image = (struct image){0};
    const int status = disk_open(path, options, &image->disk);
    return status == 0 ? image_attach(image, image->disk, format) : status;
}

int image_attach_only(struct image *image, struct disk *disk, const struct format *format)
{
    return attach(image, disk, format, false);
}

int image_attach(struct image *image, struct disk *disk, const struct format *format)
{
    return attach(image, disk, format, format != NULL);
}

int image_close(struct image *image)
{
    volume_close(image->volume);
    const int status = disk_close(image->disk);
    image->volume = NULL;
    image->disk = NULL;
    return status;
}

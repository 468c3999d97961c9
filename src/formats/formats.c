#include "formats/formats.h"

#include "base/status.h"
#include "formats/cmput379/cmput379.h"

const struct format *const formats[] = {&cmput379_format, NULL};

const struct format *format_named(const char *name)
{
    const struct format *const *format = formats;
    while (*format != NULL && strcmp((*format)->name, name) != 0)
        format++;
    return *format;
}

static int recognise(struct image *image, const struct format *demanded)
{
    int verdict = demanded != NULL ? 0 : -ERR_UNKNOWN_FORMAT;
    image->format = demanded;
    for (const struct format *const *format = formats; *format != NULL; format++) {
        if (demanded != NULL && *format != demanded)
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

int image_open(struct image *image, const char *path, const struct format *format,
               struct disk_options options)
{
    *image = (struct image){0};
    const int status = disk_open(path, options, &image->disk);
    return status == 0 ? image_attach(image, image->disk, format) : status;
}

int image_attach(struct image *image, struct disk *disk, const struct format *format)
{
    *image = (struct image){.disk = disk};
    int status = recognise(image, format);
    if (status == 0)
        status = image->format->open(disk, &image->volume);
    if (status != 0)
        image_close(image);
    return status;
}

int image_close(struct image *image)
{
    volume_close(image->volume);
    const int status = disk_close(image->disk);
    image->volume = NULL;
    image->disk = NULL;
    return status;
}

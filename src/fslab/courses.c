#include "formats/formats.h"

#include "base/status.h"
#include "formats/cmps111/cmps111.h"
#include "formats/cmput379/cmput379.h"
#include "formats/cs3620/cs3620.h"
#include "formats/ecs150/ecs150.h"
#include "formats/ee442/ee442.h"
#include "volume/harm.h"

const struct format *const formats[] = {&ecs150_format, &cmps111_format,  &cs3620_format,
                                        &ee442_format,  &cmput379_format, NULL};

const struct format *format_named(const char *name)
{
    const struct format *const *format = formats;
    while (*format != NULL && strcmp((*format)->name, name) != 0)
        format++;
    return *format;
}

enum { FORMAT_COUNT = COUNT_OF(formats) - 1 };

/* What each format says of one image, by row of the table. */
struct opinions {
    struct identity of[FORMAT_COUNT];
    size_t best; /* the row with the most evidence */
};

static int ask_formats(struct disk *disk, struct opinions *opinions)
{
    *opinions = (struct opinions){0};
    for (size_t row = 0; row < FORMAT_COUNT; row++) {
        const int status = formats[row]->identify(disk, &opinions->of[row]);
        if (status != 0)
            return status;
        if (opinions->of[row].evidence > opinions->of[opinions->best].evidence)
            opinions->best = row;
        if (opinions->of[row].evidence >= EVIDENCE_SIGNATURE)
            break;
    }
    return 0;
}

static bool is_clearly_behind(const struct opinions *opinions, size_t row)
{
    return opinions->of[row].evidence + EVIDENCE_CLEAR_LEAD <=
           opinions->of[opinions->best].evidence;
}

int format_recognise(struct disk *disk, struct image *found)
{
    struct opinions opinions;
    *found = (struct image){0};
    const int status = ask_formats(disk, &opinions);
    if (status != 0)
        return status;

    size_t count = 0;
    bool is_contested = false;
    for (size_t row = 0; row < FORMAT_COUNT && count < MOST_CANDIDATES; row++) {
        if (is_clearly_behind(&opinions, row) || opinions.of[row].evidence < EVIDENCE_WORTH_NAMING)
            continue;
        found->candidates[count++] = formats[row];
        is_contested |= row != opinions.best;
    }
    /* A foreign dialect is only refused, so naming one needs no least amount of evidence. */
    const struct identity *best = &opinions.of[opinions.best];
    if (is_contested || best->recognition == NOT_OURS ||
        (best->recognition == OURS && best->evidence < EVIDENCE_ENOUGH))
        return -ERR_UNKNOWN_FORMAT;
    *found = (struct image){.format = formats[opinions.best], .dialect = best->dialect};
    return best->recognition == OURS ? 0 : -ERR_FOREIGN;
}

int format_is_recognised(struct disk *disk, const struct format *format, bool *is_recognised)
{
    struct image found;
    const int status = format_recognise(disk, &found);
    *is_recognised = status == 0 && found.format == format;
    return status == -ERR_UNKNOWN_FORMAT || status == -ERR_FOREIGN ? 0 : status;
}

static int is_clean_as(struct disk *disk, const struct format *format, bool *is_clean)
{
    struct volume *volume = NULL;
    size_t damage = 0;
    int status = format->open(disk, &volume);
    if (status == 0)
        status = volume_count_damage(volume, &damage);
    volume_close(volume);
    *is_clean = status == 0 && damage == 0;
    return status;
}

int format_find_rival(struct disk *disk, const struct format *chosen, const struct format **rival)
{
    struct opinions opinions;
    *rival = NULL;
    int status = ask_formats(disk, &opinions);
    for (size_t row = 0; status == 0 && *rival == NULL && row < FORMAT_COUNT; row++) {
        bool is_clean = false;
        if (formats[row] == chosen && is_clearly_behind(&opinions, row) &&
            opinions.of[opinions.best].evidence >= EVIDENCE_ENOUGH)
            *rival = formats[opinions.best];
        else if (formats[row] != chosen && opinions.of[row].recognition == OURS)
            status = is_clean_as(disk, formats[row], &is_clean);
        if (is_clean)
            *rival = formats[row];
    }
    return status;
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
    int status = format_recognise(disk, image);
    image->disk = disk;
    if (status == 0)
        status = image->format->open(disk, &image->volume);
    if (status != 0)
        image_close(image);
    return status;
}

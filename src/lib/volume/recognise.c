#include "lib/volume/recognise.h"

#include "lib/base/status.h"
#include "lib/volume/damaged_nodes.h"

/* What each format says of one image, by row of the table. */
struct opinions {
    struct identity of[MOST_FORMATS];
    size_t best; /* the row with the most evidence */
};

static int ask_formats(const struct format *const *formats, struct disk *disk,
                       struct opinions *opinions)
{
    *opinions = (struct opinions){0};
    for (size_t row = 0; formats[row] != NULL; row++) {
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

int format_recognise(const struct format *const *formats, struct disk *disk, struct image *found)
{
    struct opinions opinions;
    *found = (struct image){0};
    const int status = ask_formats(formats, disk, &opinions);
    if (status != 0)
        return status;

    size_t count = 0;
    bool is_contested = false;
    for (size_t row = 0; formats[row] != NULL && count < MOST_CANDIDATES; row++) {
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
    *found = (struct image){.format = formats[opinions.best], .reason = best->reason};
    return identity_refusal(best);
}

int format_is_recognised(const struct format *const *formats, struct disk *disk,
                         const struct format *format, bool *is_recognised)
{
    struct image found;
    const int status = format_recognise(formats, disk, &found);
    *is_recognised = status == 0 && found.format == format;
    return status == -ERR_UNKNOWN_FORMAT || status == -ERR_FOREIGN || status == -ERR_OVER_LIMIT
               ? 0
               : status;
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

int format_find_rival(const struct format *const *formats, struct disk *disk,
                      const struct format *chosen, const struct format **rival)
{
    struct opinions opinions;
    *rival = NULL;
    int status = ask_formats(formats, disk, &opinions);
    for (size_t row = 0; status == 0 && *rival == NULL && formats[row] != NULL; row++) {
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

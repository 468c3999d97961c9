#include "lib/volume/recognise.h"

#include "lib/base/status.h"
#include "lib/volume/damaged_nodes.h"

/* Each format's result for one image, in the order of the list of formats. */
struct scores {
    struct identity of[MAX_FORMATS];
    size_t best; /* the row with the most evidence */
};

static int score_formats(const struct format *const *formats, struct disk *disk,
                         struct scores *scores)
{
    *scores = (struct scores){0};
    for (size_t row = 0; formats[row] != NULL; row++) {
        const int status = formats[row]->identify(disk, &scores->of[row]);
        if (status != 0)
            return status;
        if (scores->of[row].evidence > scores->of[scores->best].evidence)
            scores->best = row;
        if (scores->of[row].evidence >= EVIDENCE_SIGNATURE)
            break;
    }
    return 0;
}

static bool is_clearly_behind(const struct scores *scores, size_t row)
{
    return scores->of[row].evidence + EVIDENCE_CLEAR_LEAD <= scores->of[scores->best].evidence;
}

int format_recognise(const struct format *const *formats, struct disk *disk, struct image *found)
{
    struct scores scores;
    *found = (struct image){0};
    const int status = score_formats(formats, disk, &scores);
    if (status != 0)
        return status;

    size_t count = 0;
    bool is_contested = false;
    for (size_t row = 0; formats[row] != NULL && count < MAX_CANDIDATES; row++) {
        if (is_clearly_behind(&scores, row) || scores.of[row].evidence < EVIDENCE_WORTH_NAMING)
            continue;
        found->candidates[count++] = formats[row];
        is_contested |= row != scores.best;
    }
    /* An unsupported variant is only refused, never opened, so it needs no minimum of evidence. */
    const struct identity *best = &scores.of[scores.best];
    if (is_contested || best->recognition == NOT_THIS_FORMAT ||
        (best->recognition == THIS_FORMAT && best->evidence < EVIDENCE_ENOUGH))
        return -ERR_UNKNOWN_FORMAT;
    *found = (struct image){.format = formats[scores.best], .reason = best->reason};
    return identity_status(best);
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
    struct scores scores;
    *rival = NULL;
    int status = score_formats(formats, disk, &scores);
    for (size_t row = 0; status == 0 && *rival == NULL && formats[row] != NULL; row++) {
        bool is_clean = false;
        if (formats[row] == chosen && is_clearly_behind(&scores, row) &&
            scores.of[scores.best].evidence >= EVIDENCE_ENOUGH)
            *rival = formats[scores.best];
        else if (formats[row] != chosen && scores.of[row].recognition == THIS_FORMAT)
            status = is_clean_as(disk, formats[row], &is_clean);
        if (is_clean)
            *rival = formats[row];
    }
    return status;
}

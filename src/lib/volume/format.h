/* A format, before any image of it is open. */
#ifndef FSLAB_LIB_VOLUME_FORMAT_H
#define FSLAB_LIB_VOLUME_FORMAT_H

#include "lib/base/status.h"
#include "lib/disk/disk.h"
#include "lib/volume/report.h"

struct damaged_nodes;
struct volume;

/* What one format says of an image, without regard to the others. */
enum recognition {
    NOT_OURS,
    FOREIGN,    /* a dialect that is refused */
    OVER_LIMIT, /* valid, but larger in some way than we support */
    OURS
};

/* Formats are compared by points of evidence. Each structure that fits earns points, and the less
 * likely it is to fit by chance, the more. These are the marks on that scale. */
enum {
    EVIDENCE_CLEAR_LEAD = 8,    /* over every other format */
    EVIDENCE_WORTH_NAMING = 12, /* as a candidate, when the format is not clear */
    EVIDENCE_LENGTH = 16,       /* the format's one length, which alone is not enough */
    EVIDENCE_ENOUGH = 20,
    EVIDENCE_DAMAGED_ENTRY = 20, /* of a file or directory, with some fields that fit */
    EVIDENCE_SOUND_ENTRY = 32,
    EVIDENCE_HEADER = 64, /* whose numbers agree with each other */
    EVIDENCE_SIGNATURE = 1000000
};

struct identity {
    enum recognition recognition;
    const char
        *reason;  /* FOREIGN: the name of the dialect. OVER_LIMIT: the limit, as a sentence. */
    int evidence; /* NOT_OURS can have some too, as when only the signature is missing */
};

/* ERR_FOREIGN or ERR_OVER_LIMIT if such an image must not be opened, and otherwise 0. */
static inline int identity_refusal(const struct identity *identity)
{
    return identity->recognition == FOREIGN      ? -ERR_FOREIGN
           : identity->recognition == OVER_LIMIT ? -ERR_OVER_LIMIT
                                                 : 0;
}

struct format {
    const char *name;
    size_t longest_name;
    bool has_directories;
    bool has_times;
    uint64_t default_bytes;
    const char *sizes; /* that it can have, in words */

    struct {
        const struct rule *table;
        size_t count;
        uint64_t unused; /* bit n: row n cannot arise in this format */
    } rules;

    /* Fills in an identity that starts zeroed. */
    int (*identify)(struct disk *disk, struct identity *identity);
    /* The size of the image to make when `wanted` bytes are asked for, or 0 if there is none. */
    uint64_t (*fit_size)(uint64_t wanted);
    /* Formats a disk of zeros that has such a size. */
    int (*make)(struct disk *disk, int64_t now);
    /* Opens any image, however damaged. */
    int (*open)(struct disk *disk, struct volume **volume);
    /* For a volume that has not been changed since it was opened. See lib/volume/damaged_nodes.h.
     */
    int (*find_damaged_nodes)(struct volume *volume, struct damaged_nodes *damaged);
};

static inline bool format_has_rule(const struct format *format, size_t row)
{
    return !(format->rules.unused >> row & 1);
}

#endif

/* Describes a disk format: its name, limits and rules, and how to recognise, make and open an
 * image. Each course defines one `struct format`. See docs/adding-a-format.md. */
#ifndef FSLAB_LIB_VOLUME_FORMAT_H
#define FSLAB_LIB_VOLUME_FORMAT_H

#include "lib/base/status.h"
#include "lib/disk/disk.h"
#include "lib/volume/report.h"

struct damaged_nodes;
struct volume;

/* Whether an image has this format. Each format answers without looking at the other formats. */
enum recognition {
    NOT_THIS_FORMAT,
    FOREIGN,    /* a variant of the format that is not supported */
    OVER_LIMIT, /* valid, but exceeds a limit of this program */
    THIS_FORMAT
};

/* To recognise an image, each format gives it a score, called its evidence. Each structure that is
 * valid in the format adds points. A structure that is unlikely to be valid by chance adds more.
 * These constants are the thresholds and the usual scores. */
enum {
    EVIDENCE_CLEAR_LEAD = 8,    /* the best format must lead every other by this much */
    EVIDENCE_WORTH_NAMING = 12, /* needed to be suggested when the format is unclear */
    EVIDENCE_LENGTH = 16,       /* the image has the format's fixed length */
    EVIDENCE_ENOUGH = 20,
    EVIDENCE_DAMAGED_ENTRY = 20, /* an entry in which only some fields are valid */
    EVIDENCE_VALID_ENTRY = 32,
    EVIDENCE_HEADER = 64, /* a header whose numbers agree with each other */
    EVIDENCE_SIGNATURE = 1000000
};

struct identity {
    enum recognition recognition;
    const char *reason; /* for FOREIGN, the variant's name; for OVER_LIMIT, a sentence */
    int evidence; /* may be above 0 for NOT_THIS_FORMAT, as when only the signature is missing */
};

/* Returns -ERR_FOREIGN or -ERR_OVER_LIMIT if the image must not be opened, and otherwise 0. */
static inline int identity_status(const struct identity *identity)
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
    const char *sizes; /* the possible sizes of an image, in words */

    struct {
        const struct rule *table;
        size_t count;
        uint64_t unused; /* bit n is set if row n does not apply to this format */
    } rules;

    /* Fills in an identity that starts zeroed. */
    int (*identify)(struct disk *disk, struct identity *identity);
    /* Returns the size of the image to make when `wanted` bytes are asked for, or 0 if no size
     * fits. */
    uint64_t (*fit_size)(uint64_t wanted);
    /* Writes an empty file system. The disk is all zeros, and its size comes from fit_size. */
    int (*make)(struct disk *disk, int64_t now);
    /* Opens an image. Damage must not make this fail. */
    int (*open)(struct disk *disk, struct volume **volume);
    /* See damaged_nodes.h. The volume must be unchanged since it was opened. */
    int (*find_damaged_nodes)(struct volume *volume, struct damaged_nodes *damaged);
};

static inline bool format_has_rule(const struct format *format, size_t row)
{
    return !(format->rules.unused >> row & 1);
}

#endif

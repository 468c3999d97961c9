/* A format, before any image of it is open. */
#ifndef FSLAB_VOLUME_FORMAT_H
#define FSLAB_VOLUME_FORMAT_H

#include "disk/disk.h"
#include "volume/report.h"

struct volume;

enum recognition {
    NOT_OURS,
    PERHAPS_FOREIGN, /* a guess, which yields to any format that knows the image */
    FOREIGN,
    OURS
};

struct identity {
    enum recognition recognition;
    const char *dialect; /* if it is or may be foreign */
};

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
    /* Optional: the code with which the course's own program of that year refuses to mount. */
    unsigned (*mount_code)(const struct report *report, const char *year);

    int (*identify)(struct disk *disk, struct identity *identity);
    /* The size of the image to make when `wanted` bytes are asked for, or 0 if there is none. */
    uint64_t (*fit_size)(uint64_t wanted);
    /* Formats a disk of zeros that has such a size. */
    int (*make)(struct disk *disk, int64_t now);
    /* Opens any image, however damaged. */
    int (*open)(struct disk *disk, struct volume **volume);
};

static inline bool format_has_rule(const struct format *format, size_t row)
{
    return !(format->rules.unused >> row & 1);
}

#endif

/* Explains the bytes of an image, with the regions that its format describes. The rows that it
 * makes cover every byte once, in order. dump_writers.c prints them. */
#ifndef FSLAB_LIB_INSPECT_DUMP_H
#define FSLAB_LIB_INSPECT_DUMP_H

#include "lib/base/json.h"
#include "lib/volume/volume.h"

enum { DUMP_ROW_BYTES = 16 };

/* The strings are safe for a terminal, and may be empty. */
struct dump_row {
    uint64_t offset, length;
    uint8_t bytes[DUMP_ROW_BYTES]; /* the first ones */
    const char *subject;           /* "inode 3 `notes`", or "inode 4-125" for a folded run */
    const char *meaning;
    bool is_first, is_last; /* of the rows of that subject */
};

struct dump_listener {
    void (*on_row)(void *context, const struct dump_row *row);
    /* It follows the rows of the subject where the finding lies. */
    void (*on_finding)(void *context, const struct finding *finding, uint64_t offset);
    void *context;
};

struct dump_request {
    struct disk *disk;
    struct volume *volume;         /* NULL if the format is not known */
    const struct report *findings; /* may be NULL */
    uint64_t start, end;           /* with an `end` of UINT64_MAX, it is the whole image */
    bool is_full;                  /* show every byte of plain data, and not only the start */
};

int dump(struct dump_request request, struct dump_listener listener);

/* Lines of offset, bytes and meaning. */
int dump_write_text(struct dump_request request, struct output *out);
/* Writes the array "rows". */
int dump_write_json(struct dump_request request, struct json *json);
/* Writes an array with [offset, bytes, meaning] for each row. */
int dump_write_brief(struct dump_request request, struct json *json);

#endif

/* Reads a transcript (see driver/transcript.h) back, as one record for each call. The library may
 * have damaged the transcript, so reading stops at the first line that is not whole. */
#ifndef FSLAB_ECS150_GRADING_RECORDS_H
#define FSLAB_ECS150_GRADING_RECORDS_H

#include "lib/base/array.h"
#include "lib/base/output.h"

struct record {
    struct output call; /* as C */
    long result;        /* 0 for a descriptor */
    bool is_descriptor, was_already_open;
    struct output read, printed;
    long changed_outside; /* bytes of the guard zones */
};

/* Starts zeroed. */
struct records {
    struct record *items;
    size_t count, capacity;
};

/* `text` ends with a NUL. Call records_free even if this fails. */
int records_parse(struct records *records, const char *text);
void records_free(struct records *records);

#endif

/* Reads what a program printed, and forgives its wording and spacing. So a check of behaviour can
 * ask whether an error of some kind was printed, or which number a row of L has. */
#ifndef FSLAB_CMPUT379_GRADING_PRINTED_H
#define FSLAB_CMPUT379_GRADING_PRINTED_H

#include "lib/base/array.h"
#include "lib/base/output.h"

enum line_kind {
    OTHER_TEXT,  /* on stderr, it may be an error in words that we do not know */
    LISTING_ROW, /* a name and a number, on stdout */
    UNKNOWN_ERROR,
    COMMAND_ERROR,
    INCONSISTENT_ERROR,
    NOT_MOUNTED_ERROR,
    NO_INODE_ERROR,
    EXISTS_ERROR,
    NO_ROOM_ERROR,
    MISSING_ERROR, /* a disk, a file or a directory */
    NO_BLOCK_ERROR
};

struct printed_line {
    const char *text; /* in the stream, with its newline if it has one */
    size_t length;
    bool on_stderr;
    enum line_kind kind;
    long number;   /* a row's number, or the last number in another line; -1 if there is none */
    char name[16]; /* of a row */
};

/* Starts zeroed. The caller fills the streams, and printed_parse finds the lines: stdout's first.
 */
struct printed {
    struct output streams[2];
    ARRAY(struct printed_line) lines;
};

static inline bool line_is_error(const struct printed_line *line)
{
    return line->kind >= UNKNOWN_ERROR;
}

/* Returns 0 or -ENOMEM. */
int printed_parse(struct printed *printed);
bool line_contains(const struct printed_line *line, const char *words); /* in any letter case */
void printed_free(struct printed *printed);

#endif

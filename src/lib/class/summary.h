/* What a worker hands back about one submission. It goes through files in a temporary folder, so
 * that a class of any size fits in memory. */
#ifndef FSLAB_LIB_CLASS_SUMMARY_H
#define FSLAB_LIB_CLASS_SUMMARY_H

#include "lib/base/escape.h"
#include "lib/grade/marks.h"

enum { SUMMARY_NAME_BYTES = 16, SUMMARY_NOTE_BYTES = 512 };

/* It holds no pointers, and is stored as it is. */
struct summary {
    bool has_marks; /* false after trouble of our own */
    bool is_flawless;
    double score, max_score;
    size_t topic_count;
    struct topic_score {
        char name[SUMMARY_NAME_BYTES];
        double score, max_score;
    } topics[MOST_TOPICS];
    char reason[SUMMARY_NOTE_BYTES]; /* why the marker should look at it; or empty */
    char confinement[SUMMARY_NOTE_BYTES];
};

/* The files of one submission. The summary is stored last, so it shows that the others are whole.
 */
enum part {
    PART_REPORT,   /* what to print on stdout */
    PART_FAILURES, /* for each failed check a line: its name, a space and its rule */
    PART_HTML,
    PART_SUMMARY
};

/* The submissions of one run. */
struct roster {
    char *const *paths;
    size_t count;
    size_t shared_length; /* of the folder that all the paths start with */
    char *scratch;
};

/* Call roster_close even if this fails. */
int roster_open(struct roster *roster, char *const *paths, size_t count);
void roster_close(struct roster *roster);

/* A submission's path, without the folder that all share. It is safe for a terminal. */
struct escaped roster_name(const struct roster *roster, size_t index);

int roster_store(const struct roster *roster, size_t index, enum part part, const void *bytes,
                 size_t length);
int roster_load(const struct roster *roster, size_t index, enum part part, struct output *bytes);
/* Returns false if the submission has no result yet. */
bool roster_summary(const struct roster *roster, size_t index, struct summary *summary);

/* `doubt` is the reason if every check could run, and may be empty. */
struct summary summary_of_marks(const struct marks *marks, const char *confinement,
                                const char *doubt);
struct summary summary_of_trouble(const char *message);
/* Returns NULL if the submission has no such topic. */
const struct topic_score *summary_topic(const struct summary *summary, const char *name);

/* The topics of all submissions so far, in the order in which they first appear. */
struct columns {
    char names[2 * MOST_TOPICS][SUMMARY_NAME_BYTES];
    size_t count;
};

struct columns roster_columns(const struct roster *roster);

#endif

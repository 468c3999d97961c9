/* What a check finds, as data. Each format lists its rules in a table; a finding is one rule,
 * broken in one place. Whoever asked decides how to show it. */
#ifndef FSLAB_LIB_VOLUME_REPORT_H
#define FSLAB_LIB_VOLUME_REPORT_H

#include "lib/base/array.h"
#include "lib/base/output.h"

enum severity {
    SEVERITY_NOTE, /* harmless: the image is clean */
    SEVERITY_LEAK, /* damage that only wastes space, so writing is still safe */
    SEVERITY_DAMAGE
};

struct rule {
    const char *name; /* stable: scripts depend on it */
    enum severity severity;
    const char *requirement; /* what a sound image is like, as a sentence */
    unsigned course_check;   /* which of the course's own checks covers it; 0 for none */
};

struct place {
    const char *path; /* NULL if no file is concerned */
    bool has_entry;
    uint32_t entry; /* the number of an inode or a directory slot */
    uint32_t first_block;
    uint32_t block_count; /* 0 if no block is concerned */
};

struct finding {
    const struct rule *rule;
    struct place place;
    char *detail; /* a sentence, safe for a terminal */
};

/* Starts zeroed. A failure to add sticks in `status`, so a checker need not test each call. */
struct report {
    ARRAY(struct finding) findings;
    bool terse; /* keep no sentences or paths: the findings are only to be weighed */
    int status;
};

/* A repair tells what it did in a report too, with these for rules. A change is a guess unless the
 * evidence forces it, so a repair with no guess and no loss has left every file as it once was. */
extern const struct rule repair_changed, repair_guessed, repair_lost;

static inline const struct rule *repair_kind(bool is_a_guess)
{
    return is_a_guess ? &repair_guessed : &repair_changed;
}

void report_add(struct report *report, const struct rule *rule, struct place place,
                const char *format, ...) PRINTF_LIKE(4, 5);
/* Adds copies of all the findings of `other`. */
int report_append(struct report *report, const struct report *other);
/* How many findings are at least this severe. */
size_t report_count(const struct report *report, enum severity least);
void report_free(struct report *report);

/* "block 5" or "blocks 5-9", by value, for use as an argument. */
struct span {
    char text[32];
};

struct span block_span(uint32_t first, uint32_t count);

#endif

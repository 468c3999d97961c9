/* A report lists the problems that a check found, or the changes that a repair made. Each format
 * has a table of rules. A finding says that one rule is broken in one place. A report only holds
 * data: lib/inspect/findings.h prints it. */
#ifndef FSLAB_LIB_VOLUME_REPORT_H
#define FSLAB_LIB_VOLUME_REPORT_H

#include "lib/base/array.h"
#include "lib/base/output.h"

enum severity {
    SEVERITY_NOTE, /* harmless: the image still counts as clean */
    SEVERITY_LEAK, /* damage that only wastes space, so writing is still safe */
    SEVERITY_DAMAGE
};

struct rule {
    const char *name; /* must not change, because scripts use it */
    enum severity severity;
    const char *requirement; /* a sentence that says what a correct image looks like */
    unsigned course_check;   /* the number of the course's check for this rule, or 0 */
};

/* Where in the image a finding is. */
struct place {
    const char *path; /* NULL if the finding is not about a file */
    bool has_entry;
    uint32_t entry; /* the number of an inode or a directory slot */
    uint32_t first_block;
    uint32_t block_count;   /* 0 if the finding is not about blocks */
    uint32_t byte_in_block; /* in the first block; 0 if it is not known. It is not printed. */
    bool has_node;
    uint32_t node; /* the node_id of the file; it is not printed */
};

struct finding {
    const struct rule *rule;
    struct place place;
    char *detail; /* a sentence that is safe to print on a terminal */
};

/* A zeroed report is empty. If a finding cannot be added, `status` becomes -ENOMEM and stays so.
 * A checker can therefore test `status` once, at the end. */
struct report {
    ARRAY(struct finding) findings;
    bool count_only; /* store no sentences or paths, for callers that only count findings */
    int status;
};

/* The three kinds of change, which a repair's report uses in place of rules:
 *
 *   changed   no other repair fits the damage
 *   guessed   another repair could also be the right one
 *   lost      some data could not be saved
 *
 * If every change is of the first kind, every file is as it was before the damage. */
extern const struct rule repair_changed, repair_guessed, repair_lost;

/* Each repair_changes.h is a table of the changes that a repair can make. A row looks like this:
 *
 *     #define CHANGE_RENAMED REPAIR_GUESSED("renamed to %s")
 *
 * A row expands to two arguments, the kind and the printf format:
 *
 *     report_change(changes, place, CHANGE_RENAMED, name);
 *
 * Rows are macros, not array elements, so that the compiler checks the format's arguments. */
#define REPAIR_CHANGED(format) &repair_changed, format
#define REPAIR_GUESSED(format) &repair_guessed, format
#define REPAIR_LOST(format) &repair_lost, format

void report_add(struct report *report, const struct rule *rule, struct place place,
                const char *format, ...) PRINTF_LIKE(4, 5);
void report_vadd(struct report *report, const struct rule *rule, struct place place,
                 const char *format, va_list arguments) PRINTF_LIKE(4, 0);
/* Adds a repair's change. Pass a row of a repair_changes.h for `kind` and `format`. */
void report_change(struct report *changes, struct place place, const struct rule *kind,
                   const char *format, ...) PRINTF_LIKE(4, 5);
/* Adds copies of all the findings of `other`. Returns 0, or -ENOMEM. */
int report_append(struct report *report, const struct report *other);
/* Returns the number of findings whose severity is `least` or higher. */
size_t report_count(const struct report *report, enum severity least);
void report_free(struct report *report);

/* The text "block 5" or "blocks 5-9". Use it as an argument: `block_span(5, 1).text`. */
struct span {
    char text[32];
};

struct span block_span(uint32_t first, uint32_t count);

#endif

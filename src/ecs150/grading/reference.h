/* Runs a scenario on our own library's operations, in memory, for the expected results. */
#ifndef FSLAB_ECS150_GRADING_REFERENCE_H
#define FSLAB_ECS150_GRADING_REFERENCE_H

#include "ecs150/driver/transcript.h"
#include "ecs150/library/operations.h"
#include "lib/grade/scenario.h"

/* One call that was made, and the state just before it. */
struct step {
    struct library_call call;
    int result;
    bool is_mounted;
    bool has_file;                      /* the name exists, or the descriptor is open */
    uint32_t size, offset, free_blocks; /* of that file, that descriptor, and the disk */
};

struct reference {
    struct scenario after; /* only its disks */
    struct open_disk fs;
    size_t mounted_disk; /* valid while `fs.volume` is set */
    ARRAY(struct step) steps;
    bool is_unfair;   /* a call's result is an open point */
    bool was_refused; /* a mount has failed */

    struct transcript transcript;
    char *text; /* of the transcript, up to the last line that was run */
    size_t text_length;

    FILE *printed;
    char *printed_text;
    size_t printed_length;
    size_t opens;                        /* that have succeeded */
    size_t opens_at_close[FD_VARIABLES]; /* `opens` when the variable was last closed */
    int status;
};

/* Starts with copies of the scenario's disks, and runs its first `count` lines. Returns -EINVAL for
 * a line that is not a call. Call reference_free even if this fails. */
int reference_run(struct reference *reference, const struct scenario *scenario, size_t count);
int reference_run_line(struct reference *reference, const char *line);
/* Whether the script has left the disks in a state that may be judged. */
bool reference_shows_disks(const struct reference *reference);
void reference_free(struct reference *reference);

/* The `is_fair` of struct course. */
int calls_are_fair(const struct scenario *scenario, bool *fair);

#endif

/* An author writes a script one line at a time, running each as it goes, so that it can aim the
 * next at the state that the disk is really in. It drops a line that would touch an open point. */
#ifndef FSLAB_CMPUT379_GRADING_SCRIPT_BUILDER_H
#define FSLAB_CMPUT379_GRADING_SCRIPT_BUILDER_H

#include "cmput379/grading/scenario.h"
#include "lib/base/random.h"

struct script_builder {
    struct scenario *scenario;
    struct memory_session memory;
    struct random random;
    unsigned texts;   /* put in the buffer so far, which keeps them distinct */
    unsigned largest; /* size of an ordinary new file */
    int status;
};

void builder_add_line(struct script_builder *builder, const char *format, ...) PRINTF_LIKE(2, 3);
/* Makes what has been written so far part of the disks, and starts the script afresh. */
void builder_start_over(struct script_builder *builder);

/* Each writes a line or a few, of one kind. A disk is mounted. */
enum step {
    STEP_CREATE,
    STEP_MKDIR,
    STEP_DELETE,
    STEP_WRITE,
    STEP_COPY,
    STEP_RESIZE,
    STEP_DEFRAG,
    STEP_CD,
    STEP_LIST,
    STEP_MOUNT,
    STEP_INVALID_LINE,
    STEP_COUNT
};

void builder_add_step(struct script_builder *builder, enum step move);
/* Creates a file, and gives its first, last and one more block contents of their own. */
void builder_make_file(struct script_builder *builder, const char *name, unsigned size);

/* Breaks one of the handout's checks in a way on which all readings of it agree, using inodes that
 * are free. Returns whether there was room to. */
bool damage_superblock(struct superblock *super, enum course_check check, struct random *random);

#endif

/* An author writes a script one line at a time, running each as it goes, so that it can aim the
 * next at the state that the disk is really in. It drops a line that would touch an open point. */
#ifndef FSLAB_CMPUT379_GRADING_SCRIPT_BUILDER_H
#define FSLAB_CMPUT379_GRADING_SCRIPT_BUILDER_H

#include "cmput379/grading/scenario.h"
#include "lib/base/random.h"

struct author {
    struct scenario *scenario;
    struct rehearsal rehearsal;
    struct random random;
    unsigned texts;   /* put in the buffer so far, which keeps them distinct */
    unsigned largest; /* size of an ordinary new file */
    int status;
};

void author_write(struct author *author, const char *format, ...) PRINTF_LIKE(2, 3);
/* Makes what has been written so far part of the disks, and starts the script afresh. */
void author_start_over(struct author *author);

/* Each writes a line or a few, of one kind. A disk is mounted. */
enum move {
    MOVE_CREATE,
    MOVE_MKDIR,
    MOVE_DELETE,
    MOVE_WRITE,
    MOVE_COPY,
    MOVE_RESIZE,
    MOVE_DEFRAG,
    MOVE_CD,
    MOVE_LIST,
    MOVE_MOUNT,
    MOVE_SLIP,
    MOVE_COUNT
};

void author_move(struct author *author, enum move move);
/* Creates a file, and gives its first, last and one more block contents of their own. */
void author_make_file(struct author *author, const char *name, unsigned size);

/* Breaks one of the handout's checks in a way on which all readings of it agree, using inodes that
 * are free. Returns whether there was room to. */
bool spoil_superblock(struct superblock *super, enum course_check check, struct random *random);

#endif

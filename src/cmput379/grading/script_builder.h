/* Builds a random script, one line at a time. Each line is run at once on our simulator, so that
 * the next line can depend on the real state of the disk. A line that would test an open point is
 * dropped. */
#ifndef FSLAB_CMPUT379_GRADING_SCRIPT_BUILDER_H
#define FSLAB_CMPUT379_GRADING_SCRIPT_BUILDER_H

#include "cmput379/grading/simulation.h"
#include "lib/base/random.h"

struct script_builder {
    struct scenario *scenario;
    struct memory_session memory;
    struct random random;
    unsigned texts;   /* how many B lines there have been; it makes each text different */
    unsigned largest; /* the usual limit on the size of a new file */
    int status;
};

void builder_add_line(struct script_builder *builder, const char *format, ...) PRINTF_LIKE(2, 3);
/* Makes the current disks the starting disks, and empties the script. */
void builder_start_over(struct script_builder *builder);

/* Each step adds one line, or a few. A disk must be mounted. */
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

/* Damages the superblock so that one of the handout's checks fails, however the handout is read. It
 * uses free inodes for that, and returns false if there are too few. */
bool damage_superblock(struct superblock *super, enum course_check check, struct random *random);

#endif

/* A scenario is a case in memory: the starting disks, and a script. Its expected results are what
 * the course's reference does with them. */
#ifndef FSLAB_LIB_GRADE_SCENARIO_H
#define FSLAB_LIB_GRADE_SCENARIO_H

#include "lib/grade/course.h"
#include "lib/grade/out_folder.h"

#define SCENARIO_SCRIPT "input"

/* The disks are called disk1 to disk10, and spare_disk. */
enum { NUMBERED_DISKS = 10, SCENARIO_DISKS = NUMBERED_DISKS + 1 };

struct disk_name {
    char text[16];
};

/* The caller zeroes it and sets the first three fields. */
struct scenario {
    const struct course *course;
    const char *variant;            /* NULL if the course has only one */
    bool open_points;               /* it may depend on what the handout leaves open */
    uint8_t *disks[SCENARIO_DISKS]; /* NULL for a disk that it does not have */
    size_t disk_lengths[SCENARIO_DISKS];
    struct names lines;
    bool lacks_last_newline;
};

struct disk_name scenario_disk_name(size_t disk);
/* Returns SCENARIO_DISKS if no disk has that name. */
size_t scenario_disk_named(const char *name);
/* Adds a disk that holds only zeros. It replaces a disk that exists. */
int scenario_add_zeros(struct scenario *scenario, size_t disk, size_t length);
/* Removes each disk whose name is not the last word of some line. */
void scenario_drop_unused_disks(struct scenario *scenario);
void scenario_drop_disks(struct scenario *scenario);
void scenario_drop_lines(struct scenario *scenario, size_t first, size_t count);
/* Free the copy even if this fails. */
int scenario_copy(const struct scenario *from, struct scenario *to);
void scenario_free(struct scenario *scenario);

/* Adds the text of the script file to `script`. */
int scenario_write_script(const struct scenario *scenario, struct output *script);
/* Adds the disks to `files`, with `suffix` after each name. */
int scenario_add_disk_files(const struct scenario *scenario, const char *suffix,
                            struct file_set *files);
/* The files of the case: its variant, script and disks, and then those that the course adds. Free
 * them even if this fails. */
int scenario_files(const struct scenario *scenario, struct file_set *files);

/* As out_folder_check, for any case of the course. */
int scenario_check_folder(const struct course *course, const char *variant, const char *folder,
                          char **obstacle);
/* Writes the case into a folder, which must have been checked. */
int scenario_save(const struct scenario *scenario, const char *folder);

#endif

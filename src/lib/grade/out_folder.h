/* Writes files into a folder of the user's. A hidden record there lists what was written, so that a
 * later run replaces only files that are ours and that nobody has changed. */
#ifndef FSLAB_LIB_GRADE_OUT_FOLDER_H
#define FSLAB_LIB_GRADE_OUT_FOLDER_H

#include "lib/base/folder.h"
#include "lib/base/output.h"

struct set_file {
    char name[32];
    bool is_absent; /* the name is one of ours, but this set has no such file */
    struct output content;
};

/* Starts zeroed. The files are written in this order. */
struct file_set {
    struct set_file *items;
    size_t count, capacity;
};

/* With NULL for the bytes, adds an absent file. */
int file_set_add(struct file_set *files, const char *name, const char *suffix, const void *bytes,
                 size_t length);
/* Makes the folder, and the files in it. None of them may exist. */
int file_set_write(const struct file_set *files, const char *folder);
/* Whether the folder has exactly these files, as far as the set's names go. */
bool file_set_is_in(const struct file_set *files, const char *folder);
void file_set_free(struct file_set *files);

/* Gives ERR_NOT_OUR_FOLDER, and in `*obstacle` the name of a file that is in the way, unless files
 * of these names can be written without loss. The caller frees `*obstacle`. */
int out_folder_check(const char *folder, const struct file_set *files, char **obstacle);
bool out_folder_has_record(const char *folder);
/* Removes every file with one of the set's names, and writes the set and its record. */
int out_folder_replace(const char *folder, const struct file_set *files);

#endif

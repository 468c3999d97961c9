/* Writes files into a folder that the user chose. A hidden file there, called the record, lists the
 * name, length and hash of each file that fslab wrote. A later run replaces a file only if it still
 * matches the record, so the user's own files and edits are never lost. */
#ifndef FSLAB_LIB_GRADE_OUT_FOLDER_H
#define FSLAB_LIB_GRADE_OUT_FOLDER_H

#include "lib/base/folder.h"
#include "lib/base/output.h"

struct set_file {
    char name[32];
    bool is_absent; /* no file of this name should exist; an old one is removed */
    struct output content;
};

/* Starts zeroed. The files are written in this order. */
struct file_set {
    struct set_file *items;
    size_t count, capacity;
};

/* Adds a file whose name is `name` followed by `suffix`. If `bytes` is NULL, the file is marked
 * `is_absent`. */
int file_set_add(struct file_set *files, const char *name, const char *suffix, const void *bytes,
                 size_t length);
/* Returns whether each file of the set is in the folder with the same content, and each `is_absent`
 * file is missing. Files with other names are ignored. */
bool file_set_is_in(const struct file_set *files, const char *folder);
void file_set_free(struct file_set *files);

/* Checks that the folder can be written, and that out_folder_replace would destroy none of the
 * user's files. Returns -ERR_NOT_OUR_FOLDER if a file to be replaced does not match the record, or
 * if the folder has no record and is not empty (files such as .DS_Store do not count). `*obstacle`
 * is then the name of the file that caused the error. The caller frees it. */
int out_folder_check(const char *folder, const struct file_set *files, char **obstacle);
bool out_folder_has_record(const char *folder);
/* Removes every file with one of the set's names, and writes the set and its record. */
int out_folder_replace(const char *folder, const struct file_set *files);
/* Renames the file `draft` to `name` in a folder that has a record, and adds it to the record. */
int out_folder_adopt(const char *folder, const char *draft, const char *name);
/* Removes the recorded files in the folder and beneath it, and the folders that this empties. If
 * one of them has changed, it removes nothing, and returns as out_folder_check does. */
int out_folder_clear(const char *folder, char **obstacle);

#endif

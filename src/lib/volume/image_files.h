/* An image has up to two files on the host: the image itself, and the journal of an unfinished
 * change. A command that reads an image must not write its output over either file. */
#ifndef FSLAB_LIB_VOLUME_IMAGE_FILES_H
#define FSLAB_LIB_VOLUME_IMAGE_FILES_H

#include <stdbool.h>
#include <sys/stat.h>

struct image_files {
    struct stat image, journal; /* zeroed if there is no such file */
};

/* Returns 0, or -ENOMEM. */
int image_files_find(const char *image_path, struct image_files *files);
bool image_files_include(const struct image_files *files, const struct stat *file);
/* Returns -ERR_IS_THE_IMAGE if `path` is one of the image's files, even through a link. */
int image_files_protect(const char *image_path, const char *path);

#endif

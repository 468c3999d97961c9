#include "lib/volume/image_files.h"

#include <stdlib.h>

#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/disk/journal_file.h"

int image_files_find(const char *image_path, struct image_files *files)
{
    *files = (struct image_files){0};
    if (stat(image_path, &files->image) != 0)
        return 0;
    char *journal_path = journal_path_of(image_path);
    if (journal_path == NULL)
        return -ENOMEM;
    if (stat(journal_path, &files->journal) != 0)
        files->journal = (struct stat){0};
    free(journal_path);
    return 0;
}

bool image_files_include(const struct image_files *files, const struct stat *file)
{
    return is_same_file(file, &files->image) || is_same_file(file, &files->journal);
}

int image_files_protect(const char *image_path, const char *path)
{
    struct image_files files;
    struct stat file;
    const int status = image_files_find(image_path, &files);
    return status == 0 && stat(path, &file) == 0 && image_files_include(&files, &file)
               ? -ERR_IS_THE_IMAGE
               : status;
}

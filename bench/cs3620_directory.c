/* cs3620_directory list|empty: works on the root of the image `disk`, through libcs3620.a.
 *
 *   list    lists the root, and the directory /other after each entry
 *   empty   removes the root's first entry until none is left */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cs3620/fs.h"

/* Returns false at the end of the directory. */
static bool path_of_child(int number, char path[20], bool *is_directory)
{
    char root[] = "/";
    entry_t *entry = fs_ls(fs_opendir(root), number);
    if (entry == NULL)
        return false;
    snprintf(path, 20, "/%.*s", entry->name_len, entry->name);
    *is_directory = entry->entry_type;
    free(entry);
    return true;
}

int main(int argc, char **argv)
{
    char disk[] = "disk";
    char other[] = "/other";
    char path[20];
    bool is_directory;
    if (argc != 2)
        return EXIT_FAILURE;
    load_disk(disk);
    for (int number = 0; strcmp(argv[1], "list") == 0 && path_of_child(number, path, &is_directory);
         number++)
        free(fs_ls(fs_opendir(other), 0));
    while (strcmp(argv[1], "empty") == 0 && path_of_child(0, path, &is_directory)) {
        if ((is_directory ? fs_rmdir(path) : fs_rm(path)) != 0)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

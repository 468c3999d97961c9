/* Lists everything in a host folder, before the copy begins. */
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/folder.h"
#include "lib/base/status.h"
#include "lib/volume/image_files.h"
#include "lib/volume/transfer.h"

/* Checks that `path` can be copied. A symbolic link to a file is treated as that file. A link to a
 * folder could form a loop, so it is allowed only at the top of the tree. */
static int stat_source(const char *path, bool is_top, uid_t user, struct stat *info)
{
    if (lstat(path, info) != 0)
        return status_from_errno();
    const bool is_link = S_ISLNK(info->st_mode);
    if (is_link && stat(path, info) != 0)
        return status_from_errno();
    /* For the user's own files the mode is enough, which saves a system call for each. */
    if (S_ISREG(info->st_mode))
        return (info->st_uid == user && (info->st_mode & S_IRUSR)) || access(path, R_OK) == 0
                   ? 0
                   : status_from_errno();
    return S_ISDIR(info->st_mode) && (is_top || !is_link) ? 0 : -ERR_SPECIAL_FILE;
}

struct scan {
    struct host_tree *tree;
    const struct transfer_watcher *watcher;
    struct image_files image;
    uid_t user;
};

/* Takes ownership of `path`. */
static int add_entry(struct scan *scan, char *path, size_t parent)
{
    struct host_tree *tree = scan->tree;
    if (path == NULL)
        return transfer_report_failure(scan->watcher, scan->watcher->image_path, -ENOMEM);
    struct stat info;
    const bool is_top = tree->entries.count == 0;
    int status = stat_source(path, is_top, scan->user, &info);
    const bool is_image = status == 0 && image_files_include(&scan->image, &info);
    if (is_image && is_top)
        status = -ERR_IS_THE_IMAGE;
    if (status == 0 && !is_image) {
        const struct host_entry entry = {.path = path,
                                         .name = path_name(path),
                                         .parent = parent,
                                         .is_directory = S_ISDIR(info.st_mode),
                                         .size =
                                             S_ISREG(info.st_mode) ? (uint64_t)info.st_size : 0};
        status = ARRAY_PUSH(&tree->entries, entry);
        tree->bytes += entry.size;
    }
    if (transfer_report_failure(scan->watcher, path, status) != 0 || is_image)
        free(path);
    return status;
}

int host_tree_scan(struct host_tree *tree, const char *path, const struct transfer_watcher *watcher)
{
    struct scan scan = {.tree = tree, .watcher = watcher, .user = getuid()};
    int status = image_files_find(watcher->image_path, &scan.image);
    if (status != 0)
        return transfer_report_failure(watcher, watcher->image_path, status);
    size_t length = strlen(path);
    while (length > 1 && path[length - 1] == '/')
        length--;
    status = add_entry(&scan, strndup(path, length), 0);

    for (size_t next = 0; status == 0 && next < tree->entries.count; next++) {
        if (!tree->entries.items[next].is_directory)
            continue;
        const char *folder = tree->entries.items[next].path;
        struct names names = {0};
        status = transfer_report_failure(watcher, folder, folder_list(folder, &names));
        for (size_t i = 0; status == 0 && i < names.count; i++)
            status = add_entry(&scan, path_join(folder, names.items[i]), next);
        names_free(&names);
    }
    return status;
}

void host_tree_free(struct host_tree *tree)
{
    for (size_t i = 0; i < tree->entries.count; i++)
        free(tree->entries.items[i].path);
    free(tree->entries.items);
}

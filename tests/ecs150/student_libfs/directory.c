/* fs_create, fs_delete and fs_ls. */
#include "student.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool has_name(const struct entry *entry, const char *name)
{
    char stored[FS_FILENAME_LEN + 1] = "";
    memcpy(stored, entry->name, FS_FILENAME_LEN);
    if (bug("name-prefix"))
        return strncmp(stored, name, strlen(name)) == 0;
    return (bug("name-ignores-case") ? strcasecmp(stored, name) : strcmp(stored, name)) == 0;
}

/* Open: the empty name finds the first free entry, so it can be opened and deleted. */
struct entry *find_file(const char *name)
{
    for (int i = 0; i < FS_FILE_MAX_COUNT; i++) {
        if (has_name(&volume.root[i], name))
            return &volume.root[i];
        if (volume.root[i].name[0] == '\0' && bug("lookup-stops-at-gap"))
            break;
    }
    return NULL;
}

static struct entry *find_free_entry(void)
{
    const int end = FS_FILE_MAX_COUNT - bug("create-127-files");
    int from = 0;
    if (bug("create-after-last-entry")) {
        for (from = end; from > 0 && volume.root[from - 1].name[0] == '\0';)
            from--;
    }
    for (int i = from; i < end; i++) {
        if (volume.root[i].name[0] == '\0')
            return &volume.root[i];
    }
    return NULL;
}

/* Open: the bytes after the name's NUL are filled with '#'. */
static void fill_entry(struct entry *entry, const char *name, size_t length)
{
    memset(entry->name, '#', FS_FILENAME_LEN);
    memcpy(entry->name, name, length);
    if (length < FS_FILENAME_LEN)
        entry->name[length] = '\0';
    entry->size = 0;
    entry->first = bug("create-first-block-zero") ? 0 : EOC;
    if (bug("create-takes-block"))
        extend_chain(entry, EOC);
}

int fs_create(const char *filename)
{
    int result;
    if (is_stub("create", &result))
        return result;
    crash_if(filename == NULL);
    if (!volume.mounted && !bug("create-needs-no-mount"))
        return refuse("not mounted");
    size_t length = strlen(filename), longest = FS_FILENAME_LEN - 1;
    /* Open: creating the empty name succeeds and changes nothing. */
    if (length == 0)
        return 0;
    if (bug("create-allows-16-characters"))
        longest++;
    if (bug("create-refuses-15-characters"))
        longest--;
    if (bug("create-cuts-long-name"))
        length = smaller(length, longest);
    if (length > longest)
        return refuse("the name is too long");
    if (find_file(filename) != NULL && !bug("create-allows-duplicate"))
        return refuse("the name is taken");
    if (bug("create-needs-free-block") && count_free_blocks(1, volume.super.data_count) == 0)
        return refuse("the disk is full");
    struct entry *entry = find_free_entry();
    if (entry == NULL)
        return bug("create-129th-succeeds") ? 0 : refuse("the root directory is full");
    fill_entry(entry, filename, length);
    return 0;
}

static void free_chain(unsigned block)
{
    while (is_data_block(block)) {
        const unsigned next = next_block(block);
        if (next == EOC && bug("delete-keeps-last-block"))
            return;
        volume.fat[block] = 0;
        block = is_data_block(next) && bug("delete-assumes-contiguous") ? block + 1 : next;
    }
}

int fs_delete(const char *filename)
{
    int result;
    if (is_stub("delete", &result))
        return result;
    crash_if(filename == NULL);
    if (!volume.mounted && !bug("delete-needs-no-mount"))
        return refuse("not mounted");
    struct entry *file = find_file(filename);
    if (file == NULL) {
        refuse("no such file");
        if (bug("delete-exits"))
            exit(EXIT_FAILURE);
        return bug("delete-missing-succeeds") ? 0 : -1;
    }
    if (count_descriptors(bug("delete-refused-while-any-open") ? NULL : file) > 0 &&
        !bug("delete-allows-open-file"))
        return refuse("the file is open");
    crash_if(file->first == EOC && bug("delete-empty-file-crashes"));
    if (!bug("delete-keeps-blocks"))
        free_chain(file->first);
    /* Open: the whole entry is cleared. */
    memset(file, 0, sizeof *file);
    return 0;
}

int fs_ls(void)
{
    int result;
    if (is_stub("ls", &result))
        return result;
    if (!volume.mounted && !bug("ls-needs-no-mount"))
        return refuse("not mounted");
    puts(bug("misworded-ls") ? "FS LS:" : "FS Ls:");
    for (int i = 0; i < FS_FILE_MAX_COUNT - bug("ls-misses-last-entry"); i++) {
        const struct entry *file = &volume.root[i];
        if (file->name[0] == '\0' && bug("ls-stops-at-gap"))
            break;
        if (file->name[0] == '\0' || (file->size == 0 && bug("ls-skips-empty-files")))
            continue;
        const size_t first = file->first != EOC && bug("ls-shows-disk-block")
                                 ? disk_block(file->first)
                                 : file->first;
        printf("file: %.*s, size: %lu, data_blk: %zu%s\n", FS_FILENAME_LEN, file->name,
               (unsigned long)file->size, first, bug("ls-trailing-space") ? " " : "");
    }
    return 0;
}

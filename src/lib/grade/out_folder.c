#include "lib/grade/out_folder.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/hash.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/grade/file_role.h"
#include "lib/grade/scratch.h"
#include "lib/grade/text.h"
#include "lib/grade/tree.h"

/* After its heading, the record has a line for each file: FNV-1a hash, length and name. Later
 * releases must be able to read it. */
#define RECORD_FILE ".fslab-written"
#define RECORD_HEADING "fslab wrote these files, and may replace them while they are unchanged:"

enum { MOST_FILE_BYTES = 1 << 26 };

int file_set_add(struct file_set *files, const char *name, const char *suffix, const void *bytes,
                 size_t length)
{
    struct set_file file = {.is_absent = bytes == NULL};
    snprintf(file.name, sizeof file.name, "%s%s", name, suffix);
    if (bytes != NULL)
        output_bytes(&file.content, bytes, length);
    const int status = file.content.status != 0 ? file.content.status : ARRAY_PUSH(files, file);
    if (status != 0)
        output_close(&file.content);
    return status;
}

void file_set_free(struct file_set *files)
{
    for (size_t i = 0; i < files->count; i++)
        output_close(&files->items[i].content);
    free(files->items);
    *files = (struct file_set){0};
}

static int remove_file(const char *folder, const char *name)
{
    char *path = path_join(folder, name);
    const int status = path == NULL ? -ENOMEM : unlink(path) == 0 ? 0 : status_from_errno();
    free(path);
    return status == -ENOENT ? 0 : status;
}

/* ERR_NOT_OUR_FOLDER for a link, a folder or a huge file, since we write none. */
static int read_own_file(const char *folder, const char *name, struct output *content)
{
    char *path = path_join(folder, name);
    struct stat facts;
    int status = path == NULL ? -ENOMEM : lstat(path, &facts) == 0 ? 0 : status_from_errno();
    if (status == 0)
        status = S_ISREG(facts.st_mode) && facts.st_size <= MOST_FILE_BYTES
                     ? output_read_file(content, path, SIZE_MAX)
                     : -ERR_NOT_OUR_FOLDER;
    free(path);
    return status;
}

/* Fails if one of the files already exists. */
static int file_set_write(const struct file_set *files, const char *folder)
{
    int status = folder_make(folder);
    for (size_t i = 0; status == 0 && i < files->count; i++) {
        if (!files->items[i].is_absent)
            status = create_file(folder, files->items[i].name, files->items[i].content.bytes,
                                 files->items[i].content.length);
    }
    return status;
}

bool file_set_is_in(const struct file_set *files, const char *folder)
{
    bool same = true;
    for (size_t i = 0; same && i < files->count; i++) {
        const struct set_file *file = &files->items[i];
        struct output content = {0};
        const int status = read_own_file(folder, file->name, &content);
        same = file->is_absent ? status == -ENOENT
                               : status == 0 && same_bytes(&content, &file->content);
        output_close(&content);
    }
    return same;
}

static void write_record_line(struct output *out, const char *name, uint64_t hash, size_t length)
{
    output_format(out, "%016" PRIx64 " %zu %s\n", hash, length, name);
}

/* Writes the line for the file at `path`, if it is a regular file. */
static int describe_file(const char *path, const char *name, struct output *line)
{
    char chunk[1 << 16];
    struct stat facts;
    int64_t length;
    uint64_t hash = HASH_START;
    if (lstat(path, &facts) != 0)
        return status_from_errno();
    const int fd = open_left_file(path, &length);
    int status = fd >= 0 ? 0 : -ERR_NOT_OUR_FOLDER;
    for (size_t got = 1; status == 0 && got > 0;) {
        status = read_some(fd, chunk, sizeof chunk, &got);
        hash = hash_bytes(hash, chunk, status == 0 ? got : 0);
    }
    if (fd >= 0)
        close(fd);
    write_record_line(line, name, hash, (size_t)length);
    return first_failure(status, line->status);
}

static int check_recorded(const char *folder, const char *name, struct output *record)
{
    struct output line = {0};
    char *path = path_join(folder, name);
    int status = path != NULL ? describe_file(path, name, &line) : -ENOMEM;
    if (status == 0 && strstr(output_string(record), output_string(&line)) == NULL)
        status = -ERR_NOT_OUR_FOLDER;
    free(path);
    output_close(&line);
    return status;
}

/* Whether the folder can be written to, or made. */
static int check_writable(const char *folder)
{
    char *path = strdup(folder);
    if (path == NULL)
        return -ENOMEM;
    struct stat facts;
    char *slash = path;
    while (slash != NULL && lstat(path, &facts) != 0 && errno == ENOENT) {
        slash = strrchr(path, '/');
        if (slash != NULL)
            slash[slash == path] = '\0';
    }
    const int status = access(slash != NULL ? path : ".", W_OK) == 0 ? 0 : status_from_errno();
    free(path);
    return folder[0] != '\0' ? status : -ENOENT;
}

int out_folder_check(const char *folder, const struct file_set *files, char **obstacle)
{
    struct names names = {0};
    struct output record = {0};
    int status = check_writable(folder);
    if (status == 0 && (status = folder_list(folder, &names)) == -ENOENT)
        status = 0;
    const char *name = RECORD_FILE;
    const int recorded = status == 0 ? read_own_file(folder, name, &record) : -ENOENT;
    if (recorded != -ENOENT)
        status =
            recorded != 0 || begins_with(&record, RECORD_HEADING) ? recorded : -ERR_NOT_OUR_FOLDER;
    /* A folder without a record is the user's own, so no file at all may be in it. */
    for (size_t i = 0; status == 0 && recorded != 0 && i < names.count; i++) {
        name = names.items[i];
        status = file_role_of(name, NULL).role == ROLE_SYSTEM ? 0 : -ERR_NOT_OUR_FOLDER;
    }
    /* By our names, not the folder's, in case the file system ignores letter case. */
    for (size_t i = 0; status == 0 && recorded == 0 && i < files->count; i++) {
        name = files->items[i].name;
        status = check_recorded(folder, name, &record);
        status = status == -ENOENT ? 0 : status;
    }
    *obstacle = status == -ERR_NOT_OUR_FOLDER ? strdup(name) : NULL;
    output_close(&record);
    names_free(&names);
    return status == -ERR_NOT_OUR_FOLDER && *obstacle == NULL ? -ENOMEM : status;
}

bool out_folder_has_record(const char *folder)
{
    struct output record = {0};
    const int status = read_own_file(folder, RECORD_FILE, &record);
    output_close(&record);
    return status != -ENOENT;
}

/* In this order, every file that an interrupted run leaves is in the record. */
int out_folder_replace(const char *folder, const struct file_set *files)
{
    struct output record = {0};
    output_text(&record, RECORD_HEADING "\n");
    for (size_t i = 0; i < files->count; i++) {
        const struct output *content = &files->items[i].content;
        if (!files->items[i].is_absent)
            write_record_line(&record, files->items[i].name,
                              hash_bytes(HASH_START, content->bytes, content->length),
                              content->length);
    }
    int status = record.status != 0 ? record.status : folder_make(folder);
    for (size_t i = 0; status == 0 && i < files->count; i++)
        status = remove_file(folder, files->items[i].name);
    if (status == 0)
        status = remove_file(folder, RECORD_FILE);
    if (status == 0)
        status = create_file(folder, RECORD_FILE, record.bytes, record.length);
    output_close(&record);
    return status != 0 ? status : file_set_write(files, folder);
}

/* The record keeps the earlier lines too, so it is true both before and after the rename. */
int out_folder_adopt(const char *folder, const char *draft, const char *name)
{
    struct output line = {0};
    char *record = path_join(folder, RECORD_FILE);
    char *path = path_join(folder, name);
    const int fd = record != NULL && path != NULL
                       ? open(record, O_WRONLY | O_APPEND | O_NOFOLLOW | O_CLOEXEC)
                       : -1;
    int status = fd >= 0 ? describe_file(draft, name, &line) : status_from_errno();
    if (status == 0)
        status = write_all(fd, line.bytes, line.length);
    if (fd >= 0 && close(fd) != 0)
        status = first_failure(status, status_from_errno());
    if (status == 0 && rename(draft, path) != 0)
        status = status_from_errno();
    output_close(&line);
    free(record);
    free(path);
    return status;
}

/* Checks the files that one folder's record names, or removes them and the record. */
static int clear_one(const char *folder, bool removes, char **obstacle)
{
    struct names names = {0};
    struct output record = {0};
    if (read_own_file(folder, RECORD_FILE, &record) != 0 || !begins_with(&record, RECORD_HEADING))
        return output_close(&record);
    int status = folder_list(folder, &names);
    for (size_t i = 0; status == 0 && i < names.count; i++) {
        struct output ending = {0};
        output_format(&ending, " %s\n", names.items[i]);
        if (strstr(output_string(&record), output_string(&ending)) != NULL)
            status = removes ? remove_file(folder, names.items[i])
                             : check_recorded(folder, names.items[i], &record);
        if (status == -ERR_NOT_OUR_FOLDER &&
            (*obstacle = path_join(folder, names.items[i])) == NULL)
            status = -ENOMEM;
        status = first_failure(status, output_close(&ending));
    }
    names_free(&names);
    output_close(&record);
    return status == 0 && removes ? remove_file(folder, RECORD_FILE) : status;
}

static int add_folder(void *context, const struct tree_entry *entry)
{
    return S_ISDIR(entry->facts.st_mode) ? names_take(context, strdup(entry->path)) : 0;
}

int out_folder_clear(const char *folder, char **obstacle)
{
    struct names folders = {0};
    int status = names_take(&folders, strdup(folder));
    if (status == 0)
        status = tree_walk(folder, add_folder, &folders);
    for (size_t i = 0; status == 0 && i < folders.count; i++)
        status = clear_one(folders.items[i], false, obstacle);
    /* The deepest come first. rmdir leaves a folder that still holds a file of the user's. */
    for (size_t i = folders.count; status == 0 && i-- > 0;) {
        status = clear_one(folders.items[i], true, obstacle);
        if (i > 0)
            rmdir(folders.items[i]);
    }
    names_free(&folders);
    return status;
}

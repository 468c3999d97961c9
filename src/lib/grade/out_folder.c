#include "lib/grade/out_folder.h"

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

int file_set_write(const struct file_set *files, const char *folder)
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

static void write_record_line(struct output *out, const char *name, const struct output *content)
{
    output_format(out, "%016" PRIx64 " %zu %s\n",
                  hash_bytes(HASH_START, content->bytes, content->length), content->length, name);
}

static int check_recorded(const char *folder, const char *name, struct output *record)
{
    struct output content = {0};
    struct output line = {0};
    int status = read_own_file(folder, name, &content);
    write_record_line(&line, name, &content);
    if (status == 0 && strstr(output_string(record), output_string(&line)) == NULL)
        status = -ERR_NOT_OUR_FOLDER;
    output_close(&content);
    return first_failure(output_close(&line), status);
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
        if (!files->items[i].is_absent)
            write_record_line(&record, files->items[i].name, &files->items[i].content);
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

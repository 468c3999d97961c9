#include "lib/grade/placeholder.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "lib/base/array.h"
#include "lib/grade/text.h"

enum { HEAD_BYTES = 512 };

/* Git on Windows writes a link as a file that holds the target's path, with no newline. `*target`
 * stays as it is if the target does not exist. */
static bool is_flattened_link(const char *path, struct output *head, struct stat *target)
{
    if (head->length == 0 || head->length == HEAD_BYTES || holds_byte(head, '\n') ||
        holds_byte(head, '\0'))
        return false;
    const char *slash = strrchr(path, '/');
    struct output joined = {0};
    if (slash != NULL && !begins_with(head, "/"))
        output_bytes(&joined, path, (size_t)(slash + 1 - path));
    output_text(&joined, output_string(head));
    const bool exists = stat(output_string(&joined), target) == 0;
    output_close(&joined);
    return exists || begins_with(head, "../");
}

const char *placeholder_kind(const char *path)
{
    static const char flattened[] = "a symbolic link that was turned into a text file, as git on "
                                    "Windows does; copy the real file in its place";
    static const struct {
        const char *start, *kind;
    } kinds[] = {
        {"version https://git-lfs", "a Git LFS pointer, not the real file; run 'git lfs pull'"},
        {"/annex/objects/", "a git-annex pointer, not the real file; run 'git annex get'"},
        {"XSym\n", flattened},
        {"!<symlink>", flattened},
        {"IntxLNK", flattened},
        {"{\\rtf", "rich text (RTF); save it as plain text"},
        {"<!DOCTYPE html", "a web page, not the real file; download it again"},
        {"<!doctype html", "a web page, not the real file; download it again"},
    };
    struct output head = {0};
    struct stat target;
    const char *kind = NULL;
    if (output_read_file(&head, path, HEAD_BYTES) == 0) {
        kind = is_flattened_link(path, &head, &target) ? flattened : NULL;
        for (size_t i = 0; i < COUNT_OF(kinds); i++)
            kind = begins_with(&head, kinds[i].start) ? kinds[i].kind : kind;
    }
    output_close(&head);
    return kind;
}

bool is_flattened_folder_link(const char *path)
{
    struct output head = {0};
    struct stat target = {0};
    const bool is_link = output_read_file(&head, path, HEAD_BYTES) == 0 &&
                         is_flattened_link(path, &head, &target) && !S_ISREG(target.st_mode);
    output_close(&head);
    return is_link;
}

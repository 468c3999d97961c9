#include "lib/class/archive.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/base/escape.h"
#include "lib/base/folder.h"
#include "lib/base/layout.h"
#include "lib/base/status.h"
#include "lib/grade/scratch.h"
#include "lib/grade/text.h"
#include "lib/grade/tool.h"
#include "lib/grade/tree.h"

enum { QUOTED_LINES = 4, HEAD_BYTES = 512, MOST_WORDS = 4 };

/* The archive's path follows the words of each command. */
static const struct kind {
    const char *magic;
    size_t magic_at;
    const char *list[MOST_WORDS], *unpack[MOST_WORDS];
} kinds[] = {
    {"PK\003\004", 0, {"unzip", "-Z1"}, {"unzip", "-qqo"}},
    {"PK\005\006", 0, {"unzip", "-Z1"}, {"unzip", "-qqo"}},
    {"\037\213", 0, {"tar", "-tzf"}, {"tar", "--no-same-owner", "-xzf"}},
    {"BZh", 0, {"tar", "-tjf"}, {"tar", "--no-same-owner", "-xjf"}},
    {"\3757zXZ", 0, {"tar", "-tJf"}, {"tar", "--no-same-owner", "-xJf"}},
    {"ustar", 257, {"tar", "-tf"}, {"tar", "--no-same-owner", "-xf"}},
};

static const struct kind *kind_of(const char *path)
{
    struct output head = {0};
    const struct kind *found = NULL;
    output_read_file(&head, path, HEAD_BYTES);
    for (const struct kind *kind = kinds; found == NULL && kind < kinds + COUNT_OF(kinds); kind++) {
        const size_t length = strlen(kind->magic);
        if (head.length >= kind->magic_at + length &&
            memcmp(head.bytes + kind->magic_at, kind->magic, length) == 0)
            found = kind;
    }
    output_close(&head);
    return found;
}

bool is_archive(const char *path)
{
    return kind_of(path) != NULL;
}

size_t archive_ending_length(const char *name)
{
    static const char *const endings[] = {".tar.gz", ".tar.bz2", ".tar.xz", ".tgz",
                                          ".tar",    ".zip",     ".gz"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        const size_t length = strlen(endings[i]);
        if (strlen(name) > length && strcasecmp(name + strlen(name) - length, endings[i]) == 0)
            return length;
    }
    return 0;
}

int refuse_large_submission(struct runner *runner)
{
    output_format(&runner->cause,
                  "It is too large: the limits are %d MiB and %d files, unpacked.\n", MOST_TREE_MIB,
                  MOST_TREE_ENTRIES);
    return -ERR_NOT_BUILT;
}

static int run_on_archive(struct runner *runner, const char *const *command, const char *path,
                          struct tool_run *run)
{
    const char *words[MOST_WORDS + 1] = {0};
    size_t count = 0;
    for (; command[count] != NULL; count++)
        words[count] = command[count];
    words[count] = path;
    run->words = words;
    const int status = tool_run(runner, run);
    run->words = NULL;
    /* unzip does its work, but exits with 1, if it only has to warn of Windows' backslashes. */
    if (status != 0 || run->end == RUN_EXITED ||
        (run->end == RUN_EXITED_OTHERWISE &&
         holds_text(&run->printed, "appears to use backslashes")))
        return status;
    if (holds_text(&run->printed, ": Cannot exec: No such file"))
        return tool_is_missing(runner, "gzip, bzip2 or xz");
    if (run->end == RUN_FLOODED)
        return refuse_large_submission(runner);
    output_format(&runner->cause, "The archive is corrupt or empty.\n%s said:\n", command[0]);
    tool_quote(&run->printed, QUOTED_LINES, &runner->cause);
    output_indented(&runner->cause, "  ", run->ending.bytes, run->ending.length);
    return -ERR_NOT_BUILT;
}

int archive_list(struct runner *runner, const char *path, struct output *names)
{
    const struct kind *kind = kind_of(path);
    char *folder = folder_of(path);
    struct tool_run run = {.folder = folder};
    const int status = kind == NULL     ? -EINVAL
                       : folder == NULL ? -ENOMEM
                                        : run_on_archive(runner, kind->list, path, &run);
    output_bytes(names, output_string(&run.printed), run.printed.length);
    tool_run_free(&run);
    free(folder);
    return first_failure(status, names->status);
}

static bool leads_outside(const char *name, size_t length)
{
    for (size_t at = 0; at + 2 <= length; at++) {
        if (name[at] == '.' && name[at + 1] == '.' &&
            (at == 0 || strchr("/\\", name[at - 1]) != NULL) &&
            (at + 2 == length || strchr("/\\", name[at + 2]) != NULL))
            return true;
    }
    return name[0] == '/';
}

static int check_names(struct runner *runner, const char *path)
{
    struct output names = {0};
    int status = archive_list(runner, path, &names);
    for (struct line_cursor cursor = {.text = &names, .ignores_space = true};
         status == 0 && cursor_advance(&cursor);) {
        if (cursor.number > MOST_TREE_ENTRIES) {
            status = refuse_large_submission(runner);
        } else if (leads_outside(cursor.line, cursor.length)) {
            output_format(&runner->cause,
                          "The archive was refused: it would unpack '%s' outside its folder.\n",
                          escaped_bytes(cursor.line, cursor.length).text);
            status = -ERR_NOT_BUILT;
        }
    }
    output_close(&names);
    return status;
}

/* An archive may give its files any modes. */
static int make_readable(void *context, const struct tree_entry *entry)
{
    const mode_t mode = entry->facts.st_mode;
    const mode_t wanted = S_ISDIR(mode) || (mode & S_IXUSR) ? 0755 : 0644;
    if ((S_ISDIR(mode) || S_ISREG(mode)) && chmod(entry->path, wanted) != 0)
        return status_from_errno();
    return tree_size_add(context, entry, (uint64_t)MOST_TREE_MIB << 20);
}

/* tar runs confined, and so needs a copy that it may read. */
static int copy_upload(struct runner *runner, const char *path, unsigned number, char **copy)
{
    char name[32];
    char *folder;
    struct stat facts;
    snprintf(name, sizeof name, "upload-%u", number);
    int status = runner_make_folder(runner, name, &folder);
    if (status == 0 && stat(path, &facts) == 0 && facts.st_size >> 20 >= MOST_TREE_MIB)
        status = refuse_large_submission(runner);
    if (status == 0)
        status =
            (*copy = path_join(folder, "archive")) != NULL ? copy_file(path, *copy, 0644) : -ENOMEM;
    if (status == 0)
        status = confinement_hand_over(&runner->confinement, folder);
    free(folder);
    return status;
}

int archive_unpack(struct runner *runner, const char *path, unsigned number, char **folder)
{
    char name[32];
    char *copy = NULL;
    snprintf(name, sizeof name, "unpacked-%u", number);
    int status = runner_make_folder(runner, name, folder);
    struct tool_run run = {.folder = *folder};
    if (status == 0)
        status = confinement_hand_over(&runner->confinement, *folder);
    if (status == 0)
        status = copy_upload(runner, path, number, &copy);
    if (status == 0)
        status = check_names(runner, copy);
    const struct kind *kind = status == 0 ? kind_of(copy) : NULL;
    if (kind != NULL)
        status = run_on_archive(runner, kind->unpack, copy, &run);
    if (status == 0)
        status = chmod(*folder, 0755) == 0
                     ? tree_walk(*folder, make_readable, &(struct tree_size){0})
                     : status_from_errno();
    tool_run_free(&run);
    free(copy);
    return status == -EFBIG || status == -ENAMETOOLONG ? refuse_large_submission(runner) : status;
}

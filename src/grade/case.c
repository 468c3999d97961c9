#include "grade/case.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/status.h"

static bool ends_with(const char *text, const char *suffix)
{
    return strlen(text) > strlen(suffix) &&
           strcmp(text + strlen(text) - strlen(suffix), suffix) == 0;
}

/* 0 for stdout, 1 for stderr, else -1. */
static int stream_of(const char *file)
{
    static const char *const names[] = {"stdout", "stderr", "stdout_expected", "stderr_expected"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(file, names[i]) == 0)
            return (int)i % 2;
    }
    return -1;
}

size_t case_image_name_length(const char *file)
{
    const bool is_expectation = ends_with(file, "_result") || ends_with(file, "_expected");
    return is_expectation && stream_of(file) < 0 ? (size_t)(strrchr(file, '_') - file) : 0;
}

static bool is_script(const char *file)
{
    return (strncmp(file, "input", strlen("input")) == 0 || ends_with(file, "-input") ||
            strcmp(file, "cmd") == 0) &&
           case_image_name_length(file) == 0;
}

/* The course's own cases come in folders named for their year. */
static const struct edition *edition_in_path(const char *folder)
{
    const struct edition *edition = NULL;
    char *path = realpath(folder, NULL);
    for (char *slash; path != NULL && edition == NULL && (slash = strrchr(path, '/')) != NULL;
         *slash = '\0')
        edition = edition_find(slash + 1);
    free(path);
    return edition;
}

static const struct edition *edition_in_file(const char *path)
{
    struct output text = {0};
    const struct edition *edition = NULL;
    if (output_read_file(&text, path, strlen(editions[0].year)) == 0)
        edition = edition_find(output_string(&text));
    output_close(&text);
    return edition;
}

/* Notes what a file means for the case, or adds a folder to those yet to be searched. */
static int look_at(struct test_case *found, const char *name, bool *expects, struct names *pending)
{
    char *path = path_join(found->folder, name);
    struct stat facts;
    if (path == NULL || (lstat(path, &facts) == 0 && S_ISDIR(facts.st_mode)))
        return names_take(pending, path);
    if (stat(path, &facts) == 0 && S_ISREG(facts.st_mode)) {
        if (stream_of(name) >= 0)
            found->streams[stream_of(name)] = name;
        else if (found->script == NULL && is_script(name))
            found->script = name;
        else if (strcmp(name, EDITION_FILE) == 0)
            found->edition = edition_in_file(path);
        *expects |= stream_of(name) >= 0 || case_image_name_length(name) > 0;
    }
    free(path);
    return 0;
}

static void case_free(struct test_case *test_case)
{
    free(test_case->folder);
    names_free(&test_case->files);
}

int cases_find(struct cases *cases, const char *folder)
{
    struct names pending = {0};
    int status = names_take(&pending, strdup(folder));
    while (status == 0 && pending.count > 0) {
        struct test_case found = {.folder = pending.items[--pending.count]};
        const size_t first_child = pending.count;
        bool expects = false;
        status = folder_list(found.folder, &found.files);
        for (size_t i = 0; status == 0 && i < found.files.count; i++)
            status = look_at(&found, found.files.items[i], &expects, &pending);
        /* Reversed, so that they come off the stack in the order of their names. */
        for (size_t low = first_child, high = pending.count; low + 1 < high; low++, high--) {
            char *swapped = pending.items[low];
            pending.items[low] = pending.items[high - 1];
            pending.items[high - 1] = swapped;
        }

        const bool is_case = found.script != NULL && expects;
        if (is_case && found.edition == NULL)
            found.edition = edition_in_path(found.folder);
        if (status == 0 && is_case)
            status = ARRAY_PUSH(cases, found);
        else if (status == 0 && found.script != NULL)
            status = names_take(&cases->passed_over, strdup(found.folder));
        if (status != 0 || !is_case)
            case_free(&found);
    }
    names_free(&pending);
    return status;
}

void cases_free(struct cases *cases)
{
    for (size_t i = 0; i < cases->count; i++)
        case_free(&cases->items[i]);
    free(cases->items);
    names_free(&cases->passed_over);
    *cases = (struct cases){0};
}

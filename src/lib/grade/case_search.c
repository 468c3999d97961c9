/* Walks folders in search of cases, and keeps the list of them. */
#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/grade/case.h"
#include "lib/grade/placeholder.h"

struct pending_folder {
    char *path;
    bool in_case; /* a folder above it has a script */
};

struct folder_stack {
    struct pending_folder *items;
    size_t count, capacity;
};

/* Links are followed last, so that a folder with two names is found under its real one. */
struct search {
    const struct course *course;
    struct cases *cases;
    struct folder_stack folders, links;
    bool following_links;
    ARRAY(struct file_identity) visited;
};

void cases_report(struct cases *cases, struct names *list, const char *folder, const char *name,
                  const char *format, ...)
{
    struct output message = {0};
    char *path = name != NULL ? path_join(folder, name) : NULL;
    output_format(&message, "%s: %s", escaped(path != NULL ? path : folder).text,
                  list == &cases->warnings ? "warning: " : "");
    va_list arguments;
    va_start(arguments, format);
    output_vformat(&message, format, arguments);
    va_end(arguments);
    if (names_take(list, strdup(output_string(&message))) != 0 || message.status != 0)
        cases->status = -ENOMEM;
    output_close(&message);
    free(path);
}

static struct file_identity identity_of(const struct stat *facts)
{
    return (struct file_identity){facts->st_dev, facts->st_ino};
}

static bool is_among(const struct file_identity *files, size_t count, const struct stat *facts)
{
    for (size_t i = 0; i < count; i++) {
        if (files[i].device == facts->st_dev && files[i].inode == facts->st_ino)
            return true;
    }
    return false;
}

bool cases_hold_file(const struct cases *cases, const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && is_among(cases->inputs.items, cases->inputs.count, &facts);
}

static void add_folder(struct search *search, struct folder_stack *list, const char *path,
                       bool in_case)
{
    const struct pending_folder folder = {strdup(path), in_case};
    if (folder.path == NULL || ARRAY_PUSH(list, folder) != 0) {
        search->cases->status = -ENOMEM;
        free(folder.path);
    }
}

static void skip(struct cases *cases, const char *path, const char *reason)
{
    cases_report(cases, &cases->warnings, path, NULL, "skipped, since %s", reason);
}

static bool leads_upwards(const char *link, const char *folder)
{
    char *target = realpath(link, NULL);
    char *here = realpath(folder, NULL);
    const size_t length = target != NULL ? strlen(target) : 0;
    const bool is_above = target != NULL && here != NULL && strncmp(target, here, length) == 0 &&
                          (length == 1 || here[length] == '/' || here[length] == '\0');
    free(target);
    free(here);
    return is_above;
}

static void visit_entry(struct search *search, const char *folder, const char *name, bool in_case)
{
    struct cases *cases = search->cases;
    const enum role role = file_role_of(name, search->course->variant_file).role;
    if (role == ROLE_SYSTEM)
        return;
    struct stat facts;
    char *path = path_join(folder, name);
    const bool is_link = path != NULL && lstat(path, &facts) == 0 && S_ISLNK(facts.st_mode);
    if (path == NULL) {
        cases->status = -ENOMEM;
    } else if (stat(path, &facts) != 0) {
        if (!is_link)
            cases_report(cases, &cases->problems, path, NULL, "%s", strerror(errno));
        else if (role == ROLE_NONE)
            skip(cases, path, "it is a link to something that does not exist");
    } else if (S_ISDIR(facts.st_mode)) {
        if (is_link && leads_upwards(path, folder))
            skip(cases, path, "it is a link to a folder that it is in");
        else
            add_folder(search, is_link ? &search->links : &search->folders, path, in_case);
    } else if (in_case || role != ROLE_NONE) {
        if (ARRAY_PUSH(&cases->inputs, identity_of(&facts)) != 0)
            cases->status = -ENOMEM;
    } else if (S_ISREG(facts.st_mode) && is_flattened_folder_link(path)) {
        skip(cases, path, "it is a symbolic link that git has turned into a text file");
    }
    free(path);
}

static bool is_new_folder(struct search *search, const char *path)
{
    struct stat facts;
    if (stat(path, &facts) != 0)
        return true;
    if (search->following_links && is_among(search->visited.items, search->visited.count, &facts))
        return false;
    if (ARRAY_PUSH(&search->visited, identity_of(&facts)) != 0)
        search->cases->status = -ENOMEM;
    return true;
}

static void visit_folder(struct search *search, struct pending_folder folder)
{
    struct cases *cases = search->cases;
    struct test_case found = {
        .course = search->course, .folder = folder.path, .ignores_space = cases->ignores_space};
    bool is_case = false;
    if (is_new_folder(search, folder.path)) {
        const int status = folder_list(folder.path, &found.files);
        if (status != 0)
            cases_report(cases, &cases->problems, folder.path, NULL, "%s", status_text(status));
        else
            is_case = case_read(cases, &found, folder.in_case);
    }
    /* Backwards, so that folders come off the stack in the order of their names. */
    for (size_t i = found.files.count; i-- > 0;)
        visit_entry(search, folder.path, found.files.items[i],
                    folder.in_case || found.script != NULL);
    if (is_case)
        case_check_text(cases, &found);
    if (is_case && ARRAY_PUSH(cases, found) == 0)
        return;
    if (is_case)
        cases->status = -ENOMEM;
    case_free(&found);
}

int cases_find(struct cases *cases, const struct course *course, const char *folder)
{
    struct search search = {.cases = cases, .course = course};
    add_folder(&search, &search.folders, folder, false);
    while (search.folders.count > 0 || search.links.count > 0) {
        search.following_links |= search.folders.count == 0;
        struct folder_stack *list = search.folders.count > 0 ? &search.folders : &search.links;
        const struct pending_folder next = list->items[--list->count];
        if (cases->status == 0)
            visit_folder(&search, next);
        else
            free(next.path);
    }
    free(search.folders.items);
    free(search.links.items);
    free(search.visited.items);
    return cases->status;
}

void cases_free(struct cases *cases)
{
    for (size_t i = 0; i < cases->count; i++)
        case_free(&cases->items[i]);
    free(cases->items);
    names_free(&cases->problems);
    names_free(&cases->warnings);
    free(cases->inputs.items);
    *cases = (struct cases){0};
}

#include "lib/class/sources.h"

#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/class/archive.h"
#include "lib/class/survey.h"
#include "lib/grade/scratch.h"
#include "lib/grade/text.h"
#include "lib/grade/tree.h"

enum { MOST_ARCHIVES = 8, HEAD_BYTES = 8 };

static bool starts_with_any(const char *path, const char *const *magics)
{
    struct output head = {0};
    output_read_file(&head, path, HEAD_BYTES);
    while (*magics != NULL && !begins_with(&head, *magics))
        magics++;
    output_close(&head);
    return *magics != NULL;
}

bool is_compiled_file(const char *path)
{
    static const char *const magics[] = {
        "\177ELF", "!<arch>\n", "\xCF\xFA\xED\xFE", "\xCA\xFE\xBA\xBE", "MZ\x90", "gpch", NULL};
    return starts_with_any(path, magics);
}

bool is_built_file(const struct course *const *courses, const char *path)
{
    struct stat facts;
    /* It may be a program on PATH. */
    if (stat(path, &facts) != 0)
        return true;
    if (!S_ISREG(facts.st_mode))
        return !S_ISDIR(facts.st_mode);
    if (facts.st_size == 0 || is_archive(path))
        return false;
    const struct course *course = course_of_file(courses, path);
    return is_compiled_file(path) || (course->takes_file != NULL && course->takes_file(path)) ||
           starts_with_any(path, (const char *const[]){"#!", NULL}) ||
           ((facts.st_mode & S_IXUSR) && archive_ending_length(path) == 0);
}

/* The search goes on into archives, until one has a Makefile. */
struct search {
    struct runner *runner;
    const struct course *const *courses;
    struct names archives; /* those from `opened` on are still to be tried */
    size_t opened;
    bool has_files;
};

static int refuse(struct runner *runner, const char *reason)
{
    output_format(&runner->cause, "%s\n", reason);
    return -ERR_NOT_BUILT;
}

/* Of fs-sim.zip and fs-sim-old.zip, the shorter name is likelier to be the one that was meant. */
static int shorter_first(const void *one, const void *other)
{
    const char *first = *(char *const *)one;
    const char *second = *(char *const *)other;
    return strlen(first) != strlen(second) ? (strlen(first) < strlen(second) ? -1 : 1)
                                           : strcmp(first, second);
}

static int add_archives(struct search *search, struct names *found)
{
    int status = 0;
    if (found->count > 0)
        qsort(found->items, found->count, sizeof *found->items, shorter_first);
    for (size_t i = 0; status == 0 && i < found->count && search->archives.count < MOST_ARCHIVES;
         i++)
        status = names_take(&search->archives, strdup(found->items[i]));
    return status;
}

static int choose_makefile(struct sources *sources, const struct search *search,
                           const struct survey *survey)
{
    output_format(&sources->origin, "Built from %s", escaped(survey->makefile).text);
    if (search->opened > 0)
        output_format(&sources->origin, " in %s",
                      escaped(path_name(search->archives.items[search->opened - 1])).text);
    sources->has_rivals = survey->rival_makefiles > 0 || search->opened < search->archives.count;
    output_text(&sources->origin,
                sources->has_rivals ? ". Another Makefile or archive was not tried." : ".");
    sources->make_folder = folder_of(survey->makefile);
    return sources->make_folder != NULL ? sources->origin.status : -ENOMEM;
}

/* Sets `make_folder`, or else adds the archives in `top` to the search. */
static int look_in_top(struct sources *sources, struct search *search)
{
    struct survey survey = {.courses = search->courses};
    int status = survey_take(&survey, sources->top);
    sources->course = survey.course != NULL ? survey.course : sources->course;
    sources->has_readme |= survey.has_readme;
    search->has_files |= survey.has_files;
    if (survey.student_entries > 1 &&
        (survey.makefile == NULL || strchr(survey.makefile, '/') != NULL)) {
        output_text(&search->runner->cause,
                    "it holds the work of several students; unpack it if it is "
                    "an archive, and name each of them, as in 'download/*'");
        status = -EINVAL;
    } else if (status == -EFBIG) {
        status = refuse_large_submission(search->runner);
    } else if (status == 0 && survey.makefile != NULL &&
               (survey.has_code || survey.archives.count == 0)) {
        status = choose_makefile(sources, search, &survey);
    } else if (status == 0) {
        status = add_archives(search, &survey.archives);
    }
    survey_free(&survey);
    return status;
}

static int look_in_next_archive(struct sources *sources, struct search *search)
{
    struct runner *runner = search->runner;
    const char *path = search->archives.items[search->opened++];
    struct stat facts;
    free(sources->top);
    sources->top = NULL;
    if (stat(path, &facts) != 0 || access(path, R_OK) != 0)
        return status_from_errno();
    if (facts.st_size == 0)
        return refuse(runner, "It is an empty file.");
    if (!is_archive(path))
        return refuse(runner,
                      archive_ending_length(path) > 0
                          ? "The archive is corrupt: its content is not tar, gzip or zip."
                          : "It is only one file. fslab needs a folder or an archive with a "
                            "Makefile, or a built program.");
    const int status = archive_unpack(runner, path, (unsigned)search->opened, &sources->top);
    return status == 0 ? look_in_top(sources, search) : status;
}

int sources_find(struct sources *sources, struct runner *runner, const char *path,
                 const struct course *const *courses)
{
    struct search search = {.runner = runner, .courses = courses};
    struct stat facts;
    int status = stat(path, &facts) == 0 ? 0 : status_from_errno();
    if (status == 0 && S_ISDIR(facts.st_mode))
        status = (sources->top = realpath(path, NULL)) != NULL ? look_in_top(sources, &search)
                                                               : status_from_errno();
    else if (status == 0)
        status = names_take(&search.archives, strdup(path));
    while (sources->make_folder == NULL && search.opened < search.archives.count &&
           (status == 0 || status == -ERR_NOT_BUILT)) {
        output_close(&runner->cause);
        status = look_in_next_archive(sources, &search);
    }
    if (status == 0 && sources->make_folder == NULL)
        status = refuse(runner, search.has_files ? "It has no Makefile." : "It is empty.");
    names_free(&search.archives);
    return status;
}

struct copying {
    const struct recipe *recipe;
    const char *folder;
};

static bool is_stale(const struct recipe *recipe, const struct tree_entry *entry)
{
    const char *dot = strrchr(entry->name, '.');
    if (recipe->starter_program != NULL && strcmp(entry->name, recipe->starter_program) == 0)
        return false;
    /* A dependency file names the headers of the machine on which it was made. */
    return (dot != NULL &&
            (strcmp(dot, ".o") == 0 || strcmp(dot, ".d") == 0 || strcmp(dot, ".a") == 0)) ||
           (entry->facts.st_size == 0 && strcmp(entry->name, recipe->product) == 0) ||
           (recipe->archive != NULL && archive_ending_length(entry->name) > 0 &&
            strncmp(entry->name, recipe->archive, strlen(recipe->archive)) == 0) ||
           is_compiled_file(entry->path);
}

/* A link is copied as a link, so it gives the student nothing that confinement hides. */
static int copy_link(const char *from, const char *to)
{
    char target[4096];
    const ssize_t length = readlink(from, target, sizeof target - 1);
    target[length > 0 ? length : 0] = '\0';
    return length >= 0 && symlink(target, to) == 0 ? 0 : status_from_errno();
}

static int copy_kept_file(const struct tree_entry *entry, const char *to)
{
    const struct timeval long_ago[2] = {{OLD_ARCHIVE_TIME, 0}, {OLD_ARCHIVE_TIME, 0}};
    const int status = copy_file(entry->path, to, entry->facts.st_mode & S_IXUSR ? 0755 : 0644);
    return status == 0 && archive_ending_length(entry->name) > 0 && utimes(to, long_ago) != 0
               ? status_from_errno()
               : status;
}

static int copy_entry(void *context, const struct tree_entry *entry)
{
    const struct copying *copying = context;
    const mode_t mode = entry->facts.st_mode;
    if (is_clutter(entry->name))
        return TREE_SKIP_FOLDER;
    char *target = path_join(copying->folder, entry->relative);
    int status = target != NULL ? 0 : -ENOMEM;
    if (status == 0 && S_ISDIR(mode))
        status = mkdir(target, 0755) == 0 ? 0 : status_from_errno();
    else if (status == 0 && S_ISLNK(mode))
        status = copy_link(entry->path, target);
    else if (status == 0 && S_ISREG(mode) && !is_stale(copying->recipe, entry))
        status = copy_kept_file(entry, target);
    free(target);
    return status;
}

int sources_copy(const struct sources *sources, struct runner *runner, const char *folder)
{
    const int status =
        tree_walk(sources->top, copy_entry, &(struct copying){sources->course->recipe, folder});
    return status == -ENAMETOOLONG ? refuse_large_submission(runner) : status;
}

void sources_free(struct sources *sources)
{
    free(sources->top);
    free(sources->make_folder);
    output_close(&sources->origin);
}

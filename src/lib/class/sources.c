#include "lib/class/sources.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "lib/base/folder.h"
#include "lib/base/status.h"
#include "lib/class/archive.h"
#include "lib/grade/scratch.h"
#include "lib/grade/text.h"
#include "lib/grade/tree.h"

/* A course site may wrap the student's archive, which may hold the one that make wrote. */
enum { MOST_LEVELS = 3, HEAD_BYTES = 8 };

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

/* What a Mac, Windows or git leaves beside the student's own files. */
static bool is_clutter(const char *name)
{
    static const char *const names[] = {"__MACOSX", ".DS_Store", ".git", "Thumbs.db",
                                        "desktop.ini"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0)
            return true;
    }
    return strncmp(name, "._", 2) == 0;
}

/* What one walk through a submission finds. Of each kind it keeps the shallowest. */
struct survey {
    const struct course *const *courses;
    struct tree_size size;
    const struct course *course; /* that a name gives away */
    char *make_folder;
    char *course_make_folder; /* a Makefile's folder that has the name of a course's folder */
    char *archive;
    bool has_files, has_readme;
};

static const struct course *course_with_folder(const struct course *const *courses,
                                               const char *name)
{
    while (*courses != NULL &&
           ((*courses)->recipe->folder == NULL || strcmp((*courses)->recipe->folder, name) != 0))
        courses++;
    return *courses;
}

static int note_makefile(struct survey *survey, const struct tree_entry *entry)
{
    char *folder = folder_of(entry->relative);
    if (folder == NULL)
        return -ENOMEM;
    folder[strlen(folder) - (strchr(folder, '/') != NULL)] = '\0';
    char **place = course_with_folder(survey->courses, path_name(folder)) != NULL
                       ? &survey->course_make_folder
                       : &survey->make_folder;
    if (*place == NULL)
        *place = folder;
    else
        free(folder);
    return 0;
}

static int survey_entry(void *context, const struct tree_entry *entry)
{
    struct survey *survey = context;
    const char *name = entry->name;
    if (is_clutter(name))
        return TREE_SKIP_FOLDER;
    for (const struct course *const *course = survey->courses; *course != NULL; course++) {
        const struct recipe *recipe = (*course)->recipe;
        if (recipe->folder != NULL &&
            strcmp(name, S_ISDIR(entry->facts.st_mode) ? recipe->folder : recipe->product) == 0)
            survey->course = *course;
    }
    const int status = tree_size_add(&survey->size, entry, (uint64_t)MOST_TREE_MIB << 20);
    if (status != 0 || !S_ISREG(entry->facts.st_mode))
        return status;
    survey->has_files = true;
    survey->has_readme |=
        strncasecmp(name, "readme", strlen("readme")) == 0 && entry->facts.st_size > 0;
    if (strcmp(name, "Makefile") == 0 || strcmp(name, "makefile") == 0 ||
        strcmp(name, "GNUmakefile") == 0)
        return note_makefile(survey, entry);
    /* A report in Word's format is a zip file too, so here the name must agree. */
    if (survey->archive == NULL && archive_ending_length(name) > 0 &&
        (survey->archive = strdup(entry->path)) == NULL)
        return -ENOMEM;
    return 0;
}

static int refuse(struct runner *runner, const char *reason)
{
    output_format(&runner->cause, "%s\n", reason);
    return -ERR_NOT_BUILT;
}

/* Sets `make_folder`, or else gives an archive to look into, which the caller frees. */
static int survey_top(struct sources *sources, struct runner *runner,
                      const struct course *const *courses, char **archive)
{
    struct survey survey = {.courses = courses,
                            .course = course_with_folder(courses, path_name(sources->top))};
    const int status = tree_walk(sources->top, survey_entry, &survey);
    char **chosen =
        survey.course_make_folder != NULL ? &survey.course_make_folder : &survey.make_folder;
    sources->course = survey.course != NULL ? survey.course : sources->course;
    sources->has_readme |= survey.has_readme;
    sources->make_folder = *chosen;
    *chosen = NULL;
    *archive = survey.archive;
    free(survey.make_folder);
    if (status != 0 || sources->make_folder != NULL || *archive != NULL)
        return status == -EFBIG ? refuse_large_submission(runner) : status;
    return refuse(runner, survey.has_files ? "It has no Makefile." : "It is empty.");
}

static int unpack(struct sources *sources, struct runner *runner, const char *path, unsigned level)
{
    struct stat facts;
    free(sources->top);
    sources->top = NULL;
    if (stat(path, &facts) != 0 || access(path, R_OK) != 0)
        return status_from_errno();
    if (facts.st_size == 0)
        return refuse(runner, "It is an empty file.");
    if (level >= MOST_LEVELS)
        return refuse(runner, "It has no Makefile, only archives inside archives.");
    if (is_archive(path))
        return archive_unpack(runner, path, level, &sources->top);
    return refuse(runner, archive_ending_length(path) > 0
                              ? "The archive is corrupt: its content is not tar, gzip or zip."
                              : "It is not a folder, a tar or zip archive, or a built program.");
}

int sources_find(struct sources *sources, struct runner *runner, const char *path,
                 const struct course *const *courses)
{
    struct stat facts;
    int status = stat(path, &facts) == 0 ? 0 : status_from_errno();
    if (status == 0 && S_ISDIR(facts.st_mode))
        status = (sources->top = realpath(path, NULL)) != NULL ? 0 : status_from_errno();
    else if (status == 0)
        status = unpack(sources, runner, path, 0);
    for (unsigned level = 1; status == 0 && sources->make_folder == NULL; level++) {
        char *archive = NULL;
        status = survey_top(sources, runner, courses, &archive);
        if (status == 0 && sources->make_folder == NULL && archive != NULL)
            status = unpack(sources, runner, archive, level);
        free(archive);
    }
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
           archive_ending_length(entry->name) > 0 || is_compiled_file(entry->path);
}

/* A link is copied as a link, so it gives the student nothing that confinement hides. */
static int copy_link(const char *from, const char *to)
{
    char target[4096];
    const ssize_t length = readlink(from, target, sizeof target - 1);
    target[length > 0 ? length : 0] = '\0';
    return length >= 0 && symlink(target, to) == 0 ? 0 : status_from_errno();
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
        status = copy_file(entry->path, target, mode & S_IXUSR ? 0755 : 0644);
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
}

#include "lib/class/survey.h"

#include <stdlib.h>
#include <strings.h>

#include "lib/class/archive.h"
#include "lib/class/tables.h"
#include "lib/grade/scratch.h"

enum { MOST_MAKEFILE_BYTES = 1 << 20 };

/* The Makefile of the highest rank is built, and of those the shallowest. */
enum makefile_rank { ANY_MAKEFILE = 1, NAMES_PRODUCT, IN_COURSE_FOLDER };

static bool is_one_of(const char *text, const char *const *choices)
{
    while (text != NULL && *choices != NULL && strcmp(text, *choices) != 0)
        choices++;
    return text != NULL && *choices != NULL;
}

bool is_clutter(const char *name)
{
    static const char *const names[] = {"__MACOSX",  ".DS_Store",   ".git",
                                        "Thumbs.db", "desktop.ini", NULL};
    return is_one_of(name, names) || strncmp(name, "._", 2) == 0;
}

static const struct course *course_with_folder(const struct course *const *courses,
                                               const char *name)
{
    while (*courses != NULL &&
           ((*courses)->recipe->folder == NULL || strcmp((*courses)->recipe->folder, name) != 0))
        courses++;
    return *courses;
}

static bool has_word(const char *text, const char *word)
{
    static const char separators[] = " \t\r\n:=/";
    for (const char *at = text; (at = strstr(at, word)) != NULL; at++) {
        if ((at == text || strchr(separators, at[-1]) != NULL) &&
            strchr(separators, at[strlen(word)]) != NULL)
            return true;
    }
    return false;
}

/* The first course whose product the Makefile names, or NULL. */
static const struct course *course_of_makefile(const struct course *const *courses,
                                               const char *path)
{
    struct output text = {0};
    int64_t length;
    read_left_file(path, MOST_MAKEFILE_BYTES, &text, &length);
    while (*courses != NULL && !has_word(output_string(&text), (*courses)->recipe->product))
        courses++;
    output_close(&text);
    return *courses;
}

static int note_makefile(struct survey *survey, const struct tree_entry *entry)
{
    char *folder = strndup(entry->path, (size_t)(path_name(entry->path) - entry->path) - 1);
    if (folder == NULL)
        return -ENOMEM;
    const struct course *named = course_of_makefile(survey->courses, entry->path);
    const unsigned rank = course_with_folder(survey->courses, path_name(folder)) != NULL
                              ? IN_COURSE_FOLDER
                          : named != NULL ? NAMES_PRODUCT
                                          : ANY_MAKEFILE;
    free(folder);
    /* One beneath the top folder's Makefile is only a part of the same build. */
    if (rank <= survey->makefile_rank) {
        survey->rival_makefiles +=
            rank == survey->makefile_rank && strchr(survey->makefile, '/') != NULL;
        return 0;
    }
    free(survey->makefile);
    survey->makefile = strdup(entry->relative);
    survey->makefile_rank = rank;
    survey->rival_makefiles = 0;
    survey->course = survey->course != NULL ? survey->course : named;
    return survey->makefile != NULL ? 0 : -ENOMEM;
}

static int note_file(struct survey *survey, const struct tree_entry *entry)
{
    static const char *const makefiles[] = {"Makefile", "makefile", "GNUmakefile", NULL};
    static const char *const code[] = {".c", ".cc", ".cpp", ".cxx", NULL};
    /* These are zip files too. */
    static const char *const documents[] = {".docx", ".pptx", ".xlsx", ".odt", ".pages", NULL};
    const char *ending = strrchr(entry->name, '.');
    survey->has_files = true;
    survey->has_code |= is_one_of(ending, code);
    survey->has_readme |=
        strncasecmp(entry->name, "readme", strlen("readme")) == 0 && entry->facts.st_size > 0;
    if (is_one_of(entry->name, makefiles))
        return note_makefile(survey, entry);
    if (archive_ending_length(entry->name) > 0 ||
        (!is_one_of(ending, documents) && is_archive(entry->path)))
        return names_take(&survey->archives, strdup(entry->path));
    return 0;
}

static int note_entry(void *context, const struct tree_entry *entry)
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
    survey->student_entries +=
        strchr(entry->relative, '/') == NULL &&
        (has_canvas_name(name) || strstr(name, "_assignsubmission_") != NULL);
    const int status = tree_size_add(&survey->size, entry, (uint64_t)MOST_TREE_MIB << 20);
    return status == 0 && S_ISREG(entry->facts.st_mode) ? note_file(survey, entry) : status;
}

int survey_take(struct survey *survey, const char *top)
{
    survey->course = course_with_folder(survey->courses, path_name(top));
    return tree_walk(top, note_entry, survey);
}

void survey_free(struct survey *survey)
{
    free(survey->makefile);
    names_free(&survey->archives);
}

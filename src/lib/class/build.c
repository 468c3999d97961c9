#include "lib/class/build.h"

#include <ctype.h>
#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/folder.h"
#include "lib/base/layout.h"
#include "lib/base/status.h"
#include "lib/class/archive.h"
#include "lib/grade/scratch.h"
#include "lib/grade/text.h"
#include "lib/grade/tool.h"
#include "lib/grade/tree.h"

enum { QUOTED_LINES = 12 };

static const struct topic build_topic = {"build", 10};

enum build_check { MAIN_TARGET, NO_WARNINGS, COMPILE, CLEAN, COMPRESS, README };

/* Those from COMPILE on apply only to a recipe that `has_all_targets`. */
static const struct {
    const char *name, *rule;
} checks[] = {
    {MAIN_TARGET_CHECK,
     "The submission has a Makefile, whose main target builds what the handout asks for."},
    {"build/no-warnings", "The code compiles without a warning under -Wall."},
    {"build/compile", "'make compile' compiles the code into object files."},
    {"build/clean", "'make clean' removes the object files and the program."},
    {"build/compress", "'make compress' makes an archive that has no object file and no program."},
    {"build/readme", "The submission has a readme, such as readme.md."},
};

static const char *const compilers[] = {"cc", "gcc", "clang", "c++", "g++", "clang++"};

/* It takes its own folder off the front of PATH, and so finds the real compiler. */
static const char compiler_script[] = "#!/bin/sh\n"
                                      "for word do\n"
                                      "    shift\n"
                                      "    case $word in\n"
                                      "    -W[alp],* | -Wno-error*) ;;\n"
                                      "    -W* | -w | -pedantic* | -fdiagnostics-*) continue ;;\n"
                                      "    esac\n"
                                      "    set -- \"$@\" \"$word\"\n"
                                      "done\n"
                                      "PATH=${PATH#*:}\n"
                                      "exec \"${0##*/}\" -Wall \"$@\"\n";

int build_add_marks(const struct recipe *recipe, bool has_sources, struct marks *marks)
{
    int status = marks_add_topic(marks, &build_topic);
    for (size_t i = 0; status == 0 && i < (recipe->has_all_targets ? COUNT_OF(checks) : COMPILE);
         i++)
        status = marks_add(marks, checks[i].name, checks[i].rule, has_sources);
    return status;
}

/* Returns the place for the explanation. */
static struct output *fail_check(const struct build *build, enum build_check check)
{
    struct mark *mark = marks_find(build->marks, checks[check].name);
    mark->outcome = MARK_FAILED;
    return &mark->explanation;
}

static int write_compiler_scripts(struct build *build)
{
    int status = runner_make_folder(build->runner, "compilers", &build->compilers);
    for (size_t i = 0; status == 0 && i < COUNT_OF(compilers); i++) {
        char *path = path_join(build->compilers, compilers[i]);
        status =
            create_file(build->compilers, compilers[i], compiler_script, strlen(compiler_script));
        if (status == 0 && (path == NULL || chmod(path, 0755) != 0))
            status = status_from_errno();
        free(path);
    }
    return status;
}

static bool is_build_tool(const char *name)
{
    static const char *const tools[] = {"cc",      "gcc", "c++", "g++", "clang",
                                        "clang++", "ar",  "tar", "zip"};
    /* A version may follow, as in gcc-9. */
    for (size_t i = 0; i < COUNT_OF(tools); i++) {
        if (strncmp(name, tools[i], strlen(tools[i])) == 0 &&
            strchr("-", name[strlen(tools[i])]) != NULL)
            return true;
    }
    return false;
}

/* A tool that this machine lacks is not the student's fault. make or the shell has then said
 * "NAME: not found", or the like. */
static int check_tools(struct runner *runner, struct tool_run *failed)
{
    static const char *const complaints[] = {": No such file or directory\n", ": not found\n",
                                             ": command not found\n", ": Command not found\n"};
    const char *text = output_string(&failed->printed);
    int status = 0;
    for (size_t i = 0; status == 0 && i < COUNT_OF(complaints) && strstr(text, "Error 127") != NULL;
         i++) {
        const char *end = strstr(text, complaints[i]);
        const char *start = end;
        while (start != NULL && start > text && strchr(" /\n", start[-1]) == NULL)
            start--;
        const struct escaped name =
            escaped_bytes(start != NULL ? start : "", (size_t)(end - start));
        struct tool_run run = {(const char *const[]){name.text, "--version", NULL},
                               .folder = failed->folder};
        status = is_build_tool(name.text) ? tool_run(runner, &run) : 0;
        tool_run_free(&run);
    }
    return status;
}

/* A compiler gives a line and a column. make's and the linker's own warnings have no column. */
static bool is_compiler_warning(const char *line, size_t length)
{
    static const char marker[] = ": warning: ";
    size_t at = 0;
    while (at + strlen(marker) <= length && memcmp(line + at, marker, strlen(marker)) != 0)
        at++;
    if (at + strlen(marker) > length)
        return false;
    for (unsigned numbers = 0; numbers < 2; numbers++, at--) {
        const size_t end = at;
        while (at > 0 && isdigit((unsigned char)line[at - 1]))
            at--;
        if (at == end || at == 0 || line[at - 1] != ':')
            return false;
    }
    return true;
}

static void collect_warnings(const struct output *printed, struct output *warnings)
{
    for (struct line_cursor cursor = {.text = printed}; cursor_advance(&cursor);) {
        if (is_compiler_warning(cursor.line, cursor.length))
            output_bytes(warnings, cursor.line, cursor.length);
    }
}

/* Runs `make TARGET`, or `make` if the target is NULL. If make fails, writes why into `failure`. */
static int run_make(struct build *build, const char *target, struct output *failure)
{
    /* The folder is the whole copy, because a Makefile may write beside its own folder. */
    struct tool_run run = {
        (const char *const[]){"make", build->rebuilds_all ? "-sB" : "-s", "--no-print-directory",
                              "-C", build->folder, target, NULL},
        .folder = build->top, .pwd = build->folder, .first_on_path = build->compilers};
    int status = tool_run(build->runner, &run);
    collect_warnings(&run.printed, &build->warnings);
    if (status == 0 && run.end != RUN_EXITED) {
        status = check_tools(build->runner, &run);
        output_format(failure, "'make%s%s' failed%s", target != NULL ? " " : "",
                      target != NULL ? target : "", run.ending.length > 0 ? ": " : ".\n");
        output_text(failure, output_string(&run.ending));
        tool_quote_errors(&run.printed, QUOTED_LINES, failure);
    }
    tool_run_free(&run);
    return first_failure(status, first_failure(failure->status, build->warnings.status));
}

/* The build may have left a link to one of our own files, also in place of a folder. */
static bool has_product(const struct build *build)
{
    struct stat facts;
    char *real = realpath(build->product, NULL);
    const bool is_there = real != NULL && path_is_inside(real, build->top) &&
                          stat(real, &facts) == 0 && S_ISREG(facts.st_mode);
    free(real);
    return is_there;
}

static bool is_object_name(const char *name, size_t length)
{
    return length > 2 && memcmp(name + length - 2, ".o", 2) == 0;
}

/* Looks for the shallowest object file, or archive, in the copy. */
struct search {
    bool wants_archive;
    char *path;
};

static int search_entry(void *context, const struct tree_entry *entry)
{
    struct search *search = context;
    const bool is_wanted =
        S_ISREG(entry->facts.st_mode) &&
        (search->wants_archive
             ? archive_ending_length(entry->name) > 0 &&
                   entry->facts.st_mtime != OLD_ARCHIVE_TIME && is_archive(entry->path)
             : is_object_name(entry->name, strlen(entry->name)));
    if (!is_wanted)
        return 0;
    return (search->path = strdup(entry->path)) != NULL ? TREE_STOP : -ENOMEM;
}

/* What the build has made unreadable is not found. The caller frees `*path`. */
static int find_file(const struct build *build, bool wants_archive, char **path)
{
    struct search search = {wants_archive, NULL};
    const int status = tree_walk(build->top, search_entry, &search);
    *path = search.path;
    return status == -ENOMEM ? status : 0;
}

/* Fails the check if `failure` says anything, and closes it. */
static int finish_check(const struct build *build, enum build_check check, struct output *failure)
{
    if (failure->length > 0)
        output_bytes(fail_check(build, check), failure->bytes, failure->length);
    return output_close(failure);
}

static int judge_compile(struct build *build)
{
    struct output failure = {0};
    char *object = NULL;
    int status = run_make(build, "compile", &failure);
    if (status == 0)
        status = find_file(build, false, &object);
    if (failure.length == 0 && object == NULL)
        output_text(&failure, "'make compile' made no file whose name ends with .o.\n");
    free(object);
    return first_failure(status, finish_check(build, COMPILE, &failure));
}

/* If the main target is missing, a plain `make` may still build the product. */
static int judge_main_target(struct build *build)
{
    const struct recipe *recipe = build->recipe;
    struct output failure = {0};
    struct output second_failure = {0};
    int status = run_make(build, recipe->main_target, &failure);
    if (failure.length == 0 && !has_product(build))
        output_format(&failure, "make did not build a file called '%s'.\n", recipe->product);
    if (status == 0 && !has_product(build))
        status =
            run_make(build, recipe->main_target != NULL ? NULL : recipe->product, &second_failure);
    if (status == 0 && !has_product(build)) {
        const bool lacks_target =
            holds_text(&failure, "No rule to make") && second_failure.length > 0;
        output_format(&build->runner->cause, "It does not build.\n%s",
                      output_string(lacks_target ? &second_failure : &failure));
        status = -ERR_NOT_BUILT;
    }
    output_close(&second_failure);
    failure.length = status == 0 ? failure.length : 0;
    return first_failure(status, finish_check(build, MAIN_TARGET, &failure));
}

static int prepare_copy(struct build *build, const struct sources *sources)
{
    char *parent;
    int status = runner_make_folder(build->runner, "sources", &parent);
    /* It keeps its name, which the Makefile may use, as in `tar -C .. NAME`. */
    const char *name = path_name(sources->top);
    build->top = parent;
    char *copy = status == 0 ? path_join(parent, name[0] != '\0' ? name : "top") : NULL;
    build->folder = copy != NULL ? path_join(copy, sources->make_folder) : NULL;
    /* `make_folder` ends with a slash, or is a dot. $(PWD) has neither. */
    if (build->folder != NULL)
        *strrchr(build->folder, '/') = '\0';
    build->product =
        build->folder != NULL ? path_join(build->folder, build->recipe->product) : NULL;
    if (status == 0)
        status = build->product != NULL ? folder_make(copy) : -ENOMEM;
    if (status == 0)
        status = sources_copy(sources, build->runner, copy);
    free(copy);
    return status == 0 ? confinement_hand_over(&build->runner->confinement, build->top) : status;
}

int build_product(struct build *build, const struct sources *sources)
{
    const bool has_all_targets = build->recipe->has_all_targets;
    int status = first_failure(prepare_copy(build, sources), write_compiler_scripts(build));
    build->rebuilds_all = status == 0 && has_product(build);
    /* The main target only has to link, so the objects come first. */
    if (status == 0 && has_all_targets)
        status = judge_compile(build);
    if (status == 0)
        status = judge_main_target(build);
    if (status == 0 && build->warnings.length > 0) {
        struct output *out = fail_check(build, NO_WARNINGS);
        output_text(out, "The compiler said:\n");
        tool_quote(&build->warnings, QUOTED_LINES, out);
    }
    if (status == 0 && has_all_targets && !sources->has_readme)
        output_text(fail_check(build, README),
                    "No file's name starts with 'readme', or that file is empty.\n");
    return status;
}

static void find_packed_binary(const struct build *build, const struct output *names,
                               struct output *failure)
{
    const char *product = build->recipe->product;
    for (struct line_cursor cursor = {.text = names, .ignores_space = true};
         failure->length == 0 && cursor_advance(&cursor);) {
        const struct escaped name = escaped_bytes(cursor.line, cursor.length);
        if (is_object_name(cursor.line, cursor.length) ||
            (strcmp(path_name(name.text), product) == 0 && is_compiled_file(build->product)))
            output_format(failure, "The archive holds '%s'.\n", name.text);
    }
}

static int judge_compress(struct build *build)
{
    struct output failure = {0};
    struct output names = {0};
    char *archive = NULL;
    int status = run_make(build, "compress", &failure);
    if (status == 0 && failure.length == 0)
        status = find_file(build, true, &archive);
    if (status == 0 && archive != NULL)
        status = archive_list(build->runner, archive, &names);
    if (status == -ERR_NOT_BUILT || (failure.length == 0 && archive == NULL)) {
        output_text(&failure, "'make compress' made no tar or zip archive that can be read.\n");
        output_close(&build->runner->cause);
        status = status == -ERR_NOT_BUILT ? 0 : status;
    }
    find_packed_binary(build, &names, &failure);
    output_close(&names);
    free(archive);
    return first_failure(status, finish_check(build, COMPRESS, &failure));
}

static int judge_clean(struct build *build)
{
    struct output failure = {0};
    char *object = NULL;
    int status = run_make(build, "clean", &failure);
    if (status == 0)
        status = find_file(build, false, &object);
    if (failure.length == 0 &&
        (object != NULL || (has_product(build) && is_compiled_file(build->product))))
        output_format(&failure, "'make clean' left the file '%s'.\n",
                      escaped(path_name(object != NULL ? object : build->product)).text);
    free(object);
    return first_failure(status, finish_check(build, CLEAN, &failure));
}

int build_judge_other_targets(struct build *build)
{
    if (!build->recipe->has_all_targets)
        return 0;
    struct output ignored = {0};
    int status = judge_compress(build);
    /* `make compress` often cleans too, and `make clean` must have something to remove. */
    if (status == 0 && !has_product(build))
        status = run_make(build, "compile", &ignored);
    if (status == 0 && !has_product(build))
        status = run_make(build, build->recipe->main_target, &ignored);
    output_close(&ignored);
    return status == 0 ? judge_clean(build) : status;
}

void build_free(struct build *build)
{
    free(build->top);
    free(build->folder);
    free(build->product);
    free(build->compilers);
    output_close(&build->warnings);
}

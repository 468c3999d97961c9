#include "ecs150/grading/link.h"

#include <ctype.h>
#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/folder.h"
#include "lib/base/layout.h"
#include "lib/base/status.h"
#include "lib/grade/placeholder.h"
#include "lib/grade/scratch.h"
#include "lib/grade/text.h"
#include "lib/grade/tool.h"

#define ARCHIVE_MAGIC "!<arch>\n"

enum { MOST_LIBRARY_BYTES = 64 << 20, QUOTED_LINES = 6, NAMES_WIDTH = 88 };

/* A library that was compiled with one of these options mentions the word, and must be linked with
 * the option too. */
static const struct {
    const char *word, *option;
} runtimes[] = {{"__asan_init", "-fsanitize=address"},
                {"__ubsan_handle", "-fsanitize=undefined"},
                {"__gcov_", "--coverage"},
                {"__gxx_personality", "-lstdc++"}};

bool is_library(const char *path)
{
    struct output head = {0};
    const size_t length = strlen(path);
    const bool is_archive = output_read_file(&head, path, strlen(ARCHIVE_MAGIC)) == 0 &&
                            begins_with(&head, ARCHIVE_MAGIC);
    output_close(&head);
    return is_archive || (length > 2 && strcmp(path + length - 2, ".a") == 0);
}

/* Returns how many it added. */
static size_t add_link_options(const struct output *library, const char **words)
{
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(runtimes); i++) {
        if (holds_text(library, runtimes[i].word))
            words[count++] = runtimes[i].option;
    }
    return count;
}

void write_link_options(const char *library, struct output *out)
{
    const char *options[COUNT_OF(runtimes)];
    struct output bytes = {0};
    output_read_file(&bytes, library, MOST_LIBRARY_BYTES);
    for (size_t i = 0, count = add_link_options(&bytes, options); i < count; i++)
        output_format(out, " %s", options[i]);
    output_close(&bytes);
}

/* Lists each name that follows the words with which GNU ld, lld or Apple's ld report it. */
static void list_missing_names(const char *printed, struct output *names)
{
    static const char *const leads[] = {"undefined reference to `", "undefined reference to '",
                                        "undefined symbol: ", "\n  \"_"};
    for (size_t i = 0; i < COUNT_OF(leads); i++) {
        for (const char *at = printed; (at = strstr(at, leads[i])) != NULL;) {
            at += strlen(leads[i]);
            size_t length = 0;
            while (isalnum((unsigned char)at[length]) || at[length] == '_')
                length++;
            struct output item = {0};
            output_format(&item, " %.*s,", (int)length, at);
            if (length > 0 && strstr(output_string(names), output_string(&item)) == NULL)
                output_text(names, output_string(&item));
            output_close(&item);
        }
    }
}

/* Only a missing or doubled name is surely the student's fault. */
static int explain_link_failure(struct output *printed, struct output *cause)
{
    struct output missing = {0};
    const char *text = output_string(printed);
    list_missing_names(text, &missing);
    const bool is_students_fault = missing.length > 0 ||
                                   strstr(text, "multiple definition") != NULL ||
                                   strstr(text, "duplicate symbol") != NULL;
    if (missing.length > 0) {
        missing.bytes[missing.length - 1] = '.';
        output_text(cause, "The library does not link. It does not define:\n");
        output_wrapped(cause, "  ", output_string(&missing) + 1, NAMES_WIDTH);
    } else {
        output_text(cause, is_students_fault
                               ? "The library does not link. It defines a name twice.\n"
                               : "cc cannot link it; build it again on this machine.\n");
    }
    if (strstr(output_string(&missing), " block_") != NULL)
        output_text(cause,
                    "The block_* functions are in disk.c, so put disk.o into libfs.a too.\n");
    output_text(cause, "The linker said:\n");
    tool_quote(printed, QUOTED_LINES, cause);
    output_close(&missing);
    return is_students_fault ? -ERR_NOT_BUILT : -ENOEXEC;
}

static int compile_driver(struct runner *runner, const char *folder)
{
    const char *source = (const char *)ecs150_driver_source;
    struct tool_run run = {(const char *const[]){"cc", "-c", "driver.c", NULL}, .folder = folder};
    int status = create_file(folder, "driver.c", source, strlen(source));
    if (status == 0)
        status = confinement_hand_over(&runner->confinement, folder);
    if (status == 0)
        status = tool_run(runner, &run);
    if (status == 0 && run.end != RUN_EXITED) {
        output_text(&runner->cause, "this machine's cc cannot compile fslab's driver. It said:\n");
        tool_quote(&run.printed, QUOTED_LINES, &runner->cause);
        status = -ERR_NO_TOOL;
    }
    tool_run_free(&run);
    return status;
}

static int link_in(struct runner *runner, const char *folder, const struct output *library)
{
    enum { FIXED_WORDS = 5 };
    const char *words[FIXED_WORDS + COUNT_OF(runtimes) + 1] = {"cc", "-o", "driver", "driver.o",
                                                               "libfs.a"};
    add_link_options(library, words + FIXED_WORDS);
    struct tool_run run = {.words = words, .folder = folder};
    int status = create_file(folder, "libfs.a", library->bytes, library->length);
    if (status == 0)
        status = compile_driver(runner, folder);
    if (status == 0)
        status = tool_run(runner, &run);
    if (status == 0 && run.end != RUN_EXITED)
        status = explain_link_failure(&run.printed, &runner->cause);
    tool_run_free(&run);
    return status;
}

static int read_library(struct runner *runner, struct output *bytes)
{
    const int status = output_read_file(bytes, runner->submitted, MOST_LIBRARY_BYTES);
    if (status != 0 || begins_with(bytes, ARCHIVE_MAGIC))
        return status;
    const char *placeholder = placeholder_kind(runner->submitted);
    if (placeholder != NULL)
        output_format(&runner->cause, "it is %s", placeholder);
    else
        output_text(&runner->cause,
                    "it is not a static library; give the libfs.a that make builds");
    return -ENOEXEC;
}

int link_driver(struct runner *runner, const char *library)
{
    runner->submitted = realpath(library, NULL);
    if (runner->submitted == NULL)
        return status_from_errno();
    struct output bytes = {0};
    char *folder = NULL;
    int status = read_library(runner, &bytes);
    if (status == 0)
        status = runner_make_folder(runner, "link", &folder);
    if (status == 0 && (runner->program = path_join(folder, "driver")) == NULL)
        status = -ENOMEM;
    if (status == 0)
        status = link_in(runner, folder, &bytes);
    output_close(&bytes);
    free(folder);
    return status;
}

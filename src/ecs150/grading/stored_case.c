#include "ecs150/grading/stored_case.h"

#include <stdlib.h>

#include "ecs150/driver/transcript.h"
#include "ecs150/format/ecs150.h"
#include "ecs150/grading/compare.h"
#include "lib/base/escape.h"
#include "lib/grade/placeholder.h"
#include "lib/volume/image.h"

/* Returns the number of the first line that is not a call, or 0. Lists the disks that it mounts. */
static size_t read_script(const struct test_case *test_case, struct names *disks, int *status)
{
    struct text script = {0};
    size_t wrong_line = 0;
    *status = case_read_text(test_case, test_case->script, &script);
    for (struct line_cursor cursor = {.text = &script.clean};
         *status == 0 && wrong_line == 0 && cursor_advance(&cursor);) {
        struct library_call call;
        const size_t length = cursor.length - (cursor.line[cursor.length - 1] == '\n');
        char *line = strndup(cursor.line, length);
        if (line == NULL)
            *status = -ENOMEM;
        else if (length > 0 && (strlen(line) != length || !call_parse(line, &call)))
            wrong_line = cursor.number;
        else if (length > 0 && call.function == CALL_MOUNT)
            *status = names_take(disks, strdup(call.name));
        free(line);
    }
    text_free(&script);
    return wrong_line;
}

bool is_library_case(const struct test_case *test_case)
{
    struct names disks = {0};
    int status;
    const bool is_ours = read_script(test_case, &disks, &status) == 0 && disks.count > 0;
    names_free(&disks);
    return is_ours && status == 0;
}

static bool is_clean_image(const char *path)
{
    struct disk *disk = NULL;
    struct image image = {0};
    struct report findings = {.count_only = true};
    const bool is_clean = disk_open(path, (struct disk_options){.access = DISK_READ}, &disk) == 0 &&
                          image_attach_as(&image, disk, &ecs150_format) == 0 &&
                          image.volume->ops->check(image.volume, &findings) == 0 &&
                          report_count(&findings, SEVERITY_LEAK) == 0;
    report_free(&findings);
    image_close(&image);
    return is_clean;
}

static void check_image(struct cases *cases, const struct test_case *test_case, const char *name)
{
    char *path = path_join(test_case->folder, name);
    const char *placeholder = path != NULL ? placeholder_kind(path) : NULL;
    if (path == NULL)
        cases->status = -ENOMEM;
    else if (placeholder != NULL)
        cases_report(cases, &cases->problems, test_case->folder, name, "it is %s", placeholder);
    else if (!is_clean_image(path))
        cases_report(cases, &cases->problems, test_case->folder, name,
                     "the case needs a clean ECS 150 image here, but this is missing or damaged");
    free(path);
}

/* A disk that the transcript expects to be refused may be missing or damaged on purpose. */
static bool expects_mount(const char *transcript, const char *disk)
{
    struct output line = {0};
    output_format(&line, "fs_mount(\"%s\")" SAYS_RETURNED "0", disk);
    const bool expects = strstr(transcript, output_string(&line)) != NULL;
    output_close(&line);
    return expects;
}

static void check_case(struct cases *cases, struct test_case *test_case)
{
    struct names disks = {0};
    struct text transcript = {0};
    int status;
    const size_t wrong_line = read_script(test_case, &disks, &status);
    const size_t problems_before = cases->problems.count;
    cases->status = first_failure(cases->status, status == -ENOMEM ? status : 0);
    if (wrong_line != 0)
        cases_report(
            cases, &cases->problems, test_case->folder, test_case->script,
            "line %zu is not a call to an ECS 150 library; is this case for another course?",
            wrong_line);
    if (wrong_line == 0 && test_case->streams[1] != NULL)
        cases_report(cases, &cases->warnings, test_case->folder, test_case->streams[1],
                     "a correct library may print anything on stderr, and so fail this case");
    if (test_case->streams[0] != NULL)
        case_read_text(test_case, test_case->streams[0], &transcript);
    for (size_t i = 0; cases->problems.count == problems_before && i < disks.count; i++) {
        if (expects_mount(output_string(&transcript.clean), disks.items[i]))
            check_image(cases, test_case, disks.items[i]);
    }
    for (size_t i = 0; wrong_line == 0 && i < test_case->images.count; i++)
        check_image(cases, test_case, test_case->images.items[i].file);
    text_free(&transcript);
    names_free(&disks);
}

int check_library_cases(struct cases *cases)
{
    for (size_t i = 0; cases->status == 0 && i < cases->count; i++)
        check_case(cases, &cases->items[i]);
    return cases->status;
}

void name_wrong_call(const struct test_case *test_case, int stream, const struct output *expected,
                     size_t offset, struct output *out)
{
    (void)test_case;
    const char *line = expected->bytes + offset;
    size_t length = 0;
    while (offset + length < expected->length && line[length] != ')' && line[length] != '\n')
        length++;
    if (stream == 0 && offset + length < expected->length && line[length] == ')')
        output_format(out, "  the call: %s\n", escaped_bytes(line, length + 1).text);
}

int judge_library_image(struct disk *expected, const char *folder, const char *name,
                        struct output *out)
{
    unsigned aspect;
    return image_differs(ON_DISK, expected, folder, name, out, &aspect);
}

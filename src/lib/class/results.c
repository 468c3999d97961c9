#include "lib/class/results.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/class/archive.h"
#include "lib/class/page.h"
#include "lib/class/tables.h"
#include "lib/grade/out_folder.h"

enum { MOST_NAME_BYTES = 200 };
enum { MARKS_FILE, CANVAS_FILE, PAGE_FILE };
static const char *const class_files[] = {"marks.csv", "canvas.csv", "index.html"};

int results_start(const char *folder, char **obstacle)
{
    struct file_set files = {0};
    int status = 0;
    *obstacle = NULL;
    for (size_t i = 0; status == 0 && i < COUNT_OF(class_files); i++)
        status = file_set_add(&files, class_files[i], "", NULL, 0);
    if (status == 0)
        status = out_folder_check(folder, &files, obstacle);
    if (status == 0 && out_folder_has_record(folder))
        status = out_folder_clear(folder, obstacle);
    if (status == 0)
        status = out_folder_replace(folder, &files);
    file_set_free(&files);
    return status;
}

/* The name is one part of a path, is neither hidden nor an option, and ends where a character does.
 */
static void write_folder_name(const char *name, struct output *out)
{
    size_t length = strlen(name) - archive_ending_length(name);
    while (length > MOST_NAME_BYTES || ((uint8_t)name[length] & 0xC0) == 0x80)
        length--;
    for (size_t i = 0; i < length; i++)
        output_char(out, (char)(strchr(i == 0 ? "/\\.-" : "/\\", name[i]) != NULL ? '_' : name[i]));
    for (size_t i = 0; i < COUNT_OF(class_files); i++)
        output_text(out, strcasecmp(name, class_files[i]) == 0 ? "_" : "");
}

int results_make_student_folder(const char *folder, const char *name, char **path)
{
    int status = -EEXIST;
    *path = NULL;
    for (unsigned number = 1; status == -EEXIST; number++) {
        struct output text = {0};
        output_format(&text, "%s/", folder);
        write_folder_name(name, &text);
        if (number > 1)
            output_format(&text, "-%u", number);
        status = mkdir(output_string(&text), 0777) == 0 ? 0 : status_from_errno();
        if (status == 0 && (*path = strdup(output_string(&text))) == NULL)
            status = -ENOMEM;
        status = first_failure(output_close(&text), status);
    }
    return status;
}

static int save_case(const char *path, const char *check, const struct scenario *scenario)
{
    char *folder = path_join(path, check);
    if (folder == NULL)
        return -ENOMEM;
    char *slash = strchr(folder + strlen(folder) - strlen(check), '/');
    if (slash != NULL)
        *slash = '-';
    const int status = scenario_save(scenario, folder);
    free(folder);
    return status;
}

int results_write_student(const char *path, const struct submission *submission, const char *name)
{
    const struct grader *grader = &submission->grader;
    struct output feedback = {0};
    struct file_set files = {0};
    submission_write_text(submission, name, (struct report_style){.verbose = true}, &feedback);
    int status =
        file_set_add(&files, "feedback.txt", "", output_string(&feedback), feedback.length);
    if (status == 0)
        status = out_folder_replace(path, &files);
    for (size_t i = 0; status == 0 && i < submission->marks.checks.count; i++) {
        const struct mark *mark = &submission->marks.checks.items[i];
        const struct check_result *result = grader_result(grader, mark->check);
        if (mark->outcome == MARK_FAILED && result != NULL &&
            marks_cost(&submission->marks, mark) > 0)
            status = save_case(path, mark->check, &result->trial.scenario);
    }
    if (status == 0 && submission->memory_scenario.course != NULL)
        status = save_case(path, "memory", &submission->memory_scenario);
    file_set_free(&files);
    return first_failure(status, output_close(&feedback));
}

bool results_are_for_canvas(const struct roster *roster)
{
    size_t count = 0;
    for (size_t i = 0; i < roster->count; i++)
        count += has_canvas_name(roster->paths[i]);
    return 2 * count >= roster->count;
}

static int write_class_file(const char *folder, const char *name, const struct roster *roster,
                            int (*write)(const struct roster *roster, struct output *out))
{
    char *draft = path_join(folder, ".fslab-draft");
    const int fd = draft != NULL
                       ? open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666)
                       : -1;
    int status = fd >= 0 ? 0 : status_from_errno();
    if (fd >= 0) {
        struct output out = output_to_file(fd);
        status = write(roster, &out);
        status = first_failure(status, output_close(&out));
        status = close(fd) == 0 ? status : first_failure(status, status_from_errno());
    }
    if (status == 0)
        status = out_folder_adopt(folder, draft, name);
    if (status != 0 && fd >= 0)
        unlink(draft);
    free(draft);
    return status;
}

int results_write_tables(const char *folder, const struct roster *roster)
{
    const int status = write_class_file(folder, class_files[MARKS_FILE], roster, write_marks_table);
    return status == 0 && results_are_for_canvas(roster)
               ? write_class_file(folder, class_files[CANVAS_FILE], roster, write_canvas_table)
               : status;
}

int results_write_page(const char *folder, const struct roster *roster)
{
    return write_class_file(folder, class_files[PAGE_FILE], roster, page_write);
}

#include "ecs150/grading/case_files.h"

#include <stdlib.h>

#include "ecs150/grading/link.h"
#include "ecs150/grading/records.h"
#include "ecs150/grading/reference.h"
#include "lib/base/status.h"
#include "lib/grade/text.h"

#define COPY_SUFFIX ".run"

static const char main_start[] =
    "/* Makes one case's calls on your library, and stops at the first wrong result. In this "
    "folder:\n"
    " *\n"
    " *     cc -g -o main main.c PATH/TO/libfs.a && gdb ./main\n"
    " */\n"
    "#include \"helpers.h\"\n"
    "\n"
    "int main(void)\n"
    "{\n"
    "    start();\n";

static void write_expectation(const struct reference *reference, const struct step *step,
                              const struct record *record, FILE *out)
{
    struct library_call call = step->call;
    const size_t disk =
        call.function == CALL_MOUNT ? scenario_disk_named(call.name) : SCENARIO_DISKS;
    if (disk < SCENARIO_DISKS && reference->after.disks[disk] != NULL)
        snprintf(call.name, sizeof call.name, "%s" COPY_SUFFIX, scenario_disk_name(disk).text);
    fputs(record->printed.length > 0 ? "    EXPECT_PRINTING(" : "    EXPECT(", out);
    call_write(&call, out);
    if (record->is_descriptor)
        fputs(", A_DESCRIPTOR", out);
    else
        fprintf(out, ", %d", step->result);
    struct line_cursor cursor = {.text = &record->printed};
    while (cursor_advance(&cursor)) {
        fputs(cursor.number == 1 ? ",\n        " : "\n        ", out);
        call_write_string(cursor.line, cursor.length, out);
    }
    fputs(");\n", out);
    if (call.function == CALL_READ)
        fprintf(out, "    EXPECT_BUFFER(%zu, %zu);\n", record->read.length, call.number);
    if (call.function == CALL_CLOSE && call.fd_kind != FD_NUMBER && step->result == 0)
        fprintf(out, "    closed(fd[%d]);\n", call.fd);
}

static void write_main(const struct reference *reference, const struct records *records, FILE *out)
{
    fputs(main_start, out);
    for (size_t i = 0; i < SCENARIO_DISKS; i++) {
        const struct disk_name name = scenario_disk_name(i);
        if (reference->after.disks[i] != NULL)
            fprintf(out, "    copy_disk(\"%s\", \"%s" COPY_SUFFIX "\");\n", name.text, name.text);
    }
    fputc('\n', out);
    for (size_t i = 0; i < records->count; i++)
        write_expectation(reference, &reference->steps.items[i], &records->items[i], out);
    for (size_t i = 0; reference_shows_disks(reference) && i < SCENARIO_DISKS; i++) {
        const struct disk_name name = scenario_disk_name(i);
        if (reference->after.disks[i] != NULL)
            fprintf(out, "    EXPECT_DISK(\"%s" COPY_SUFFIX "\", \"%s_expected\");\n", name.text,
                    name.text);
    }
    fputs("\n    return finish();\n}\n", out);
}

static int add_main(const struct reference *reference, const struct records *records,
                    struct file_set *files)
{
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    if (out == NULL)
        return -ENOMEM;
    write_main(reference, records, out);
    const bool has_failed = ferror(out);
    const int status =
        fclose(out) != 0 || has_failed ? -ENOMEM : file_set_add(files, "main.c", "", text, length);
    free(text);
    return status;
}

static int add_program(const struct reference *reference, const char *transcript,
                       struct file_set *files)
{
    const char *helpers = (const char *)ecs150_helpers_source;
    struct records records = {0};
    struct output reads = {0};
    int status = records_parse(&records, transcript);
    for (size_t i = 0; i < records.count; i++)
        output_bytes(&reads, output_string(&records.items[i].read), records.items[i].read.length);
    if (status == 0)
        status = add_main(reference, &records, files);
    if (status == 0)
        status = file_set_add(files, "helpers.h", "", helpers, strlen(helpers));
    if (status == 0)
        status = file_set_add(files, "reads.bin", "", output_string(&reads), reads.length);
    records_free(&records);
    return first_failure(status, output_close(&reads));
}

int add_library_case_files(const struct scenario *scenario, struct file_set *files)
{
    const struct scenario no_disks = {0};
    struct reference reference;
    int status = reference_run(&reference, scenario, scenario->lines.count);
    const char *transcript = reference.text != NULL ? reference.text : "";
    if (status == 0)
        status = scenario_add_disk_files(
            reference_shows_disks(&reference) ? &reference.after : &no_disks, "_expected", files);
    if (status == 0)
        status = file_set_add(files, "stdout", "_expected", transcript, strlen(transcript));
    /* stderr is an open point. Another course's case may have left this file in the folder. */
    if (status == 0)
        status = file_set_add(files, "stderr", "_expected", NULL, 0);
    if (status == 0)
        status = add_program(&reference, transcript, files);
    reference_free(&reference);
    return status;
}

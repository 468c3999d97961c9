#include "ecs150/grading/judge.h"

#include "ecs150/grading/compare.h"
#include "ecs150/grading/records.h"
#include "ecs150/grading/reference.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/grade/mismatch.h"
#include "lib/grade/text.h"

/* Far more than any scenario's transcript. */
enum { MOST_STREAM_BYTES = 1 << 24, SHOWN_BYTES = 160 };

static void write_result(const char *label, const struct record *record, struct output *out)
{
    if (record->is_descriptor)
        output_format(out, "%s%s\n", label,
                      record->was_already_open ? SAYS_OPEN_DESCRIPTOR : SAYS_DESCRIPTOR);
    else
        output_format(out, "%s%ld\n", label, record->result);
}

static bool result_differs(enum function function, unsigned aspects, const struct record *expected,
                           const struct record *got)
{
    const bool is_count = function == CALL_STAT || function == CALL_READ || function == CALL_WRITE;
    if (got->was_already_open || (expected->result < 0) != (got->result < 0))
        return true;
    return expected->result != got->result && (is_count || (aspects & subject_bit(function)));
}

/* Returns the aspect that differs, or 0, as the functions of compare.h do. */
static unsigned call_differs(enum function function, unsigned aspects, struct record *expected,
                             struct record *got, struct output *out)
{
    if ((aspects & ON_GUARDS) && got->changed_outside > 0) {
        output_format(out, "overran its buffer: it changed %ld bytes outside it.\n",
                      got->changed_outside);
        return ON_GUARDS;
    }
    if ((aspects & ON_RESULTS) && result_differs(function, aspects, expected, got)) {
        output_text(out, "returned the wrong value:\n");
        write_result("  expected: ", expected, out);
        write_result("  got:      ", got, out);
        return ON_RESULTS;
    }
    if ((aspects & ON_READS) && got->read.length == expected->read.length &&
        !same_bytes(&expected->read, &got->read)) {
        size_t first = 0;
        while (expected->read.bytes[first] == got->read.bytes[first])
            first++;
        output_format(out, "read wrong data, first at buffer[%zu]:\n", first);
        write_data_mismatch(expected->read.bytes, got->read.bytes, got->read.length, out);
        return ON_READS;
    }
    if (expected->printed.length > 0)
        return printed_differs(function, aspects, &expected->printed, &got->printed, out);
    if (!(aspects & ON_SILENCE) || !(aspects & subject_bit(function)) || got->printed.length == 0)
        return 0;
    struct line_cursor first_line = {.text = &got->printed};
    cursor_advance(&first_line);
    output_text(out, "printed text on stdout:\n");
    mismatch_write(out, NULL, 0, first_line.line, first_line.length);
    return ON_SILENCE;
}

/* A sanitizer's verdict, or else the last line, which may be that of assert or perror. */
static void quote_stderr(const struct output *errors, struct output *out)
{
    struct line_cursor chosen = {0};
    for (struct line_cursor cursor = {.text = errors, .ignores_space = true};
         cursor_advance(&cursor);) {
        if (chosen.line == NULL || strncmp(chosen.line, "SUMMARY: ", strlen("SUMMARY: ")) != 0)
            chosen = cursor;
    }
    if (chosen.line != NULL)
        output_format(
            out, "On stderr it said: %s\n",
            escaped_bytes(chosen.line, chosen.length < SHOWN_BYTES ? chosen.length : SHOWN_BYTES)
                .text);
}

static unsigned explain_no_return(const struct trial *trial, const struct output *errors,
                                  struct output *out)
{
    output_text(out, "did not return: ");
    if (holds_text(errors, "Sanitizer: "))
        output_text(out, "a sanitizer found an error, and stopped the program.\n");
    else if (trial->outcome == PASSED)
        output_text(out, "it ended the program, as exit does.\n");
    else
        output_bytes(out, trial->ending.bytes, trial->ending.length);
    quote_stderr(errors, out);
    return ON_RETURNING;
}

/* Returns whether all calls were made, and none is wrong. */
static bool compare_calls(struct trial *trial, const struct reference *reference,
                          struct records *expected, struct records *got,
                          const struct output *errors)
{
    struct mismatch *mismatch = &trial->mismatch;
    for (size_t i = 0; i < expected->count; i++) {
        const enum function function = reference->steps.items[i].call.function;
        struct record *ours = &expected->items[i];
        output_format(&mismatch->text, "Call %zu, %s, ", i + 1, output_string(&ours->call));
        mismatch->aspect = i < got->count ? call_differs(function, trial->aspects, ours,
                                                         &got->items[i], &mismatch->text)
                                          : explain_no_return(trial, errors, &mismatch->text);
        if (mismatch->aspect == ON_RESULTS) {
            mismatch->expected_kind = ours->result < 0 ? CALL_FAILED : CALL_SUCCEEDED;
            mismatch->got_kind = got->items[i].result < 0 ? CALL_FAILED : CALL_SUCCEEDED;
        }
        if (mismatch->aspect != 0) {
            trial->notes = (unsigned)i + 1;
            trial->site = site_of(function);
            /* What happens after the first wrong call proves nothing. */
            trial->outcome = mismatch->aspect == ON_RETURNING ? trial->outcome : PASSED;
            return false;
        }
        mismatch->text.length = 0;
    }
    return true;
}

static int compare_disks(struct trial *trial, const struct reference *reference, const char *folder)
{
    const struct scenario *after = &reference->after;
    int status = 0;
    for (size_t i = 0; status == 0 && trial->mismatch.aspect == 0 && i < SCENARIO_DISKS; i++) {
        struct disk *expected;
        if (after->disks[i] == NULL)
            continue;
        status = disk_open_bytes(after->disks[i], after->disk_lengths[i], &expected);
        if (status == 0)
            status = image_differs(trial->aspects, expected, folder, scenario_disk_name(i).text,
                                   &trial->mismatch.text, &trial->mismatch.aspect);
    }
    return status;
}

int judge_calls(struct trial *trial, const struct launch *launch)
{
    struct reference reference;
    struct records expected = {0};
    struct records got = {0};
    struct output streams[2] = {0};
    int64_t length;
    int status = reference_run(&reference, &trial->scenario, trial->scenario.lines.count);
    for (size_t i = 0; status == 0 && i < COUNT_OF(streams); i++)
        status = read_left_file(launch->stream_paths[i], MOST_STREAM_BYTES, &streams[i], &length);
    if (status == 0)
        status =
            first_failure(records_parse(&expected, reference.text != NULL ? reference.text : ""),
                          records_parse(&got, output_string(&streams[0])));
    if (status == 0 && streams[0].length == 0 && begins_with(&streams[1], DRIVER_FAILED))
        status = -EIO;
    if (status == 0 && compare_calls(trial, &reference, &expected, &got, &streams[1]) &&
        (trial->aspects & ON_DISK) && reference_shows_disks(&reference))
        status = compare_disks(trial, &reference, launch->folder);
    records_free(&expected);
    records_free(&got);
    output_close(&streams[0]);
    output_close(&streams[1]);
    reference_free(&reference);
    return status;
}

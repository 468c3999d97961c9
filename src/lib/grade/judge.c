#include "lib/grade/judge.h"

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/grade/mismatch.h"
#include "lib/inspect/diff.h"
#include "lib/volume/image.h"

enum {
    EXTRA_BYTES = 160, /* read beyond the expected length: enough to show the start of a line */
    MOST_IMAGE_LINES = 10
};

const char *outcome_name(enum outcome outcome)
{
    static const char *const names[] = {"passed", "wrong", "hung", "crashed", "flooded", "forked"};
    return names[outcome];
}

/* Moves both cursors to the first lines that differ. Returns false if there are none. */
static bool seek_mismatch(struct line_cursor *expected, struct line_cursor *got)
{
    do {
        cursor_advance(expected);
        cursor_advance(got);
        if (!cursors_have_same_line(expected, got))
            return true;
    } while (expected->line != NULL);
    return false;
}

static bool texts_match(const struct output *expected, const struct output *got, bool ignores_space)
{
    return !seek_mismatch(&(struct line_cursor){.text = expected, .ignores_space = ignores_space},
                          &(struct line_cursor){.text = got, .ignores_space = ignores_space});
}

static bool differs_at_carriage_return(const struct line_cursor *expected,
                                       const struct line_cursor *got)
{
    for (size_t i = 0; got->line != NULL && i < got->length; i++) {
        if (expected->line == NULL || i == expected->length || expected->line[i] != got->line[i])
            return got->line[i] == '\r';
    }
    return false;
}

static const char *stream_name(int stream)
{
    return stream == 0 ? "stdout" : "stderr";
}

static void explain_stream(const struct test_case *test_case, int stream,
                           const struct output *expected_text, const struct output *got_text,
                           struct output *out)
{
    struct line_cursor expected = {.text = expected_text,
                                   .ignores_space = test_case->ignores_space};
    struct line_cursor got = {.text = got_text, .ignores_space = test_case->ignores_space};
    seek_mismatch(&expected, &got);
    const size_t got_number = got.number + (got.line == NULL);
    output_format(out, "%s differs at line %zu", stream_name(stream), got_number);
    if (expected.line != NULL && expected.number != got_number)
        output_format(out, " (line %zu of the expected file)", expected.number);
    output_char(out, '\n');
    mismatch_write(out, expected.line, expected.length, got.line, got.length);
    if (differs_at_carriage_return(&expected, &got))
        output_text(out,
                    "  the program printed a carriage return (CR); end lines with \\n alone\n");
    if (expected.line != NULL)
        test_case->course->name_script_line(test_case, stream, expected_text,
                                            (size_t)(expected.line - expected_text->bytes), out);
}

static int compare_stream(const struct test_case *test_case, const struct launch *launch,
                          int stream, struct verdict *verdict)
{
    const bool ignores_space = test_case->ignores_space;
    struct text expected = {0};
    struct output got = {0};
    int status = case_read_text(test_case, test_case->streams[stream], &expected);
    /* Any amount of blank space may come before a wrong line, so then everything must be read. */
    const size_t limit =
        (size_t)(ignores_space ? launch->most_bytes
                               : max_u64(expected.raw.length, expected.clean.length) + EXTRA_BYTES);
    /* If the program removed the file with its output, it counts as having printed nothing. */
    if (status == 0 && output_read_file(&got, launch->stream_paths[stream], limit) == -ENOMEM)
        status = -ENOMEM;
    if (status == 0 && !texts_match(&expected.clean, &got, ignores_space)) {
        if (texts_match(&expected.raw, &got, ignores_space))
            verdict->needed_raw_text = true;
        else
            explain_stream(test_case, stream, &expected.clean, &got, &verdict->explanation);
    }
    if (status == 0 && got.length >= limit && verdict->explanation.length == 0)
        output_format(&verdict->explanation, "%s is too long to compare\n", stream_name(stream));
    text_free(&expected);
    output_close(&got);
    return status;
}

struct image_report {
    const char *name;
    struct output *out;
    unsigned count;
};

static void add_difference(void *context, struct difference difference)
{
    struct image_report *report = context;
    if (++report->count <= MOST_IMAGE_LINES)
        output_format(report->out, "%s, %s: %s\n", escaped(report->name).text, difference.subject,
                      difference.mismatch);
}

static int open_disk(const char *folder, const char *name, struct disk **disk)
{
    char *path = path_join(folder, name);
    const int status =
        path != NULL ? disk_open(path, (struct disk_options){.access = DISK_READ}, disk) : -ENOMEM;
    free(path);
    return status;
}

static int open_image(struct image *image, const struct format *format, const char *folder,
                      const char *name)
{
    struct disk *disk = NULL;
    const int status = open_disk(folder, name, &disk);
    return status == 0 ? image_attach_as(image, disk, format) : status;
}

int judge_image(const struct format *format, struct disk *expected_disk, const char *folder,
                const char *name, struct output *out)
{
    struct image expected = {0};
    struct image got = {0};
    struct image_report report = {name, out, 0};
    int status = image_attach_as(&expected, expected_disk, format);
    const int opened = status == 0 ? open_image(&got, format, folder, name) : 0;
    if (opened == -ENOMEM)
        status = opened;
    else if (opened != 0)
        output_format(out, "%s cannot be read: %s\n", escaped(name).text, status_text(opened));
    else if (status == 0)
        status = diff_volumes(expected.volume, got.volume,
                              (struct diff_listener){add_difference, &report});
    if (report.count > MOST_IMAGE_LINES)
        output_format(out, "%s has %u more differences\n", escaped(name).text,
                      report.count - MOST_IMAGE_LINES);
    image_close(&expected);
    image_close(&got);
    return status;
}

static int compare_image(const struct test_case *test_case, const struct launch *launch,
                         struct expected_image wanted, struct output *out)
{
    struct disk *expected = NULL;
    const int status = open_disk(test_case->folder, wanted.file, &expected);
    if (status != 0)
        return status;
    if (test_case->course->judge_image != NULL)
        return test_case->course->judge_image(expected, launch->folder, wanted.image, out);
    return judge_image(test_case->course->format, expected, launch->folder, wanted.image, out);
}

enum outcome outcome_of_end(const struct launch *launch, int end, struct output *out)
{
    if (end == RUN_TIMED_OUT)
        output_format(out, "it timed out, and was stopped after %g %s\n", launch->timeout,
                      launch->timeout == 1 ? "second" : "seconds");
    else if (end == RUN_FLOODED)
        output_format(out, "it wrote too much output, and was stopped at %" PRIu64 " MiB\n",
                      launch->most_bytes >> 20);
    else if (end == RUN_KEPT_FORKING)
        output_format(out, "it kept forking, and was stopped with more than %u processes\n",
                      launch_most_processes(launch));
    else if (end == RUN_OUT_OF_MEMORY)
        output_format(out, "it used too much memory, and was stopped at %u MiB\n",
                      launch_most_mib(launch));
    else if (end == RUN_LEFT_CHILDREN)
        output_text(out, "it forked and left processes running, which were stopped\n");
    else if (!run_has_exited(end))
        output_format(out, "it crashed with signal %d (%s)\n", end - RUN_SIGNALLED,
                      strsignal(end - RUN_SIGNALLED));
    return run_has_exited(end)                                ? PASSED
           : end == RUN_TIMED_OUT                             ? HUNG
           : end == RUN_FLOODED                               ? FLOODED
           : end >= RUN_SIGNALLED || end == RUN_OUT_OF_MEMORY ? CRASHED
                                                              : FORKED;
}

int judge(const struct test_case *test_case, const struct launch *launch, int end,
          struct verdict *verdict)
{
    struct output *out = &verdict->explanation;
    verdict->outcome = outcome_of_end(launch, end, out);
    int status = 0;
    for (int stream = 0; status == 0 && stream < 2; stream++) {
        if (test_case->streams[stream] != NULL)
            status = compare_stream(test_case, launch, stream, verdict);
    }
    const size_t length_before_images = out->length;
    /* The images are compared only if the program ran to its end. */
    for (size_t i = 0; status == 0 && verdict->outcome == PASSED && i < test_case->images.count;
         i++)
        status = compare_image(test_case, launch, test_case->images.items[i], out);
    verdict->image_text_length = out->length - length_before_images;
    if (verdict->outcome == PASSED && out->length > 0)
        verdict->outcome = WRONG;
    return first_failure(status, out->status);
}

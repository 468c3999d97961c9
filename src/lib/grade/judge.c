#include "lib/grade/judge.h"

#include <inttypes.h>
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/inspect/diff.h"
#include "lib/volume/image.h"

enum { SHOWN_BYTES = 160, MOST_IMAGE_LINES = 10 };

const char *outcome_name(enum outcome outcome)
{
    static const char *const names[] = {"passed", "wrong", "hung", "crashed", "flooded", "forked"};
    return names[outcome];
}

static void show_line(const char *label, const struct output *text, size_t start,
                      struct output *out)
{
    if (start >= text->length) {
        output_format(out, "  %s nothing more\n", label);
        return;
    }
    const char *end = memchr(text->bytes + start, '\n', text->length - start);
    const size_t length = end != NULL ? (size_t)(end - text->bytes) - start : text->length - start;
    output_format(out, "  %s \"%s\"%s\n", label,
                  escaped_bytes(text->bytes + start, (size_t)min_u64(length, SHOWN_BYTES)).text,
                  length > SHOWN_BYTES ? "..."
                  : end == NULL        ? " with no newline"
                                       : "");
}

static void explain_stream(const struct test_case *test_case, int stream,
                           const struct output *expected, const struct output *got,
                           struct output *out)
{
    size_t same = 0;
    size_t line_start = 0;
    size_t line = 1;
    for (;
         same < expected->length && same < got->length && expected->bytes[same] == got->bytes[same];
         same++) {
        line += expected->bytes[same] == '\n';
        line_start = expected->bytes[same] == '\n' ? same + 1 : line_start;
    }
    output_format(out, "%s differs at line %zu\n", stream == 0 ? "stdout" : "stderr", line);
    show_line("expected:", expected, line_start, out);
    show_line("got:     ", got, line_start, out);
    if (same < got->length && got->bytes[same] == '\r')
        output_text(out,
                    "  the program printed a carriage return (CR); end lines with \\n alone\n");
    if (line_start < expected->length)
        test_case->course->name_script_line(test_case, stream, expected, line_start, out);
}

static int compare_stream(const struct test_case *test_case, const struct launch *launch,
                          int stream, struct verdict *verdict)
{
    struct text expected = {0};
    struct output got = {0};
    int status = case_read_text(test_case, test_case->streams[stream], &expected);
    const size_t enough =
        (size_t)max_u64(expected.raw.length, expected.clean.length) + SHOWN_BYTES + 1;
    /* If the program removed the file that holds its output, it counts as having printed nothing.
     */
    if (status == 0 && output_read_file(&got, launch->stream_paths[stream], enough) == -ENOMEM)
        status = -ENOMEM;
    if (status == 0 && !same_bytes(&got, &expected.clean)) {
        if (same_bytes(&got, &expected.raw))
            verdict->needed_raw_text = true;
        else
            explain_stream(test_case, stream, &expected.clean, &got, &verdict->explanation);
    }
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

static int open_image(struct image *image, const struct format *format, const char *folder,
                      const char *name)
{
    struct disk *disk;
    char *path = path_join(folder, name);
    const int status =
        path != NULL ? disk_open(path, (struct disk_options){.access = DISK_READ}, &disk) : -ENOMEM;
    free(path);
    return status == 0 ? image_attach_as(image, disk, format) : status;
}

static int compare_image(const struct test_case *test_case, const struct launch *launch,
                         struct expected_image wanted, struct output *out)
{
    const struct format *format = test_case->course->format;
    const char *name = wanted.image;
    struct image expected = {0};
    struct image got = {0};
    struct image_report report = {name, out, 0};
    int status = open_image(&expected, format, test_case->folder, wanted.file);
    const int opened = status == 0 ? open_image(&got, format, launch->folder, name) : 0;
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

enum outcome outcome_of_end(const struct launch *launch, int end, struct output *out)
{
    if (end == RUN_TIMED_OUT)
        output_format(out, "it timed out, and was stopped after %g seconds\n", launch->timeout);
    else if (end == RUN_FLOODED)
        output_format(out, "it wrote too much output, and was stopped at %" PRIu64 " MiB\n",
                      launch->most_bytes >> 20);
    else if (end == RUN_KEPT_FORKING)
        output_format(out, "it kept forking, and was stopped with more than %d processes\n",
                      MOST_PROCESSES);
    else if (end == RUN_LEFT_CHILDREN)
        output_text(out, "it forked and left processes running, which were stopped\n");
    else if (!run_has_exited(end))
        output_format(out, "it crashed with signal %d (%s)\n", end - RUN_SIGNALLED,
                      strsignal(end - RUN_SIGNALLED));
    return run_has_exited(end)    ? PASSED
           : end == RUN_TIMED_OUT ? HUNG
           : end == RUN_FLOODED   ? FLOODED
           : end >= RUN_SIGNALLED ? CRASHED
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
    /* If the program never finished, its images are of no interest. */
    for (size_t i = 0; status == 0 && verdict->outcome == PASSED && i < test_case->images.count;
         i++)
        status = compare_image(test_case, launch, test_case->images.items[i], out);
    if (verdict->outcome == PASSED && out->length > 0)
        verdict->outcome = WRONG;
    return first_failure(status, out->status);
}

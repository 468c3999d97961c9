#include "cmput379/grading/course.h"

#include <inttypes.h>

#include "cmput379/format/cmput379.h"
#include "cmput379/simulator/interpreter.h"
#include "cmput379/simulator/memory_session.h"
#include "lib/base/escape.h"
#include "lib/grade/case.h"

enum { SHOWN_BYTES = 160 };

/* Follows our own simulator through the script, to the line that prints a given byte. */
struct tracing {
    const struct output *stream;
    size_t offset;
    int64_t line; /* 0 until it is found */
    struct output text;
};

static void trace(void *context, int64_t line, const struct piece *piece)
{
    struct tracing *tracing = context;
    if (tracing->line != 0)
        return;
    if (tracing->text.length < SHOWN_BYTES)
        output_bytes(&tracing->text, piece->bytes,
                     (size_t)min_u64(piece->length, SHOWN_BYTES - tracing->text.length));
    if (piece->ends_line && tracing->stream->length > tracing->offset)
        tracing->line = line;
    else if (piece->ends_line)
        tracing->text.length = 0;
}

/* Says nothing if our simulator does not print the expected text either. */
static void name_script_line(const struct test_case *test_case, int stream,
                             const struct output *expected, size_t offset, struct output *out)
{
    struct memory_session memory;
    memory_session_start(&memory, edition_find(test_case->variant), test_case->folder);
    struct tracing tracing = {.stream = stream == 0 ? &memory.out : &memory.err, .offset = offset};
    struct text script = {0};
    if (case_read_text(test_case, test_case->script, &script) == 0) {
        struct text_source source = {output_string(&script.clean), script.clean.length};
        script_run(&memory.session, test_case->script, source_of_text(&source),
                   &(struct observer){trace, &tracing});
    }
    if (tracing.line != 0 && memcmp(tracing.stream->bytes, expected->bytes, offset + 1) == 0)
        output_format(out, "  script line %" PRId64 ": %s\n", tracing.line,
                      escaped_bytes(tracing.text.bytes, tracing.text.length).text);
    text_free(&script);
    output_close(&tracing.text);
    memory_session_end(&memory);
}

const struct course cmput379_course = {
    .format = &cmput379_format,
    .variant_file = EDITION_FILE,
    .variant_variable = "FS_EDITION",
    .name_script_line = name_script_line,
};

#include "lib/grade/tool.h"

#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/grade/judge.h"
#include "lib/grade/scratch.h"
#include "lib/grade/text.h"
#include "lib/grade/tree.h"

enum { TOOL_SECONDS = 120, MOST_PRINTED_BYTES = 1 << 20, MOST_QUOTED_BYTES = 240 };

static int prepare(void *context, size_t index, struct launch *launch)
{
    const struct tool_run *run = context;
    (void)index;
    launch->program = NULL;
    launch->tool = run->words;
    launch->folder = run->folder;
    launch->first_on_path = run->first_on_path;
    launch->stream_paths[1] = launch->stream_paths[0];
    launch->variable = "PWD";
    launch->value = run->pwd != NULL ? run->pwd : run->folder;
    launch->timeout = TOOL_SECONDS;
    launch->most_bytes = (uint64_t)MOST_TREE_MIB << 20;
    return 0;
}

static int finish(void *context, size_t index, const struct launch *launch, int end, double seconds)
{
    struct tool_run *run = context;
    int64_t length;
    (void)index;
    (void)seconds;
    run->end = end;
    if (end != RUN_NOT_STARTED)
        outcome_of_end(launch, end, &run->ending);
    return read_left_file(launch->stream_paths[0], MOST_PRINTED_BYTES, &run->printed, &length);
}

int tool_is_missing(struct runner *runner, const char *name)
{
    output_format(&runner->cause, "fslab needs the program '%s' for it, which is not installed%s",
                  name, runner->confines ? " in the system's folders" : "");
    return -ERR_NO_TOOL;
}

int tool_run(struct runner *runner, struct tool_run *run)
{
    const int status = runner_run(runner, &(struct batch){1, prepare, finish, run});
    return status == 0 && run->end == RUN_NOT_STARTED ? tool_is_missing(runner, run->words[0])
                                                      : status;
}

void tool_run_free(struct tool_run *run)
{
    output_close(&run->printed);
    output_close(&run->ending);
}

void tool_quote(const struct output *printed, size_t most_lines, struct output *out)
{
    struct line_cursor cursor = {.text = printed, .ignores_space = true};
    for (size_t count = 0; count < most_lines && cursor_advance(&cursor); count++) {
        const bool is_cut = cursor.length > MOST_QUOTED_BYTES;
        output_text(out, "  ");
        output_escaped(out, FOR_TERMINAL, cursor.line, is_cut ? MOST_QUOTED_BYTES : cursor.length);
        output_text(out, is_cut ? "...\n" : "\n");
    }
    if (cursor.line != NULL && cursor_advance(&cursor))
        output_text(out, "  ...\n");
}

void tool_quote_errors(const struct output *printed, size_t most_lines, struct output *out)
{
    struct output rest = *printed;
    for (struct line_cursor cursor = {.text = printed}; cursor_advance(&cursor);) {
        const size_t start = cursor.next - cursor.length;
        if (holds_text(&(struct output){.bytes = printed->bytes + start, .length = cursor.length},
                       " error: ") &&
            !holds_text(printed, "undefined reference")) {
            rest =
                (struct output){.bytes = printed->bytes + start, .length = printed->length - start};
            break;
        }
    }
    tool_quote(&rest, most_lines, out);
}

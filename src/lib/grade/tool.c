#include "lib/grade/tool.h"

#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/grade/text.h"
#include "lib/grade/trial.h"

enum { TOOL_SECONDS = 120, MOST_PRINTED_BYTES = 1 << 20, MOST_QUOTED_BYTES = 240 };

struct running {
    struct tool_run *run;
    struct names words; /* exec wants words that are not const */
};

static int prepare(void *context, size_t index, struct launch *launch)
{
    const struct running *running = context;
    (void)index;
    launch->command = running->words.items;
    launch->folder = running->run->folder;
    launch->stream_paths[1] = launch->stream_paths[0];
    launch->variable = "LC_ALL";
    launch->value = "C";
    launch->timeout = TOOL_SECONDS;
    launch->most_bytes = TOOL_FILE_BYTES;
    return 0;
}

static int finish(void *context, size_t index, const struct launch *launch, int end, double seconds)
{
    struct tool_run *run = ((struct running *)context)->run;
    int64_t length;
    (void)index;
    (void)seconds;
    run->end = end;
    return read_left_file(launch->stream_paths[0], MOST_PRINTED_BYTES, &run->printed, &length);
}

int tool_run(struct runner *runner, struct tool_run *run)
{
    struct running running = {.run = run};
    int status = 0;
    for (const char *const *word = run->words; status == 0 && *word != NULL; word++)
        status = names_take(&running.words, strdup(*word));
    if (status == 0)
        status = ARRAY_PUSH(&running.words, NULL);
    if (status == 0)
        status = runner_run(runner, &(struct batch){1, prepare, finish, &running});
    names_free(&running.words);
    if (status != 0 || run->end != RUN_NOT_STARTED)
        return status;
    output_format(&runner->cause, "fslab needs the program '%s' for it, which is not installed",
                  run->words[0]);
    return -ENOEXEC;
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

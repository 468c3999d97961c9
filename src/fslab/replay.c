#include <fcntl.h>
#include <unistd.h>

#include "cmput379/replay/replay.h"
#include "fslab/verb.h"
#include "lib/base/io.h"
#include "lib/cli/save.h"
#include "lib/volume/image_files.h"

/* The functions below return true on success. On failure, they print the reason. */
static bool succeeded(const struct call *call, const char *file, int status)
{
    return console_report_failure(call->console, file, status) == 0;
}

static bool check_host_errors(const struct call *call, struct memory_session *memory)
{
    if (memory->session.host_failed)
        output_text(call->console->err, output_string(&memory->err));
    return !memory->session.host_failed;
}

/* Checks that the page will not overwrite the script or an image. It compares the files and not
 * their names, so links are detected too. */
static bool check_output_path(const struct call *call, const struct memory_session *memory,
                              int script)
{
    const char *path = option_value(call, OPT_OUT);
    struct stat page;
    struct stat file;
    if (strcmp(path, "-") == 0 || stat(path, &page) != 0)
        return true;
    if (fstat(script, &file) != 0)
        return succeeded(call, call->operands[0], status_from_errno());
    if (is_same_file(&page, &file)) {
        console_error(call->console, "%s: that is the script itself", escaped(path).text);
        return false;
    }
    for (size_t i = 0; i < memory->disks.count; i++) {
        if (!succeeded(call, path, image_files_protect(memory->disks.items[i].name, path)))
            return false;
    }
    return true;
}

static bool make_page(const struct call *call, int script, struct output *page)
{
    const char *name = call->operands[0];
    struct memory_session memory;
    memory_session_start(&memory, call->edition, ".");
    memory.session.program = call->console->program;
    const bool made =
        succeeded(call, name, replay_write(&memory, name, source_of_file(&script), page)) &&
        check_host_errors(call, &memory) && check_output_path(call, &memory, script);
    const int status = memory_session_end(&memory);
    return made && succeeded(call, name, status);
}

static int run(struct call *call)
{
    const char *name = call->operands[0];
    const char *path = option_value(call, OPT_OUT);
    const bool from_stdin = strcmp(name, "-") == 0;
    const int script = from_stdin ? STDIN_FILENO : open(name, O_RDONLY | O_CLOEXEC);
    if (!succeeded(call, name, script < 0 ? status_from_errno() : 0))
        return EXIT_FAILED;
    struct output page = {0};
    bool done = make_page(call, script, &page);
    if (!from_stdin)
        close(script);
    if (done && strcmp(path, "-") == 0)
        output_bytes(call->out, page.bytes, page.length);
    else if (done)
        done = succeeded(call, path, save_output(&page, path, NULL));
    output_close(&page);
    return done ? EXIT_DONE : EXIT_FAILED;
}

const struct verb verb_replay = {
    .name = "replay",
    .synopsis = "--out PAGE SCRIPT",
    .summary = "Write a web page that steps through a script",
    .details = "The script runs as it would in ./fs, but on copies of the disks, so no image\n"
               "changes. The page works without a network.\n"
               "If SCRIPT is -, it is read from standard input. If PAGE is -, it is written to\n"
               "standard output.\n",
    .example = "replay --out demo.html demo.txt",
    .options = OPTION(OPT_OUT) | OPTION(OPT_EDITION),
    .required_options = OPTION(OPT_OUT),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};

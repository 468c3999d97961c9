/* ./fs: the CMPUT 379 simulator. */
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "cmput379/simulator/disk_cache.h"
#include "cmput379/simulator/interpreter.h"
#include "lib/base/escape.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/cli/options.h"

enum { OPT_EDITION, OPT_EXPLAIN, OPT_SYNC, OPT_HELP, OPT_VERSION, OPT_COUNT };

static const struct option options[OPT_COUNT] = {
    [OPT_EDITION] = {"edition", 0, "YEAR", EDITION_YEARS "; by default $FS_EDITION, or 2019"},
    [OPT_EXPLAIN] = {"explain", 0, NULL, "add a line after each error that says why"},
    [OPT_SYNC] = {"sync", 0, NULL, "make each command survive a power cut too (slower)"},
    [OPT_HELP] = {"help", 'h', NULL, "show this text"},
    [OPT_VERSION] = {"version", 0, NULL, "show the version"},
};

static const uint32_t all_options = OPTION(OPT_COUNT) - 1;
static const char usage[] = "Usage: fs [options] command_file\n";

static void print_help(struct output *out)
{
    output_text(out, usage);
    output_text(out, "Runs a script of the CMPUT 379 file-system simulator; - is standard input.\n"
                     "\nOptions:\n");
    options_describe(out, options, all_options);
    output_text(out,
                "\nCommands, one on each line:\n"
                "  M disk      mount a disk          B text      fill the buffer\n"
                "  C name n    create n blocks       W name n    write it to block n\n"
                "  C name 0    create a directory    R name n    read block n into it\n"
                "  D name      delete                E name n    resize to n blocks\n"
                "  Y name      change directory      O           defragment\n"
                "  L           list\n"
                "\nExample:\n"
                "  ./create_fs disk0\n"
                "  printf 'M disk0\\nC notes 3\\nL\\n' | ./fs -\n"
                "\nExit status: 0 the script ran, whatever errors it printed; 1 the script could\n"
                "not be read or the host failed; 2 bad usage.\n");
}

struct input {
    int fd;
    struct console *console;
    struct disk_cache *cache;
};

/* Before a read that may wait, shows the answers so far. While it does wait, holds no journal and
 * no disk but the mounted one, so that Ctrl-C leaves a tidy folder. */
static int read_script(void *context, void *bytes, size_t capacity, size_t *got)
{
    const struct input *input = context;
    struct pollfd ready = {.fd = input->fd, .events = POLLIN};
    struct session *session = input->cache->session;
    if (poll(&ready, 1, 0) == 0) {
        disk_cache_close_others(input->cache, session_disk(session));
        session->has_waited = true;
    }
    /* Nobody is listening any more. Stop, as SIGPIPE would have made us, but tidily. */
    if (console_flush(input->console) == -EPIPE)
        return -EPIPE;
    return read_some(input->fd, bytes, capacity, got);
}

static int run(struct console *console, const struct arguments *arguments,
               const struct edition *edition)
{
    struct disk_cache cache = {.sync = arguments->values[OPT_SYNC] != NULL};
    struct session session = {
        .edition = edition,
        .disks = {disk_cache_find, &cache},
        .out = console->out,
        .err = console->err,
        .explain = arguments->values[OPT_EXPLAIN] != NULL,
    };
    cache.session = &session;

    const char *name = arguments->operands[0];
    const bool from_stdin = strcmp(name, "-") == 0;
    struct input input = {from_stdin ? STDIN_FILENO : open(name, O_RDONLY), console, &cache};
    const int status = input.fd < 0
                           ? status_from_errno()
                           : script_run(&session, name, (struct source){read_script, &input}, NULL);
    if (status != -EPIPE)
        console_report_failure(console, name, status);
    session_end(&session);
    disk_cache_close_others(&cache, NULL);
    if (input.fd >= 0 && !from_stdin)
        close(input.fd);
    return status != 0 || session.host_failed ? EXIT_FAILED : EXIT_DONE;
}

static int dispatch(struct console *console, int count, char **words)
{
    struct arguments arguments;
    if (!options_parse(console, options, all_options, count, words, &arguments))
        return EXIT_USAGE;
    if (arguments.values[OPT_HELP] != NULL) {
        print_help(console->out);
        return EXIT_DONE;
    }
    if (arguments.values[OPT_VERSION] != NULL) {
        print_version(console);
        return EXIT_DONE;
    }
    if (arguments.operand_count != 1) {
        console_error(console, "give one command file; --help tells more");
        output_text(console->err, usage);
        return EXIT_USAGE;
    }
    const char *year = edition_year(arguments.values[OPT_EDITION]);
    const struct edition *edition = edition_find(year);
    if (edition == NULL) {
        console_error(console, NO_SUCH_EDITION, escaped(year).text);
        return EXIT_USAGE;
    }
    return run(console, &arguments, edition);
}

int main(int argc, char **argv)
{
    return program_main("fs", dispatch, argc, argv);
}

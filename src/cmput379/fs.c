/* ./fs: the CMPUT 379 simulator. This file reads the options, opens the script, and passes it to
 * script_run. README.md in this folder says what to read next. */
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
    [OPT_SYNC] = {"sync", 0, NULL, "protect each command from a power cut (slower)"},
    [OPT_HELP] = {"help", 'h', NULL, "show this text"},
    [OPT_VERSION] = {"version", 0, NULL, "show the version"},
};

static const uint64_t all_options = OPTION(OPT_COUNT) - 1;
static const char usage[] = "Usage: fs [options] command_file\n";

static void print_help(struct output *out)
{
    output_text(out, usage);
    output_text(out, "Runs a script of the CMPUT 379 file-system simulator; - is standard input.\n"
                     "\nOptions:\n");
    options_describe(out, options, all_options);
    output_text(out,
                "\nCommands, one on each line:\n"
                "  M disk      mount a disk\n"
                "  C name n    create a file of n blocks, or a directory if n is 0\n"
                "  D name      delete a file or a directory\n"
                "  R name n    read block n of a file into the buffer\n"
                "  W name n    write the buffer to block n of a file\n"
                "  B text      put text in the buffer\n"
                "  L           list the working directory\n"
                "  E name n    resize a file to n blocks\n"
                "  O           defragment the disk\n"
                "  Y name      change the working directory\n"
                "\nExample:\n"
                "  ./create_fs disk0\n"
                "  printf 'M disk0\\nC notes 3\\nL\\n' | ./fs -\n"
                "\nExit status: 0 the script ran, even if it printed errors; 1 a file could not\n"
                "be read or written; 2 bad usage.\n");
}

struct input {
    int fd;
    struct console *console;
    struct disk_cache *cache;
};

/* Reads more of the script, after printing the output so far. If the read will wait for the user,
 * it first removes the journal and closes the disks that are not mounted. Then Ctrl-C leaves no
 * extra file behind. Returns 0, or a negative status. */
static int read_script(void *context, void *bytes, size_t capacity, size_t *got)
{
    const struct input *input = context;
    struct pollfd ready = {.fd = input->fd, .events = POLLIN};
    struct session *session = input->cache->session;
    if (poll(&ready, 1, 0) == 0) {
        disk_cache_close_others(input->cache, session_disk(session));
        session->waited_for_input = true;
    }
    /* The program that read our output has exited. Stop, and let the caller close the disks. */
    if (console_flush(input->console) == -EPIPE)
        return -EPIPE;
    return read_some(input->fd, bytes, capacity, got);
}

static int run_script_file(struct console *console, const struct arguments *arguments,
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

static int run_command_line(struct console *console, int count, char **words)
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
        console_error(console, "give one command file; see --help");
        output_text(console->err, usage);
        return EXIT_USAGE;
    }
    const char *year = edition_year(arguments.values[OPT_EDITION]);
    const struct edition *edition = edition_find(year);
    if (edition == NULL) {
        console_error(console, NO_SUCH_EDITION, escaped(year).text);
        return EXIT_USAGE;
    }
    return run_script_file(console, &arguments, edition);
}

int main(int argc, char **argv)
{
    return program_main("fs", run_command_line, argc, argv);
}

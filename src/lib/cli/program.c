#include "lib/cli/program.h"

#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/escape.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/base/version.h"

static bool streams_share_a_file(void)
{
    struct stat out;
    struct stat err;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &err) == 0 &&
           is_same_file(&out, &err);
}

void console_open(struct console *console, const char *program, const char *invoked_as)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    console->program = program;
    console->invoked_as = invoked_as != NULL ? invoked_as : program;
    console->buffers[0] = output_to_file(STDOUT_FILENO);
    console->buffers[1] = output_to_file(STDERR_FILENO);
    console->out = &console->buffers[0];
    console->err = streams_share_a_file() ? console->out : &console->buffers[1];
    /* This comes last, because streams_share_a_file would mistake two placeholders for one file. */
    reserve_standard_descriptors();
}

int console_flush(struct console *console)
{
    const int status = output_flush(console->out);
    output_flush(console->err);
    return status;
}

void console_error(struct console *console, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    output_format(console->err, "%s: ", console->program);
    output_vformat(console->err, format, arguments);
    output_char(console->err, '\n');
    va_end(arguments);
}

int console_report_failure(struct console *console, const char *file, int status)
{
    if (status == 0)
        return 0;
    output_format(console->err, "%s: %s: ", console->program, escaped(file).text);
    disk_describe_failure(file, status, console->err);
    output_char(console->err, '\n');
    return status;
}

void console_warn_of_sync(struct console *console, const char *path, struct disk *disk)
{
    if (disk_cannot_keep_sync(disk))
        console_error(console, "%s: " NO_JOURNAL_WARNING, escaped(path).text);
}

bool console_close(struct console *console)
{
    static const char no_memory[] = "out of memory: some output is missing\n";
    const int status = output_close(console->out);
    console->err = &console->buffers[1];
    /* A closed pipe needs no message: the reader, such as head, wants no more output. */
    if (status != 0 && status != -EPIPE)
        console_error(console, "standard output: %s", status_text(status));
    const int error_status = output_close(console->err);
    if (status == -ENOMEM || error_status == -ENOMEM)
        write_all(STDERR_FILENO, no_memory, strlen(no_memory));
    return error_status == 0 && status == 0;
}

void print_version(struct console *console)
{
    output_format(console->out, "%s (fslab) " FSLAB_VERSION "\n", console->program);
}

int program_main(const char *program, int (*run)(struct console *console, int count, char **words),
                 int argc, char **argv)
{
    struct console console;
    console_open(&console, program, argv[0]);
    const int status = argc > 0 ? run(&console, argc - 1, argv + 1) : run(&console, 0, argv);
    return console_close(&console) || status != EXIT_DONE ? status : EXIT_FAILED;
}

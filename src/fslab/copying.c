#include "fslab/copying.h"

#include <inttypes.h>
#include <unistd.h>

#include "lib/base/clock.h"

static const double seconds_between_updates = 0.1;

static void failed(void *context, const char *file, int status)
{
    struct copying *copying = context;
    copying_end(copying);
    target_report_failure(copying->target, file, status);
}

static void renamed(void *context, const char *path, const char *host_name)
{
    struct copying *copying = context;
    copying_end(copying);
    console_error(copying->target->call->console,
                  "%s: %s: saved as %s, because its name cannot be used on this computer",
                  escaped(copying->target->path).text, escaped(path).text, escaped(host_name).text);
}

static void found_damage(void *context, const char *path, enum copy_damage kind)
{
    static const char *const consequences[] = {
        [CONTENT_TRUNCATED] = "only part of this file could be read",
        [CONTENT_MAY_BE_WRONG] =
            "the copy of this file may be incomplete, or hold another file's data",
        [ENTRIES_MAY_BE_MISSING] = "files may be missing from the copy of this directory"};
    struct copying *copying = context;
    copying_end(copying);
    console_error(copying->target->call->console, "%s: %s: damaged: %s",
                  escaped(copying->target->path).text, escaped(path).text, consequences[kind]);
}

static void progressed(void *context, uint64_t done, uint64_t total)
{
    struct copying *copying = context;
    struct console *console = copying->target->call->console;
    if (!copying->on_terminal || done == 0 || clock_elapsed() < copying->next_update)
        return;
    output_format(console->err, "\rcopied %" PRIu64 " of %" PRIu64 " KB (%" PRIu64 "%%)",
                  done >> 10, total >> 10, done * 100 / total);
    console_flush(console);
    copying->showing = true;
    copying->next_update = clock_elapsed() + seconds_between_updates;
}

void copying_start(struct copying *copying, const struct target *target)
{
    *copying = (struct copying){
        .watcher = {failed, renamed, found_damage, progressed, copying, target->path},
        .target = target,
        .on_terminal = isatty(STDERR_FILENO),
        .next_update = clock_elapsed() + seconds_between_updates,
    };
}

void copying_end(struct copying *copying)
{
    if (copying->showing)
        output_text(copying->target->call->console->err, "\r\033[K");
    copying->showing = false;
}

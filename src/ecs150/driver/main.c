/* `driver SCRIPT` makes the script's calls on the library, and prints their transcript. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ecs150/driver/functions.h"
#include "ecs150/driver/transcript.h"

/* Some libraries pass their own descriptors to close(2), so ours stay well above those. */
enum { LOWEST_OWN_FD = 200 };

/* What the library prints goes to this file, and we read it back after each call. */
#define PRINTED_FILE ".fslab-printed"

static int call_library(void *context, const struct library_call *call, int fd, char *buffer)
{
    (void)context;
    switch (call->function) {
    case CALL_MOUNT:
        return fs_mount(call->name);
    case CALL_UMOUNT:
        return fs_umount();
    case CALL_INFO:
        return fs_info();
    case CALL_LS:
        return fs_ls();
    case CALL_CREATE:
        return fs_create(call->name);
    case CALL_DELETE:
        return fs_delete(call->name);
    case CALL_OPEN:
        return fs_open(call->name);
    case CALL_CLOSE:
        return fs_close(fd);
    case CALL_STAT:
        return fs_stat(fd);
    case CALL_LSEEK:
        return fs_lseek(fd, call->number);
    case CALL_READ:
        return fs_read(fd, buffer, call->number);
    default:
        return fs_write(fd, buffer, call->number);
    }
}

static size_t read_printed(void *context, char bytes[MOST_PRINTED_BYTES])
{
    const int fd = *(const int *)context;
    fflush(stdout);
    const ssize_t length = read(fd, bytes, MOST_PRINTED_BYTES);
    lseek(fd, 0, SEEK_END);
    return length > 0 ? (size_t)length : 0;
}

static int move_up(int fd)
{
    const int moved = fd >= 0 ? fcntl(fd, F_DUPFD, LOWEST_OWN_FD) : -1;
    if (fd >= 0)
        close(fd);
    return moved;
}

int main(int argc, char **argv)
{
    FILE *script = argc == 2 ? fdopen(move_up(open(argv[1], O_RDONLY)), "r") : NULL;
    FILE *out = fdopen(move_up(dup(STDOUT_FILENO)), "w");
    int printed =
        freopen(PRINTED_FILE, "w", stdout) != NULL ? move_up(open(PRINTED_FILE, O_RDONLY)) : -1;
    struct transcript transcript = {
        .out = out, .make_call = call_library, .take_printed = read_printed, .context = &printed};
    bool has_worked = script != NULL && out != NULL && printed >= 0;
    char line[MOST_NAME_BYTES + 64];
    while (has_worked && fgets(line, sizeof line, script) != NULL) {
        struct library_call call;
        line[strcspn(line, "\n")] = '\0';
        has_worked =
            line[0] == '\0' || (call_parse(line, &call) && transcript_run(&transcript, &call));
    }
    if (script != NULL)
        fclose(script);
    if (out != NULL)
        fclose(out);
    if (!has_worked)
        fputs(DRIVER_FAILED "\n", stderr);
    return has_worked ? EXIT_SUCCESS : EXIT_FAILURE;
}

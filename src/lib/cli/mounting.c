#include "lib/cli/mounting.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/escape.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/fuse/mount.h"

struct mount_state {
    const struct mounting *mounting;
    struct image image;
    int to_parent; /* a pipe, or -1 in the foreground */
};

bool mounting_take_options(struct mounting *mounting, const char *list)
{
    for (; list != NULL && *list != '\0'; list += list[2] == ',' ? 3 : 2) {
        if (strcspn(list, ",") != 2 || (strncmp(list, "ro", 2) != 0 && strncmp(list, "rw", 2) != 0))
            return false;
        mounting->read_only = list[1] == 'o';
    }
    return true;
}

static int fail(const struct mounting *mounting, const char *file, const char *reason)
{
    console_error(mounting->console, "%s: %s", escaped(file).text, reason);
    return EXIT_FAILED;
}

/* In the background, detaches from the terminal and the working directory, and then tells the
 * parent that the folder is ready. */
static void on_ready(void *context)
{
    struct mount_state *state = context;
    console_flush(state->mounting->console);
    if (state->to_parent < 0)
        return;
    const int null = open("/dev/null", O_RDWR);
    for (int fd = STDIN_FILENO; null >= 0 && fd <= STDERR_FILENO; fd++)
        dup2(null, fd);
    if (null > STDERR_FILENO)
        close(null);
    setsid();
    write_all(state->to_parent, chdir("/") == 0 ? "y" : "n", 1);
    close(state->to_parent);
}

static int on_done(void *context)
{
    return image_close(&((struct mount_state *)context)->image);
}

static bool must_be_read_only(const struct mount_state *state)
{
    const struct mounting *mounting = state->mounting;
    struct volume *volume = state->image.volume;
    const int status = volume_check_writable(volume);
    if (status != 0)
        console_error(
            mounting->console,
            "%s: warning: %s, so it is mounted read-only; 'fslab repair' fixes the damage",
            escaped(mounting->image_path).text, status_text(status));
    return status != 0 || disk_write_error(volume->disk) != 0 || volume->ops->resize == NULL;
}

static int serve(const struct mounting *mounting, const char *folder, int to_parent)
{
    struct mount_state state = {.mounting = mounting, .to_parent = to_parent};
    const struct disk_options options = {.access =
                                             mounting->read_only ? DISK_READ : DISK_WRITE_OR_READ,
                                         .sync = mounting->sync,
                                         .keeps_writers_out = true};
    if (!mounting->open(mounting, options, &state.image))
        return EXIT_FAILED;
    if (state.image.volume->has_bad_superblock) {
        image_close(&state.image);
        return fail(mounting, mounting->image_path, "bad superblock");
    }
    console_warn_of_sync(mounting->console, mounting->image_path, state.image.disk);
    struct mount mount = {
        .volume = state.image.volume,
        .folder = folder,
        .read_only = must_be_read_only(&state),
        .trace = mounting->trace ? mounting->console->err : NULL,
        .ready = on_ready,
        .done = on_done,
        .context = &state,
    };
    const int status = mount_and_serve(&mount);
    if (status == 0)
        return EXIT_DONE;
    return fail(mounting, mounting->folder,
                mount.failure_reason != NULL ? mount.failure_reason : status_text(status));
}

static int serve_in_background(const struct mounting *mounting, const char *folder)
{
    int pipe_ends[2];
    console_flush(mounting->console);
    if (pipe(pipe_ends) != 0)
        return fail(mounting, mounting->folder, strerror(errno));
    const pid_t child = fork();
    const int fork_error = errno;
    close(pipe_ends[child == 0 ? 0 : 1]);
    if (child == 0)
        return serve(mounting, folder, pipe_ends[1]);

    char word;
    size_t got = 0;
    read_some(pipe_ends[0], &word, 1, &got);
    close(pipe_ends[0]);
    if (child < 0)
        return fail(mounting, mounting->folder, strerror(fork_error));
    if (got == 0)
        waitpid(child, NULL, 0);
    return got > 0 ? EXIT_DONE : EXIT_FAILED;
}

/* An image inside the mounted folder would cause a deadlock: to open its journal, the server would
 * send a request to itself. */
static bool contains_image(const char *folder, const char *image_path)
{
    char *image = realpath(image_path, NULL);
    const size_t length = strcmp(folder, "/") == 0 ? 0 : strlen(folder);
    const bool inside =
        image != NULL && strncmp(image, folder, length) == 0 && image[length] == '/';
    free(image);
    return inside;
}

int mounting_run(const struct mounting *mounting)
{
    struct stat info;
    char *folder = realpath(mounting->folder, NULL);
    int exit_status;
    if (folder == NULL || stat(folder, &info) != 0)
        exit_status = fail(
            mounting, mounting->folder,
            errno == ENOTCONN ? "the server of an earlier mount has died; unmount this folder first"
                              : strerror(errno));
    else if (!S_ISDIR(info.st_mode))
        exit_status = fail(mounting, mounting->folder, strerror(ENOTDIR));
    else if (contains_image(folder, mounting->image_path))
        exit_status = fail(mounting, mounting->folder,
                           "the image is inside this folder; mount it on another folder");
    else
        exit_status = mounting->foreground ? serve(mounting, folder, -1)
                                           : serve_in_background(mounting, folder);
    free(folder);
    return exit_status;
}

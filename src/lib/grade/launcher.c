#include "lib/grade/launcher.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/array.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/grade/signals.h"

enum { FIXED_TEXTS = 8, MOST_TOOL_WORDS = 16, TEXT_BYTES = 1 << 15 };

/* A request is this, and then the texts that it counts, each with its NUL. */
struct request {
    bool needs_shell;
    double timeout;
    uint64_t most_bytes;
    size_t starts[FIXED_TEXTS + MOST_TOOL_WORDS]; /* 1 + the text's offset, or 0 for NULL */
    size_t text_length;
};

static const char **fixed_text(struct launch *launch, size_t index)
{
    const char **const texts[FIXED_TEXTS] = {
        &launch->program,         &launch->script,   &launch->folder, &launch->stream_paths[0],
        &launch->stream_paths[1], &launch->variable, &launch->value,  &launch->first_on_path};
    return texts[index];
}

static int send_request(int fd, struct launch launch)
{
    struct request request;
    struct output texts = {0};
    memset(&request, 0, sizeof request);
    output_bytes(&texts, &request, sizeof request);
    for (size_t i = 0; i < COUNT_OF(request.starts) - 1; i++) {
        const char *text = i < FIXED_TEXTS       ? *fixed_text(&launch, i)
                           : launch.tool != NULL ? launch.tool[i - FIXED_TEXTS]
                                                 : NULL;
        if (text == NULL && i >= FIXED_TEXTS)
            break;
        request.starts[i] = text != NULL ? texts.length - sizeof request + 1 : 0;
        output_bytes(&texts, text != NULL ? text : "", text != NULL ? strlen(text) + 1 : 0);
    }
    request.needs_shell = launch.needs_shell;
    request.timeout = launch.timeout;
    request.most_bytes = launch.most_bytes;
    request.text_length = texts.length - sizeof request;
    int status = first_failure(texts.status, request.text_length > TEXT_BYTES ? -ENAMETOOLONG : 0);
    if (status == 0) {
        memcpy(texts.bytes, &request, sizeof request);
        status = write_all(fd, texts.bytes, texts.length);
    }
    output_close(&texts);
    return status;
}

/* The supervisor's timer ends each wait soon, so a signal to stop is never missed. */
static bool receive(int fd, void *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        const ssize_t got = read(fd, (char *)bytes + done, length - done);
        if (got == 0 || (got < 0 && errno != EINTR) || signals_interrupted())
            return false;
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static void serve(int requests, int answers, const struct confinement *confinement)
{
    struct request request;
    char texts[TEXT_BYTES];
    const bool is_ready = supervisor_start();
    while (receive(requests, &request, sizeof request) &&
           receive(requests, texts, request.text_length)) {
        const char *tool[MOST_TOOL_WORDS];
        struct launch launch = {.needs_shell = request.needs_shell,
                                .confinement = confinement,
                                .timeout = request.timeout,
                                .most_bytes = request.most_bytes};
        for (size_t i = 0; i < COUNT_OF(request.starts); i++)
            *(i < FIXED_TEXTS ? fixed_text(&launch, i) : &tool[i - FIXED_TEXTS]) =
                request.starts[i] != 0 ? texts + request.starts[i] - 1 : NULL;
        launch.tool = tool[0] != NULL ? tool : NULL;
        const uint8_t end = (uint8_t)(is_ready ? supervise(&launch) : RUN_NOT_STARTED);
        if (write_all(answers, &end, 1) != 0)
            return;
    }
}

static int open_pipe(int ends[2])
{
    return pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
                   fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0
               ? 0
               : status_from_errno();
}

static int fork_launcher(struct launcher *launcher, const struct confinement *confinement)
{
    int requests[2] = {-1, -1};
    int answers[2] = {-1, -1};
    int status = first_failure(open_pipe(requests), open_pipe(answers));
    const pid_t child = status == 0 ? signals_fork_supervisor() : -1;
    if (child < 0)
        status = first_failure(status, status_from_errno());
    if (child <= 0) {
        close(requests[1]);
        close(answers[0]);
    }
    if (child == 0) {
        serve(requests[0], answers[1], confinement);
        _exit(EXIT_SUCCESS);
    }
    close(requests[0]);
    close(answers[1]);
    *launcher = (struct launcher){child > 0 ? child : 0, requests[1], answers[0]};
    return status;
}

int launcher_start(struct launcher *launcher, const struct launch *launch)
{
    const int status = launcher->pid == 0 ? fork_launcher(launcher, launch->confinement) : 0;
    return status == 0 ? send_request(launcher->requests, *launch) : status;
}

/* Returns how the process ended, as waitpid does. */
static int reap(struct launcher *launcher)
{
    int ending = 0;
    close(launcher->requests);
    close(launcher->answers);
    while (waitpid(launcher->pid, &ending, 0) < 0 && errno == EINTR)
        continue;
    launcher->pid = 0;
    return ending;
}

int launcher_finish(struct launcher *launcher)
{
    uint8_t end;
    size_t got = 0;
    if (read_some(launcher->answers, &end, 1, &got) == 0 && got == 1)
        return end;
    /* A launcher that was killed was killed by the program, which is as good as a crash. */
    const int ending = reap(launcher);
    return WIFSIGNALED(ending) ? RUN_SIGNALLED + WTERMSIG(ending) : RUN_INTERRUPTED;
}

void launcher_close(struct launcher *launcher)
{
    if (launcher->pid != 0) {
        kill(launcher->pid, STOP_SIGNAL);
        reap(launcher);
    }
}

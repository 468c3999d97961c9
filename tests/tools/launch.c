/* Starts a program in a state that a shell cannot set up.
 *
 *   launch blocking PROGRAM ARGUMENT...   with SIGINT, SIGTERM, SIGHUP and SIGCHLD blocked
 *   launch ignoring PROGRAM ARGUMENT...   with those signals ignored
 *   launch terminal PROGRAM ARGUMENT...   with a pseudo-terminal as its standard error
 *   launch screen PROGRAM ARGUMENT...     with one as its standard output
 *   launch nobody PROGRAM ARGUMENT...     as an ordinary user, if we are root
 *   launch no-landlock PROGRAM ARGUMENT...  as if the kernel had no Landlock
 *
 * What the terminal gets is copied to standard error. The exit status is the program's, or 77 if
 * this machine has no pseudo-terminal to give. */
#define _DEFAULT_SOURCE /* setgroups */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "lib/base/array.h"

enum { NO_TERMINAL = 77, LAUNCH_FAILED = 125 };

static const int signal_numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGCHLD};

static int fail(const char *what)
{
    perror(what);
    return LAUNCH_FAILED;
}

static int become(char **command)
{
    execvp(command[0], command);
    return fail(command[0]);
}

static int launch_blocking(char **command)
{
    sigset_t blocked;
    sigemptyset(&blocked);
    for (size_t i = 0; i < COUNT_OF(signal_numbers); i++)
        sigaddset(&blocked, signal_numbers[i]);
    return sigprocmask(SIG_BLOCK, &blocked, NULL) == 0 ? become(command) : fail("sigprocmask");
}

static int launch_ignoring(char **command)
{
    for (size_t i = 0; i < COUNT_OF(signal_numbers); i++) {
        if (signal(signal_numbers[i], SIG_IGN) == SIG_ERR)
            return fail("signal");
    }
    return become(command);
}

static int launch_as_nobody(char **command)
{
    enum { NOBODY = 65534 };
    if (geteuid() == 0 && (setgroups(0, NULL) != 0 || setgid(NOBODY) != 0 || setuid(NOBODY) != 0))
        return fail("setuid");
    return become(command);
}

static int launch_without_landlock(char **command)
{
#ifdef __linux__
    /* A seccomp filter: load the call's number; if it is 444, fail with ENOSYS; else allow it. */
    const struct instruction {
        uint16_t code;
        uint8_t if_true, if_false;
        uint32_t value;
    } filter[] = {
        {0x20, 0, 0, 0}, {0x15, 0, 1, 444}, {6, 0, 0, 0x50000 | ENOSYS}, {6, 0, 0, 0x7FFF0000}};
    const struct {
        uint16_t count;
        const struct instruction *items;
    } program = {COUNT_OF(filter), filter};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 || prctl(PR_SET_SECCOMP, 2, &program) != 0)
        return fail("seccomp");
#endif
    return become(command);
}

static int launch_on_terminal(int stream, char **command)
{
    const int master = posix_openpt(O_RDWR | O_NOCTTY);
    const char *name =
        master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0 ? ptsname(master) : NULL;
    const int terminal = name != NULL ? open(name, O_RDWR | O_NOCTTY) : -1;
    if (terminal < 0)
        return NO_TERMINAL;
    const pid_t child = fork();
    if (child < 0)
        return fail("fork");
    if (child == 0)
        return dup2(terminal, stream) >= 0 ? become(command) : fail("dup2");
    close(terminal);

    /* The terminal puts a CR before each newline. */
    for (char byte; read(master, &byte, 1) == 1;) {
        if (byte != '\r')
            fputc(byte, stderr);
    }
    int ending;
    if (waitpid(child, &ending, 0) < 0)
        return fail("waitpid");
    return WIFEXITED(ending) ? WEXITSTATUS(ending) : LAUNCH_FAILED;
}

int main(int argc, char **argv)
{
    if (argc > 2 && strcmp(argv[1], "blocking") == 0)
        return launch_blocking(argv + 2);
    if (argc > 2 && strcmp(argv[1], "ignoring") == 0)
        return launch_ignoring(argv + 2);
    if (argc > 2 && strcmp(argv[1], "terminal") == 0)
        return launch_on_terminal(STDERR_FILENO, argv + 2);
    if (argc > 2 && strcmp(argv[1], "screen") == 0)
        return launch_on_terminal(STDOUT_FILENO, argv + 2);
    if (argc > 2 && strcmp(argv[1], "nobody") == 0)
        return launch_as_nobody(argv + 2);
    if (argc > 2 && strcmp(argv[1], "no-landlock") == 0)
        return launch_without_landlock(argv + 2);
    fputs("Usage: launch MODE PROGRAM ARGUMENT...\n", stderr);
    return LAUNCH_FAILED;
}

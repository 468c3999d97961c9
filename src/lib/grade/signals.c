#include "lib/grade/signals.h"

#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "lib/base/array.h"
#include "lib/base/status.h"

/* POSIX gives no name to the highest signal. A number that is none is refused, which is harmless.
 */
enum { HIGHEST_SIGNAL = 128 };

static volatile sig_atomic_t interrupted;

static void on_signal(int number)
{
    if (number != SIGALRM)
        interrupted = 1;
}

/* Without SA_RESTART, so that a signal ends a wait. */
static int set_action(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_flags = 0};
    action.sa_handler = handler;
    sigemptyset(&action.sa_mask);
    return sigaction(number, &action, NULL) == 0 ? 0 : status_from_errno();
}

int signals_catch(void)
{
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    /* While SIGCHLD is ignored, waitpid cannot tell how a child ended. */
    int status = set_action(SIGCHLD, SIG_DFL);
    for (size_t i = 0; status == 0 && i < COUNT_OF(endings); i++) {
        struct sigaction inherited;
        if (sigaction(endings[i], NULL, &inherited) != 0)
            status = status_from_errno();
        else if (inherited.sa_handler != SIG_IGN)
            status = set_action(endings[i], on_signal);
    }
    return status;
}

bool signals_interrupted(void)
{
    return interrupted != 0;
}

pid_t signals_fork_supervisor(void)
{
    /* Blocked until the child has its handler, or an early one would be lost. */
    sigset_t own;
    sigset_t inherited;
    sigemptyset(&own);
    sigaddset(&own, STOP_SIGNAL);
    sigaddset(&own, SIGALRM);
    sigprocmask(SIG_BLOCK, &own, &inherited);
    const pid_t child = fork();
    if (child == 0) {
        set_action(STOP_SIGNAL, on_signal);
        set_action(SIGALRM, on_signal);
#ifdef __linux__
        prctl(PR_SET_PDEATHSIG, STOP_SIGNAL);
#endif
        sigprocmask(SIG_UNBLOCK, &own, NULL);
    } else {
        sigprocmask(SIG_SETMASK, &inherited, NULL);
    }
    return child;
}

void signals_reset(void)
{
    for (int number = 1; number <= HIGHEST_SIGNAL; number++)
        set_action(number, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

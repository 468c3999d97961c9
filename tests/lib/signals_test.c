/* The runner under signal masks and dispositions that a shell cannot set up. */
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cmput379/grading/course.h"
#include "lib/base/io.h"
#include "lib/grade/judge.h"
#include "lib/grade/scratch.h"
#include "support/test.h"

enum inheritance { ALL_BLOCKED, ALL_IGNORED };
enum { NO_VERDICT = 100 };

static void inherit(enum inheritance inheritance)
{
    static const int signals[] = {SIGHUP, SIGINT, SIGTERM, SIGCHLD, SIGALRM, SIGUSR1, SIGUSR2};
    sigset_t blocked;
    sigemptyset(&blocked);
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        if (inheritance == ALL_BLOCKED)
            sigaddset(&blocked, signals[i]);
        else
            signal(signals[i], SIG_IGN);
    }
    sigprocmask(SIG_SETMASK, &blocked, NULL);
}

/* The shell is the program, so the case's script is a shell script. */
static int run_shell(const char *folder, double timeout)
{
    struct cases cases = {0};
    struct runner runner = {.timeout = timeout, .jobs = 1};
    struct verdict verdict = {0};
    bool ran = runner_open(&runner) == 0 && runner_use_program(&runner, "/bin/sh") == 0 &&
               cases_find(&cases, &cmput379_course, folder) == 0 && cases.count == 1;
    if (ran) {
        /* Blocked or ignored, these must not end the run. */
        raise(SIGHUP);
        raise(SIGINT);
        cases.items[0].variant = "2019";
        ran = judge_cases(&runner, &cases, &verdict) == 0;
    }
    output_close(&verdict.explanation);
    cases_free(&cases);
    runner_close(&runner);
    return ran ? (int)verdict.outcome : NO_VERDICT;
}

static void put(const char *folder, const char *name, const char *text)
{
    char *path = path_join(folder, name);
    EXPECT_OK(write_file(path, text, strlen(text)));
    free(path);
}

static int outcome_of(enum inheritance inheritance, const char *script, double timeout)
{
    char *folder;
    EXPECT_OK(scratch_make(&folder));
    put(folder, "input", script);
    put(folder, "stdout", "done\n");
    const pid_t child = fork();
    if (child == 0) {
        inherit(inheritance);
        _exit(run_shell(folder, timeout));
    }
    int ending = 0;
    EXPECT_EQ(waitpid(child, &ending, 0), child);
    EXPECT_OK(scratch_remove(folder));
    free(folder);
    return WIFEXITED(ending) ? WEXITSTATUS(ending) : NO_VERDICT;
}

TEST(verdicts_do_not_depend_on_inherited_signals)
{
    for (enum inheritance each = ALL_BLOCKED; each <= ALL_IGNORED; each++) {
        test_context("with signals %s", each == ALL_BLOCKED ? "blocked" : "ignored");
        EXPECT_EQ(outcome_of(each, "echo done\n", 60), PASSED);
        EXPECT_EQ(outcome_of(each, "kill -USR2 $$; echo done\n", 60), CRASHED);
        EXPECT_EQ(outcome_of(each, "echo done; exec sleep 30\n", 0.05), HUNG);
    }
}

/* What each library must do for a program that forks. It prints each expectation that fails. */
#ifndef FSLAB_TESTS_SUPPORT_FORKING_H
#define FSLAB_TESTS_SUPPORT_FORKING_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXPECT(condition) \
    ((condition) ? (void)0 : (void)printf("line %d: %s\n", __LINE__, #condition))

/* Both act on the disk "d", and return whether they succeeded. */
struct library {
    bool (*mount_afresh)(void);
    bool (*make_and_remove_a_file)(void);
};

static inline bool has_journal(void)
{
    return access("d.fslab-journal", F_OK) == 0;
}

static inline pid_t fork_cleanly(void)
{
    fflush(stdout);
    return fork();
}

/* In the child, it returns only once the parent has closed `*release`, or has ended. */
static inline pid_t fork_a_waiting_child(int *release)
{
    int ends[2] = {-1, -1};
    char nothing;
    EXPECT(pipe(ends) == 0);
    const pid_t child = fork_cleanly();
    close(ends[child == 0 ? 1 : 0]);
    EXPECT(child != 0 || read(ends[0], &nothing, 1) == 0);
    *release = ends[1];
    return child;
}

static inline int try_forking(struct library library)
{
    int release;
    EXPECT(library.mount_afresh() && library.make_and_remove_a_file() && has_journal());
    if (fork_cleanly() == 0)
        exit(0);
    EXPECT(wait(NULL) > 0 && has_journal());

    /* They take turns, and each has a journal while it writes. */
    if (fork_cleanly() == 0) {
        EXPECT(library.make_and_remove_a_file() && has_journal());
        exit(0);
    }
    EXPECT(wait(NULL) > 0 && library.make_and_remove_a_file() && has_journal());

    /* An idle child does not keep the parent out of its own disk. */
    if (fork_a_waiting_child(&release) == 0)
        exit(0);
    EXPECT(library.mount_afresh() && library.make_and_remove_a_file());
    close(release);
    EXPECT(wait(NULL) > 0 && has_journal());

    /* The child goes on after the parent has ended, as a daemon does. */
    if (fork_a_waiting_child(&release) == 0) {
        EXPECT(!has_journal() && library.make_and_remove_a_file() && has_journal());
        puts("the child has ended");
    }
    return 0;
}

#endif

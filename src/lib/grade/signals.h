/* The signals of the three processes in a run: fslab, its supervisor, and the program. They work
 * whatever mask and dispositions fslab inherited. */
#ifndef FSLAB_LIB_GRADE_SIGNALS_H
#define FSLAB_LIB_GRADE_SIGNALS_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

/* Stops a supervisor. SIGTERM would not do, since the caller may have us ignore it. */
#define STOP_SIGNAL SIGUSR1

/* Catches SIGINT, SIGTERM and SIGHUP. They then no longer kill the process, but make
 * signals_interrupted return true, so that the caller can stop its children and remove its
 * temporary files. If one of these signals is already ignored, it stays ignored. */
int signals_catch(void);
bool signals_interrupted(void);

/* As fork. In the child, STOP_SIGNAL interrupts too, and SIGALRM does nothing but end a wait. On
 * Linux the child gets STOP_SIGNAL when its parent dies. */
pid_t signals_fork_supervisor(void);

/* Gives every signal its default action, and blocks none. */
void signals_reset(void);

#endif

/* Looks in /proc for the processes of one run: those in the program's process group, and the
 * orphans that have become children of the caller. Without /proc it finds none. */
#ifndef FSLAB_LIB_GRADE_PROCESSES_H
#define FSLAB_LIB_GRADE_PROCESSES_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

struct census {
    unsigned count;
    uint64_t resident_bytes;
    double processor_seconds; /* with those of their children that have ended */
    bool is_busy;             /* one of them is running, or waits for a processor or a disk */
};

/* Sends each of them the signal, unless that is 0. */
struct census processes_visit(pid_t group, int signal_number);

#endif

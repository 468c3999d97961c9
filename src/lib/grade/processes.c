#include "lib/grade/processes.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/folder.h"
#include "lib/base/output.h"

/* The fields of /proc/PID/stat, numbered as in proc(5). The four times are next to each other. */
enum { PARENT = 4, GROUP = 5, FIRST_TIME = 14, LAST_TIME = 17, RESIDENT_PAGES = 24 };

/* Returns the state's letter, or 0 if there is no such process. */
static char read_fields(long pid, long long fields[RESIDENT_PAGES + 1])
{
    char path[48];
    char state = 0;
    struct output text = {0};
    snprintf(path, sizeof path, "/proc/%ld/stat", pid);
    /* "pid (name) state parent ...", where the name may hold anything. */
    char *at = output_read_file(&text, path, 1024) == 0 ? strrchr(output_string(&text), ')') : NULL;
    if (at != NULL && strlen(at) > strlen(") S")) {
        state = at[strlen(") ")];
        at += strlen(") S");
        for (size_t field = PARENT; field <= RESIDENT_PAGES; field++)
            fields[field] = strtoll(at, &at, 10);
    }
    output_close(&text);
    return state;
}

struct census processes_visit(pid_t group, int signal_number)
{
    struct names names = {0};
    struct census census = {0};
    folder_list("/proc", &names);
    for (size_t i = 0; i < names.count; i++) {
        long long fields[RESIDENT_PAGES + 1] = {0};
        const long pid = strtol(names.items[i], NULL, 10);
        const int state = pid > 0 ? read_fields(pid, fields) : 0;
        if (state == 0 || (fields[PARENT] != getpid() && fields[GROUP] != group))
            continue;
        census.count++;
        census.is_busy |= state == 'R' || state == 'D';
        census.resident_bytes += (uint64_t)fields[RESIDENT_PAGES] * (uint64_t)sysconf(_SC_PAGESIZE);
        for (size_t field = FIRST_TIME; field <= LAST_TIME; field++)
            census.processor_seconds += (double)fields[field] / (double)sysconf(_SC_CLK_TCK);
        if (signal_number != 0)
            kill((pid_t)pid, signal_number);
    }
    names_free(&names);
    return census;
}

/* stopwatch COMMAND...: runs it, and prints its seconds and peak resident kilobytes on
 * descriptor 3. A shell could not time a run of a millisecond. */
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>

extern char **environ;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int argc, char **argv)
{
    pid_t child;
    int status;
    struct rusage usage;
    const double start = now();
    if (argc < 2 || posix_spawnp(&child, argv[1], NULL, NULL, argv + 1, environ) != 0 ||
        waitpid(child, &status, 0) != child || status != 0)
        return EXIT_FAILURE;
    const double seconds = now() - start;
    if (getrusage(RUSAGE_CHILDREN, &usage) != 0)
        return EXIT_FAILURE;
    return dprintf(3, "%.6f %ld\n", seconds, usage.ru_maxrss) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

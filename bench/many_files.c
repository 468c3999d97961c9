/* many_files DIR COUNT: creates that many empty files there, stats each, and removes them. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    enum { CREATE, STAT, REMOVE };
    if (argc != 3 || chdir(argv[1]) != 0)
        return EXIT_FAILURE;
    for (int pass = CREATE; pass <= REMOVE; pass++) {
        for (long number = strtol(argv[2], NULL, 10); number > 0; number--) {
            char name[32];
            struct stat facts;
            snprintf(name, sizeof name, "f%ld", number);
            const int result = pass == CREATE ? close(open(name, O_WRONLY | O_CREAT, 0644))
                               : pass == STAT ? stat(name, &facts)
                                              : unlink(name);
            if (result != 0)
                return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}

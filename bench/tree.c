/* tree DIR FILES PER_FOLDER BYTES: makes a tree of small files. PER_FOLDER 0 puts all in DIR. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

int main(int argc, char **argv)
{
    if (argc != 5 || mkdir(argv[1], 0777) != 0)
        return EXIT_FAILURE;
    const long per_folder = strtol(argv[3], NULL, 10);
    const int bytes = (int)strtol(argv[4], NULL, 10);
    for (long number = 0, count = strtol(argv[2], NULL, 10); number < count; number++) {
        char folder[256];
        char path[512];
        snprintf(folder, sizeof folder, "%s", argv[1]);
        if (per_folder > 0)
            snprintf(folder, sizeof folder, "%s/d%ld", argv[1], number / per_folder);
        if (per_folder > 0 && number % per_folder == 0 && mkdir(folder, 0777) != 0)
            return EXIT_FAILURE;
        snprintf(path, sizeof path, "%s/f%ld", folder, number);
        FILE *file = fopen(path, "w");
        if (file == NULL || fprintf(file, "%*s", bytes, "") < 0 || fclose(file) != 0)
            return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}

#include "faults/steps.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
    const bool again = argc < 2 || strcmp(argv[1], "again") == 0;
    const long count = again ? INT_MAX : strtol(argv[1], NULL, 10);
    for (int number = 0; number < count; number++) {
        enum step_result result = take_step(number);
        if (result == STEP_FAILED && again)
            result = take_step(number);
        if (result == STEP_FAILED) {
            fprintf(stderr, "step %d failed\n", number);
            return EXIT_FAILURE;
        }
        if (result == NO_SUCH_STEP)
            break;
    }
    return EXIT_SUCCESS;
}

/* The CS 3620 library makes a new disk in place of the one that it has loaded. */
#include "cs3620/fs.h"
#include "faults/steps.h"

enum step_result take_step(int number)
{
    if (number == 0)
        load_disk((char[]){"d"});
    else if (number == 1)
        format(64, 1, 40);
    else
        return NO_SUCH_STEP;
    return fs_last_error() == 0;
}

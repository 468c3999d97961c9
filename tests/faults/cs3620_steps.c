/* The calls of the CS 3620 library that write. The image has files "a" and "b". */
#include "cs3620/fs.h"
#include "faults/steps.h"

#define S(text) ((char[]){text})

enum step_result take_step(int number)
{
    static char data[1300] = "text";
    switch (number) {
    case 0:
        load_disk(S("d"));
        break;
    case 1:
        fs_mkdir(0, S("dir"));
        break;
    case 2:
        fs_open(S("/dir/new"), S("w"));
        break;
    case 3:
        fs_write(data, sizeof data, 0);
        break;
    case 4:
        fs_open(S("/a"), S("w"));
        break;
    case 5:
        fs_rm(S("/b"));
        break;
    case 6:
        fs_mkdir(0, S("gone"));
        break;
    case 7:
        fs_rmdir(S("/gone"));
        break;
    default:
        return NO_SUCH_STEP;
    }
    return fs_last_error() == 0;
}

/* The calls of the ECS 150 library that write. The image has a file "a". */
#include "ecs150/disk.h"
#include "ecs150/fs.h"
#include "faults/steps.h"

enum step_result take_step(int number)
{
    static char data[2 * BLOCK_SIZE] = "text";
    const int all = sizeof data;
    switch (number) {
    case 0:
        return fs_mount("d") == 0;
    case 1:
        return fs_create("new") == 0;
    case 2:
        return fs_open("new") == 0 && fs_open("a") == 1;
    case 3:
        return fs_write(0, data, sizeof data) == all;
    case 4:
        return fs_write(1, data, sizeof data) == all;
    case 5:
        return fs_close(1) == 0;
    case 6:
        return fs_delete("a") == 0;
    case 7:
        return fs_write(0, data, 10) == 10;
    case 8:
        return block_write(4, data) == 0;
    default:
        return NO_SUCH_STEP;
    }
}

/* Fuzzes the calls of the CS 3620 library, and the paths that they take. */
#include <stdlib.h>

#include "cs3620/fs.h"
#include "fuzz/mutant.h"
#include "lib/base/bytes.h"

enum { PATH_BYTES = 64, MOST_BYTES = 255 * 16 };
enum call { MKDIR, LS, OPEN_TO_READ, OPEN_TO_WRITE, CLOSE, WRITE, READ, RM, RMDIR, CALL_COUNT };

/* Up to a NUL. Half of all bytes stand for a name that the samples have. */
static void take_path(struct input *input, char path[PATH_BYTES])
{
    static const char *const known[] = {"/one", "/three", "/split", "/dir",
                                        "/sub", "/deep",  "/many",  "/m40"};
    size_t length = 0;
    for (uint8_t byte; length + sizeof "/three" < PATH_BYTES && (byte = take_byte(input)) != 0;) {
        if (byte < 0x80)
            path[length++] = (char)byte;
        else
            length = (size_t)(stpcpy(path + length, known[byte % COUNT_OF(known)]) - path);
    }
    path[length] = '\0';
}

static void make_a_call(struct input *input)
{
    static char buffer[MOST_BYTES] = "content";
    const enum call call = take_byte(input) % CALL_COUNT;
    const int number = take_byte(input);
    char path[PATH_BYTES] = "";
    if (call != CLOSE && call != WRITE && call != READ)
        take_path(input, path);
    if (call == MKDIR)
        fs_mkdir(number % 2 ? fs_opendir((char[]){"/many"}) : number / 2, path);
    else if (call == LS)
        free(fs_ls(fs_opendir(path), number - 1));
    else if (call == OPEN_TO_READ || call == OPEN_TO_WRITE)
        fs_open(path, (char[]){call == OPEN_TO_READ ? 'r' : 'w', '\0'});
    else if (call == CLOSE)
        fs_close(number - 1);
    else if (call == WRITE || call == READ)
        (call == WRITE ? fs_write : fs_read)(buffer, take_byte(input) * 16 - 1, number % 4);
    else
        (call == RM ? fs_rm : fs_rmdir)(path);
}

static void make_calls(struct input *input)
{
    load_disk((char[]){"disk"});
    while (input->length > 0)
        make_a_call(input);
    /* There is no call that only unloads. */
    load_disk((char[]){"no disk"});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    use_mutant_file(&(struct input){data, size}, "cs3620", "disk", make_calls);
    return 0;
}

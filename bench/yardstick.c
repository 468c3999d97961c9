/* yardstick IMAGE COUNT: one 1 KB pwrite for each command, going round the image. No simulator
 * that makes a system call for each command can do better. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { BLOCK_BYTES = 1024, BLOCK_COUNT = 128 };

int main(int argc, char **argv)
{
    static const char zeros[BLOCK_BYTES];
    const int image = argc == 3 ? open(argv[1], O_WRONLY) : -1;
    if (image < 0)
        return EXIT_FAILURE;
    for (long left = strtol(argv[2], NULL, 10); left > 0; left--) {
        if (pwrite(image, zeros, sizeof zeros, left % BLOCK_COUNT * BLOCK_BYTES) != sizeof zeros)
            return EXIT_FAILURE;
    }
    return close(image) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

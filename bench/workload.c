/* workload names|blocks|packing COUNT: prints a script of about COUNT commands, the same each time.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/random.h"

static struct random dice = {379};

static unsigned roll(unsigned sides)
{
    return random_below(&dice, sides);
}

/* Each step prints a few commands and returns how many. */

/* Work on the superblock alone, on two disks, with many refusals. */
static long names(long done)
{
    const unsigned name = roll(18);
    const unsigned choice = roll(20);
    if (done % 500 == 0)
        printf("M disk%u\n", roll(2));
    else if (choice < 7)
        printf("C n%u %u\n", name, name < 3 ? 0 : 1 + roll(4));
    else if (choice < 14)
        printf("D n%u\n", name);
    else if (choice < 16)
        printf("Y n%u\n", name % 3);
    else
        puts(choice < 18 ? "Y .." : "L");
    return 1;
}

static long blocks(long done)
{
    enum { FILES = 14, SIZE = 9 };
    const unsigned name = roll(FILES);
    if (done < FILES) {
        printf("C n%ld %d\n", done, SIZE);
        return 1;
    }
    const int width = 1 << (3 + roll(7));
    printf("B %*u\n", width, roll(1000000));
    for (int i = 0; i < 4; i++)
        printf("%c n%u %u\n", "WRWR"[i], (name + (unsigned)i) % FILES, roll(SIZE));
    return 5;
}

/* Every O has a hole to close, with written files above it. */
static long packing(long done)
{
    const unsigned name = roll(24);
    const unsigned size = 2 + roll(4);
    printf("D n%u\nO\nC n%u %u\nB %ld\n", name, name, size, done);
    printf("W n%u %u\n", name, roll(size));
    return 5;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return EXIT_FAILURE;
    long (*step)(long) = strcmp(argv[1], "names") == 0    ? names
                         : strcmp(argv[1], "blocks") == 0 ? blocks
                                                          : packing;
    puts("M disk0");
    for (long done = 0, count = strtol(argv[2], NULL, 10); done < count;)
        done += step(done);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* The block layer. It stands alone and has no faults, like the one that students are given. */
#include "ecs150/disk.h"

#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

static int image = -1;
static size_t image_blocks;

static int fail(const char *reason)
{
    fprintf(stderr, "disk: %s\n", reason);
    return -1;
}

int block_disk_open(const char *diskname)
{
    if (image >= 0)
        return fail("another image is in use");
    const int fd = diskname != NULL ? open(diskname, O_RDWR) : -1;
    if (fd < 0)
        return fail("cannot open the image");
    const off_t length = lseek(fd, 0, SEEK_END);
    if (length < 0 || length % BLOCK_SIZE != 0) {
        close(fd);
        return fail("the image is not made of whole blocks");
    }
    image = fd;
    image_blocks = (size_t)(length / BLOCK_SIZE);
    return 0;
}

int block_disk_close(void)
{
    if (image < 0)
        return fail("no image to close");
    close(image);
    image = -1;
    return 0;
}

int block_disk_count(void)
{
    return image >= 0 ? (int)image_blocks : fail("no image to measure");
}

static bool seek_to(size_t block)
{
    return image >= 0 && block < image_blocks &&
           lseek(image, (off_t)block * BLOCK_SIZE, SEEK_SET) >= 0;
}

int block_read(size_t block, void *buf)
{
    if (!seek_to(block) || read(image, buf, BLOCK_SIZE) != BLOCK_SIZE)
        return fail("cannot read a block");
    return 0;
}

int block_write(size_t block, const void *buf)
{
    if (!seek_to(block) || write(image, buf, BLOCK_SIZE) != BLOCK_SIZE)
        return fail("cannot write a block");
    return 0;
}

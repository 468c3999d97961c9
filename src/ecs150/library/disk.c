/* The block_* functions of libfs.a. include/ecs150/disk.h describes them. */
#include "ecs150/disk.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "ecs150/library/open_disk.h"
#include "lib/base/bytes.h"
#include "lib/base/status.h"

struct open_disk ecs150_open_disk;

PRINTF_LIKE(2, 3)
static int print_error(const char *function, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: ", function);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return -1;
}

/* Returns 0 if `status` is 0. Otherwise prints the error as perror does, sets errno and returns
 * -1. */
static int report_status(const char *system_call, int status)
{
    if (status == 0)
        return 0;
    print_error(system_call, "%s", status_text(status));
    errno = status_errno(status);
    return -1;
}

/* Closing the disk removes its journal file, even if the program exits without fs_umount. */
static void close_at_exit(void)
{
    ecs150_close_disk(&ecs150_open_disk);
}

int block_disk_open(const char *diskname)
{
    static bool closes_at_exit;
    if (diskname == NULL)
        return print_error(__func__, "invalid file diskname");
    if (ecs150_open_disk.disk != NULL)
        return print_error(__func__, "disk already open");
    const struct disk_options options = {.access = DISK_WRITE, .may_fork = true};
    if (report_status("open", disk_open(diskname, options, &ecs150_open_disk.disk)) != 0)
        return -1;
    closes_at_exit = closes_at_exit || atexit(close_at_exit) == 0;

    const uint64_t size = disk_size(ecs150_open_disk.disk);
    if (size % BLOCK_SIZE == 0)
        return 0;
    ecs150_close_disk(&ecs150_open_disk);
    return print_error(__func__, "size '%" PRIu64 "' is not multiple of '%d'", size, BLOCK_SIZE);
}

/* Returns the number of blocks, or -1 if no disk is open. */
static int count_blocks(const char *function)
{
    if (ecs150_open_disk.disk == NULL)
        return print_error(function, "no disk currently open");
    return (int)min_u64(disk_size(ecs150_open_disk.disk) / BLOCK_SIZE, INT_MAX);
}

int block_disk_close(void)
{
    return count_blocks(__func__) < 0
               ? -1
               : report_status("close", ecs150_close_disk(&ecs150_open_disk));
}

int block_disk_count(void)
{
    return count_blocks(__func__);
}

static int check_index(const char *function, size_t block)
{
    const int count = count_blocks(function);
    if (count >= 0 && block >= (size_t)count)
        return print_error(function, "block index out of bounds (%zu/%d)", block, count);
    return count < 0 ? -1 : 0;
}

int block_write(size_t block, const void *buf)
{
    struct disk *disk = ecs150_open_disk.disk;
    if (check_index(__func__, block) != 0)
        return -1;
    int status =
        buf != NULL ? disk_write(disk, (uint64_t)block * BLOCK_SIZE, buf, BLOCK_SIZE) : -EFAULT;
    if (status == 0)
        status = disk_commit(disk);
    disk_rollback(disk);
    return report_status("write", status);
}

int block_read(size_t block, void *buf)
{
    if (check_index(__func__, block) != 0)
        return -1;
    return report_status("read", buf != NULL
                                     ? disk_read(ecs150_open_disk.disk,
                                                 (uint64_t)block * BLOCK_SIZE, buf, BLOCK_SIZE)
                                     : -EFAULT);
}

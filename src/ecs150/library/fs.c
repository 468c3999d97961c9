/* The fs_* functions of libfs.a. include/ecs150/fs.h describes them. */
#include "ecs150/fs.h"

#include "ecs150/disk.h"
#include "ecs150/library/open_disk.h"

int fs_mount(const char *diskname)
{
    /* Only the block layer prints errors, so it gets the first look at the disk. */
    uint8_t superblock[BLOCK_SIZE];
    if (block_disk_open(diskname) != 0)
        return -1;
    if (block_read(0, superblock) == 0 && ecs150_mount(&ecs150_open_disk) == 0)
        return 0;
    block_disk_close();
    return -1;
}

int fs_umount(void)
{
    return ecs150_can_unmount(&ecs150_open_disk) ? block_disk_close() : -1;
}

int fs_info(void)
{
    return ecs150_info(&ecs150_open_disk, stdout);
}

int fs_ls(void)
{
    return ecs150_ls(&ecs150_open_disk, stdout);
}

int fs_create(const char *filename)
{
    return ecs150_create(&ecs150_open_disk, filename);
}

int fs_delete(const char *filename)
{
    return ecs150_delete(&ecs150_open_disk, filename);
}

int fs_open(const char *filename)
{
    return ecs150_open(&ecs150_open_disk, filename);
}

int fs_close(int fd)
{
    return ecs150_close(&ecs150_open_disk, fd);
}

int fs_stat(int fd)
{
    return ecs150_stat(&ecs150_open_disk, fd);
}

int fs_lseek(int fd, size_t offset)
{
    return ecs150_lseek(&ecs150_open_disk, fd, offset);
}

int fs_write(int fd, void *buf, size_t count)
{
    return ecs150_write(&ecs150_open_disk, fd, buf, count);
}

int fs_read(int fd, void *buf, size_t count)
{
    return ecs150_read(&ecs150_open_disk, fd, buf, count);
}

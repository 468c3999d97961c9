/* Uses the ECS 150 headers and archive as a student's program would, on the empty disk "d" of five
 * data blocks. It prints each expectation that fails. */
#include <stdio.h>
#include <string.h>

#include "ecs150/disk.h"
#include "ecs150/fs.h"
#include "support/forking.h"

static char data[5 * BLOCK_SIZE], read_back[5 * BLOCK_SIZE];

static void try_blocks(void)
{
    EXPECT(block_disk_count() == -1);
    EXPECT(block_disk_open(NULL) == -1);
    EXPECT(block_disk_open("d") == 0 && block_disk_count() == 8);
    EXPECT(block_write(7, data) == 0 && block_read(7, read_back) == 0);
    EXPECT(memcmp(data, read_back, BLOCK_SIZE) == 0);
    EXPECT(block_read(8, read_back) == -1);
    EXPECT(fs_mount("d") == -1);
    EXPECT(block_disk_close() == 0);
}

static void try_files(void)
{
    EXPECT(fs_create("a") == -1 && fs_umount() == -1 && fs_info() == -1);
    EXPECT(fs_mount("d") == 0);
    EXPECT(fs_create(NULL) == -1 && fs_create("") == -1 && fs_create("sixteen_letters_") == -1);
    EXPECT(fs_create("../fifteen_ok") == 0);
    EXPECT(fs_create("../fifteen_ok") == -1);
    EXPECT(fs_open("../fifteen_ok") == 0);
    EXPECT(fs_open("../fifteen_ok") == 1);
    EXPECT(fs_write(0, NULL, 1) == -1 && fs_write(2, data, 1) == -1 && fs_write(-1, data, 1) == -1);
    EXPECT(fs_write(0, data, sizeof data) == 4 * BLOCK_SIZE);
    EXPECT(fs_write(0, data, 1) == 0);
    EXPECT(fs_stat(1) == 4 * BLOCK_SIZE && fs_lseek(1, 4 * BLOCK_SIZE + 1) == -1);
    EXPECT(fs_lseek(1, 5) == 0 && fs_read(1, read_back, sizeof read_back) == 4 * BLOCK_SIZE - 5);
    EXPECT(memcmp(data + 5, read_back, 4 * BLOCK_SIZE - 5) == 0);
    EXPECT(fs_delete("../fifteen_ok") == -1 && fs_umount() == -1);
    EXPECT(fs_close(0) == 0);
    EXPECT(fs_close(0) == -1);
    EXPECT(fs_ls() == 0);
}

static bool mount_again(void)
{
    fs_umount();
    return fs_mount("d") == 0;
}

static bool make_and_remove_a_file(void)
{
    return fs_create("f") == 0 && fs_delete("f") == 0;
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "fork") == 0)
        return try_forking((struct library){mount_again, make_and_remove_a_file});
    for (size_t i = 0; i < sizeof data; i++)
        data[i] = (char)(i % 251);
    try_blocks();
    try_files();
    return 0; /* still mounted, with a file open */
}

/* Uses the public header and archive as a student's program would. */
#include <stdio.h>
#include <string.h>

#include "cmput379/FileSystem.h"
#include "support/forking.h"

#define NAME(text) ((char[]){text})

/* These functions print their own failures. */
static bool mount_again(void)
{
    fs_mount(NAME("d"));
    return true;
}

static bool make_and_remove_a_file(void)
{
    fs_create(NAME("f"), 1);
    fs_delete(NAME("f"));
    return true;
}

/* Each function prints its error before it returns, so the dashes come between the errors. */
static int try_order(void)
{
    static void (*const on_name[])(char *) = {fs_mount, fs_delete, fs_cd};
    static void (*const on_number[])(char *, int) = {fs_create, fs_read, fs_write, fs_resize};
    for (size_t i = 0; i < 3; i++) {
        on_name[i](NAME("absent"));
        puts("-");
    }
    for (size_t i = 0; i < 4; i++) {
        on_number[i](NAME("absent"), 1);
        puts("-");
    }
    fs_buff((uint8_t[1024]){0});
    puts("-");
    fs_ls();
    puts("-");
    fs_defrag();
    puts("-");
    return 0;
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "fork") == 0)
        return try_forking((struct library){mount_again, make_and_remove_a_file});
    if (argc > 1)
        return try_order();
    char unterminated[5] = {'f', 'i', 'v', 'e', 'r'};
    uint8_t block[1024] = {'a', 0, 'b'};
    puts("first");
    fs_ls();
    fs_mount(NULL);
    fs_mount(NAME("d"));
    fs_create(NAME(""), 1);
    fs_delete(NULL);
    fs_buff(NULL);
    fs_create(NAME("x"), -1);
    fs_create(NAME("x"), 300);

    fs_create(NAME("gap"), 1);
    fs_create(unterminated, 2);
    fs_create(NAME(" dir "), 0);
    fs_buff(block);
    fs_write(unterminated, 0);
    fs_write(unterminated, -1);
    fs_read(unterminated, 500);
    fs_resize(unterminated, 0);
    fs_resize(unterminated, 257);
    fs_resize(unterminated, 3);
    fs_buff((uint8_t[1024]){0});
    fs_read(unterminated, 0);
    fs_write(unterminated, 2);
    fs_delete(NAME("gap"));
    fs_defrag();
    fs_cd(NAME("dir"));
    fs_ls();

    Super_block super;
    FILE *disk = fopen("d", "rb");
    if (disk == NULL || fread(&super, sizeof super, 1, disk) != 1 || fclose(disk) != 0)
        return 1;
    const Inode *inode = &super.inode[1];
    printf("inode 1 is %.5s, %d blocks from %d\n", inode->name, inode->used_size & 0x7F,
           inode->start_block);
    return sizeof super == 1024 ? 0 : 1;
}

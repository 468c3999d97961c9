/* Uses the CS 3620 header and archive as a student's program would. It prints each expectation that
 * fails. The files "junk" and "damaged" exist. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cs3620/fs.h"
#include "support/forking.h"

#define FAILS(call, code) EXPECT((call) == -1 && errno == (code) && fs_last_error() == (code))
#define S(text) ((char[]){text})

static int is_child(int directory, int number, const char *name)
{
    entry_t *entry = fs_ls(directory, number);
    const int matches = entry != NULL && entry->name_len == strlen(name) &&
                        memcmp(entry->name, name, entry->name_len) == 0;
    free(entry);
    return matches;
}

static void try_loading(void)
{
    EXPECT(sizeof(mbr_t) == 46 && sizeof(entry_t) == 26 && sizeof(entry_ptr_t) == 4);
    FAILS(fs_opendir(S("/")), ENODEV);
    load_disk(S("junk"));
    EXPECT(fs_last_error() == EINVAL);
    load_disk(S("damaged"));
    FAILS(fs_open(S("/new"), S("w")), EROFS);
    load_disk(S("new.bin"));
    EXPECT(fs_last_error() == ENOENT);
    format(63, 1, 100);
    format(1024, 1025, 100);
    format(512, 1, 100);
    format(64, 1, 32);
    EXPECT(fs_last_error() == 0 && fs_opendir(S("root")) == 0);
}

/* A cluster of 64 bytes has room for eight children. */
static void try_directories(void)
{
    char name[] = "d0";
    for (; name[1] <= '8'; name[1]++)
        fs_mkdir(0, name);
    EXPECT(fs_opendir(S("/d7")) == 8 && fs_opendir(S("root//d8/")) == 10);
    EXPECT(is_child(0, 8, "d8") && is_child(0, 0, "d0") && fs_ls(0, 9) == NULL &&
           fs_last_error() == 0);
    EXPECT(fs_rmdir(S("/d1")) == 0 && is_child(0, 1, "d2") && is_child(0, 7, "d8"));
    EXPECT(fs_ls(2, 0) == NULL && errno == EBADF);
    fs_mkdir(0, S("sixteen_letters_"));
    EXPECT(is_child(0, 7, "sixteen_letters_"));
    fs_mkdir(0, S("seventeen_letters"));
    fs_mkdir(0, S("d0"));
    fs_mkdir(0, S("a/b"));
    EXPECT(fs_rmdir(S("/d8")) == 0);
    FAILS(fs_rmdir(S("/")), EBUSY);
    FAILS(fs_opendir(S("d0")), EINVAL);
    FAILS(fs_opendir(S("/d0/..")), EINVAL);
    FAILS(fs_opendir(S("/d1")), ENOENT);
}

static void try_files(void)
{
    static char data[2000] = "text";
    static char read_back[2000];
    FAILS(fs_open(S("/d0/f"), S("r")), ENOENT);
    FAILS(fs_open(S("/d0/f"), S("a")), EINVAL);
    FAILS(fs_open(S("/d0"), S("w")), EISDIR);
    EXPECT(fs_open(S("/d0/f"), S("w")) == 0);
    FAILS(fs_open(S("/d0/f"), S("r")), EBUSY);
    FAILS(fs_rm(S("/d0/f")), EBUSY);
    FAILS(fs_rmdir(S("/d0")), ENOTEMPTY);
    FAILS(fs_opendir(S("/d0/f")), ENOTDIR);
    FAILS(fs_read(read_back, 1, 0), EBADF);
    /* Of 30 clusters, the root, eight directories and the file's entry have ten. */
    EXPECT(fs_write(data, 3, 0) == 3 && fs_write(data + 3, 1997, 0) == 20 * 64 - 3);
    FAILS(fs_write(data, 1, 0), ENOSPC);
    EXPECT(fs_write(data, 0, 0) == 0 && fs_close(0) == 0);

    load_disk(S("new.bin"));
    EXPECT(fs_open(S("/d0/f"), S("r")) == 0 && fs_read(read_back, 2000, 0) == 20 * 64);
    EXPECT(strcmp(read_back, "text") == 0 && fs_read(read_back, 1, 0) == 0 && fs_close(0) == 0);
    EXPECT(fs_open(S("/d0/f"), S("w")) == 0 && fs_write(data, 4, 0) == 4);
}

static bool mount_again(void)
{
    load_disk(S("d"));
    return fs_last_error() == 0;
}

static bool make_and_remove_a_file(void)
{
    return fs_close(fs_open(S("/f"), S("w"))) == 0 && fs_rm(S("/f")) == 0;
}

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "fork") == 0)
        return try_forking((struct library){mount_again, make_and_remove_a_file});
    try_loading();
    try_directories();
    try_files();
    return 0;
}

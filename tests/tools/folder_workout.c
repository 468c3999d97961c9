/* Puts a mounted folder through what system calls alone can test.
 *
 *   folder_workout random MOUNT PLAIN SEED DIRECTORIES   the same random calls on both, compared
 *   folder_workout open-files MOUNT                      renaming and unlinking what is open
 *   folder_workout removed MOUNT                         using what is removed but still known
 *   folder_workout replace MOUNT COUNT                   reading a file while it is being replaced
 *   folder_workout refill MOUNT COUNT                    using a removed file's space at once
 *   folder_workout listing MOUNT COUNT                   deleting while listing
 *   folder_workout append FILE                           prints each record that was acknowledged
 */
#define _GNU_SOURCE /* O_PATH */

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/random.h"

#define REQUIRE(condition) ((condition) ? (void)0 : fail(__LINE__, #condition))

enum { OPEN_FILES = 4, MOST_BYTES = 20000, STEPS = 1500 };

static unsigned step;

static _Noreturn void fail(int line, const char *condition)
{
    fprintf(stderr, "line %d, step %u: %s (%s)\n", line, step, condition, strerror(errno));
    exit(EXIT_FAILURE);
}

struct side {
    int folder;
    int files[OPEN_FILES];
    char seen[MOST_BYTES];
};

struct action {
    unsigned kind, file, length;
    off_t offset;
    char paths[2][16];
    char data[MOST_BYTES];
};

static long size_or_type(int result, const struct stat *facts)
{
    if (result != 0)
        return -1;
    return (S_ISDIR(facts->st_mode) ? 1 : 2 + facts->st_size) * 100 + (long)facts->st_nlink;
}

static long reopen(struct side *side, const struct action *action, int flags)
{
    int *file = &side->files[action->file];
    close(*file);
    *file = openat(side->folder, action->paths[0], O_RDWR | flags, 0644);
    return *file < 0 ? -1 : 0;
}

/* Returns something that must be the same on both sides, or -1. */
static long act(struct side *side, const struct action *action)
{
    static const int flags[] = {O_CREAT, O_CREAT | O_TRUNC, O_CREAT | O_EXCL, O_CREAT | O_APPEND};
    const int file = side->files[action->file];
    struct stat facts;
    switch (action->kind) {
    case 0:
    case 1:
        return reopen(side, action, flags[action->length % 4]);
    case 2:
    case 3:
        return pwrite(file, action->data, action->length, action->offset);
    case 4:
    case 5:
        return pread(file, side->seen, MOST_BYTES, action->offset / 2);
    case 6:
        return ftruncate(file, action->offset);
    case 7:
        return size_or_type(fstat(file, &facts), &facts);
    case 8:
        return size_or_type(fstatat(side->folder, action->paths[0], &facts, 0), &facts);
    case 9:
        return unlinkat(side->folder, action->paths[0], 0);
    case 10:
        return renameat(side->folder, action->paths[0], side->folder, action->paths[1]);
    case 11:
        return unlinkat(side->folder, action->paths[0], AT_REMOVEDIR);
    default:
        return mkdirat(side->folder, action->paths[0], 0755);
    }
}

static void choose(struct action *action, struct random *random, bool directories)
{
    action->kind = random_below(random, directories ? 14 : 11);
    action->file = random_below(random, OPEN_FILES);
    action->length = random_below(random, MOST_BYTES);
    action->offset = random_percent(random, 30) ? 4096 * random_below(random, 4)
                                                : random_below(random, MOST_BYTES);
    for (unsigned i = 0; i < action->length; i++)
        action->data[i] = (char)random_next(random);
    for (size_t i = 0; i < 2; i++) {
        char *end = action->paths[i];
        for (unsigned depth = directories ? random_below(random, 3) : 0; depth > 0; depth--)
            end += sprintf(end, "%c/", 'a' + random_below(random, 2));
        sprintf(end, "%c", 'a' + random_below(random, 5));
    }
}

static void compare_at_random(char **arguments)
{
    static struct side sides[2];
    static struct action action;
    struct random random = {strtoul(arguments[2], NULL, 10)};
    for (size_t i = 0; i < 2; i++) {
        sides[i].folder = open(arguments[i], O_RDONLY);
        memset(sides[i].files, -1, sizeof sides[i].files);
    }
    for (step = 0; step < STEPS; step++) {
        choose(&action, &random, strcmp(arguments[3], "yes") == 0);
        const long plain = act(&sides[1], &action);
        const int plain_error = errno == EEXIST && action.kind == 10 ? ENOTEMPTY : errno;
        const long mounted = act(&sides[0], &action);
        /* Host file systems differ on how many links a directory has. */
        REQUIRE(mounted == plain || (action.kind == 8 && mounted / 100 == 1 && plain / 100 == 1));
        REQUIRE(plain >= 0 || errno == plain_error);
        REQUIRE(memcmp(sides[0].seen, sides[1].seen, MOST_BYTES) == 0);
    }
}

static unsigned long free_blocks(void)
{
    struct statvfs facts;
    REQUIRE(statvfs(".", &facts) == 0);
    return facts.f_bfree;
}

static void try_open_files(void)
{
    static char data[MOST_BYTES] = "first";
    char back[12] = {0};
    const unsigned long free_at_first = free_blocks();
    const bool has_directories = mkdir("dir", 0755) == 0;
    REQUIRE(has_directories || errno == EPERM);
    const char *moved = has_directories ? "dir/moved" : "moved";

    const int file = open("file", O_RDWR | O_CREAT, 0644);
    const int replaced = open(moved, O_RDWR | O_CREAT, 0644);
    REQUIRE(write(file, data, 5) == 5 && write(replaced, data, MOST_BYTES) == MOST_BYTES);
    REQUIRE(rename("file", moved) == 0 && write(file, "second", 6) == 6);
    const int again = open(moved, O_RDONLY);
    REQUIRE(read(again, back, sizeof back) == 11 && strcmp(back, "firstsecond") == 0);
    REQUIRE(unlink(moved) == 0 && (!has_directories || rmdir("dir") == 0));
    REQUIRE(write(file, data, MOST_BYTES) == MOST_BYTES &&
            lseek(replaced, 0, SEEK_END) == MOST_BYTES);
    REQUIRE(pread(again, back, 5, 11) == 5 && memcmp(back, "first", 5) == 0);
    REQUIRE(free_blocks() < free_at_first);
    REQUIRE(close(file) == 0 && close(again) == 0 && close(replaced) == 0);
    REQUIRE(free_blocks() == free_at_first);
}

static void put_text(const char *name, const char *text)
{
    const int file = open(name, O_WRONLY | O_CREAT | O_EXCL, 0644);
    REQUIRE(write(file, text, strlen(text)) == (ssize_t)strlen(text) && close(file) == 0);
}

/* An O_PATH descriptor keeps a node without the server ever seeing an OPEN. */
static void use_removed_file(void)
{
#ifdef O_PATH
    char path[32];
    char back[8] = {0};
    struct stat facts;
    put_text("file", "text");
    const int held = open("file", O_PATH);
    REQUIRE(held >= 0 && unlink("file") == 0);
    put_text("file", "other");
    REQUIRE(fstat(held, &facts) == 0 && facts.st_nlink == 0 && facts.st_size == 4);
    snprintf(path, sizeof path, "/proc/self/fd/%d", held);
    REQUIRE(truncate(path, 3) == 0);
    const int file = open(path, O_RDONLY);
    REQUIRE(read(file, back, sizeof back) == 3 && strcmp(back, "tex") == 0);
    REQUIRE(close(file) == 0 && close(held) == 0 && unlink("file") == 0);
#endif
}

static void use_removed_directory(void)
{
    struct stat facts;
    if (mkdir("dir", 0755) != 0 && errno == EPERM)
        return;
    REQUIRE(chdir("dir") == 0 && rmdir("../dir") == 0);
    REQUIRE(stat(".", &facts) == 0 && S_ISDIR(facts.st_mode) && facts.st_nlink == 0);
    REQUIRE(utimensat(AT_FDCWD, ".", NULL, 0) == 0);
    DIR *folder = opendir(".");
    REQUIRE(folder != NULL && readdir(folder) == NULL && closedir(folder) == 0);
    REQUIRE(open("new", O_WRONLY | O_CREAT, 0644) < 0 && errno == ENOENT);
    REQUIRE(chdir("..") == 0);
}

static void use_removed_nodes(void)
{
    const unsigned long free_at_first = free_blocks();
    use_removed_file();
    use_removed_directory();
    REQUIRE(free_blocks() == free_at_first);
}

static void read_while_replacing(unsigned count)
{
    put_text("file", "text");
    const pid_t writer = fork();
    REQUIRE(writer >= 0);
    if (writer == 0) {
        for (; step < count; step++) {
            put_text("next", "text");
            REQUIRE(rename("next", "file") == 0);
        }
        return;
    }
    int ending = 0;
    for (; waitpid(writer, &ending, WNOHANG) == 0; step++) {
        char back[8] = {0};
        struct stat facts;
        const int file = open("file", O_RDONLY);
        REQUIRE(file >= 0 && fstat(file, &facts) == 0 && facts.st_size == 4);
        REQUIRE(read(file, back, sizeof back) == 4 && strcmp(back, "text") == 0);
        REQUIRE(close(file) == 0);
    }
    REQUIRE(ending == 0 && unlink("file") == 0);
}

/* Closing many files at once gives the kernel a backlog, which the next request can overtake. */
static void refill_at_once(unsigned count)
{
    enum { SMALL_FILES = 20 };
    struct stat facts;
    const int keeper = open("keeper", O_WRONLY | O_CREAT, 0644);
    while (write(keeper, (char[4096]){0}, 4096) > 0)
        continue;
    REQUIRE(errno == ENOSPC && fstat(keeper, &facts) == 0);
    for (; step < count; step++) {
        int files[SMALL_FILES];
        REQUIRE(ftruncate(keeper, 0) == 0);
        for (size_t i = 0; i < SMALL_FILES; i++) {
            files[i] = open("small", O_WRONLY | O_CREAT, 0644);
            REQUIRE(write(files[i], "x", 1) == 1 && unlink("small") == 0);
        }
        for (size_t i = 0; i < SMALL_FILES; i++)
            REQUIRE(close(files[i]) == 0);
        REQUIRE(ftruncate(keeper, facts.st_size) == 0);
    }
    REQUIRE(close(keeper) == 0 && unlink("keeper") == 0);
}

static void delete_while_listing(unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        char name[16];
        sprintf(name, "file-%09u", i);
        REQUIRE(close(open(name, O_WRONLY | O_CREAT, 0644)) == 0);
    }
    DIR *folder = opendir(".");
    REQUIRE(folder != NULL);
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL; step++)
        REQUIRE(entry->d_name[0] == '.' || unlink(entry->d_name) == 0);
    REQUIRE(step == count + 2 && closedir(folder) == 0);
}

static void append_until_refused(const char *path)
{
    const int file = open(path, O_WRONLY | O_CREAT, 0644);
    for (char record[701];; step++) {
        snprintf(record, sizeof record, "%699u\n", step);
        if (write(file, record, 700) != 700)
            return;
        REQUIRE(write(STDOUT_FILENO, record, 700) == 700);
    }
}

int main(int argc, char **argv)
{
    REQUIRE(argc >= 3);
    if (strcmp(argv[1], "random") == 0 && argc == 6) {
        compare_at_random(argv + 2);
    } else if (strcmp(argv[1], "append") == 0) {
        append_until_refused(argv[2]);
    } else {
        REQUIRE(chdir(argv[2]) == 0);
        const unsigned count = argc > 3 ? (unsigned)strtoul(argv[3], NULL, 10) : 0;
        if (strcmp(argv[1], "listing") == 0)
            delete_while_listing(count);
        else if (strcmp(argv[1], "replace") == 0)
            read_while_replacing(count);
        else if (strcmp(argv[1], "refill") == 0)
            refill_at_once(count);
        else if (strcmp(argv[1], "removed") == 0)
            use_removed_nodes();
        else
            try_open_files();
    }
    return EXIT_SUCCESS;
}

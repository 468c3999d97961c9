/* The commands of test_fs.x. */
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "ecs150/fs.h"
#include "ecs150/test_fs/test_fs.h"
#include "lib/base/array.h"
#include "lib/base/io.h"

static bool mount(const char *disk)
{
    return fs_mount(disk) == 0 || print_error("Cannot mount diskname");
}

static bool unmount(void)
{
    return fs_umount() == 0 || print_error("Cannot unmount diskname");
}

static bool info(const char *disk, const char *unused)
{
    (void)unused;
    return mount(disk) && fs_info() == 0 && unmount();
}

static bool list(const char *disk, const char *unused)
{
    (void)unused;
    return mount(disk) && fs_ls() == 0 && unmount();
}

static bool open_file(const char *name, int *fd)
{
    *fd = fs_open(name);
    return *fd >= 0 || print_error("Cannot open file");
}

static bool close_and_unmount(int fd)
{
    return (fs_close(fd) == 0 || print_error("Cannot close file")) && unmount();
}

static bool add(const char *disk, const char *name)
{
    int host_fd;
    int fd;
    uint64_t size;
    int64_t written;
    if (!open_host_file(name, &host_fd, &size))
        return false;
    const bool added = mount(disk) && (fs_create(name) == 0 || print_error("Cannot create file")) &&
                       open_file(name, &fd) && copy_in(host_fd, fd, &written) &&
                       (written >= 0 || print_error("Cannot write file")) && close_and_unmount(fd);
    close(host_fd);
    if (added)
        printf("Wrote file '%s' (%" PRId64 "/%" PRIu64 " bytes)\n", name, written, size);
    return added;
}

static bool remove_file(const char *disk, const char *name)
{
    if (!mount(disk) || !(fs_delete(name) == 0 || print_error("Cannot delete file")) || !unmount())
        return false;
    printf("Removed file '%s'\n", name);
    return true;
}

static bool open_and_measure(const char *disk, const char *name, int *fd, int *size)
{
    if (!mount(disk) || !open_file(name, fd))
        return false;
    *size = fs_stat(*fd);
    if (*size == 0)
        puts("Empty file");
    return *size >= 0 || print_error("Cannot stat file");
}

static bool cat(const char *disk, const char *name)
{
    static char chunk[256 * 1024];
    int fd;
    int size;
    if (!open_and_measure(disk, name, &fd, &size))
        return false;
    /* Print the heading only after the first read, because that read fails if the file is
     * damaged. */
    for (int done = 0, count; done < size; done += count) {
        count = fs_read(fd, chunk, sizeof chunk);
        if (count <= 0)
            return print_error("Cannot read file");
        if (done == 0)
            printf("Read file '%s' (%d/%d bytes)\nContent of the file:\n", name, size, size);
        if (fwrite(chunk, 1, (size_t)count, stdout) != (size_t)count)
            return false;
    }
    return close_and_unmount(fd);
}

static bool stat_file(const char *disk, const char *name)
{
    int fd;
    int size;
    if (!open_and_measure(disk, name, &fd, &size))
        return false;
    if (size > 0)
        printf("Size of file '%s' is %d bytes\n", name, size);
    return close_and_unmount(fd);
}

/* Warnings go only to a terminal, because a program may compare stderr with the course's output. */
static bool script(const char *disk, const char *path)
{
    const bool succeeded = run_script(disk, path);
    if (isatty(STDERR_FILENO))
        warn_about_script(path);
    return succeeded;
}

static const struct command {
    const char *name;
    int arguments;
    const char *usage;
    bool (*run)(const char *disk, const char *argument);
} commands[] = {
    {"info", 1, "Usage: <diskname>", info},
    {"ls", 1, "Usage: <diskname>", list},
    {"add", 2, "Usage: <diskname> <host filename>", add},
    {"rm", 2, "need <diskname> <filename>", remove_file},
    {"cat", 2, "need <diskname> <filename>", cat},
    {"stat", 2, "need <diskname> <filename>", stat_file},
    {"script", 2, "Usage: <diskname> <script filename>", script},
};

static bool dispatch(int argc, char **argv)
{
    for (size_t i = 0; argc > 1 && i < COUNT_OF(commands); i++) {
        if (strcmp(argv[1], commands[i].name) != 0)
            continue;
        command_name = commands[i].name;
        if (argc - 2 < commands[i].arguments)
            return print_error(commands[i].usage);
        return commands[i].run(argv[2], argv[3]);
    }
    if (argc > 1)
        fprintf(stderr, "main: invalid command '%s'\n", argv[1]);
    fprintf(stderr, "Usage: %s <command> [<arg>]\nPossible commands are:\n",
            argc > 0 ? argv[0] : "test_fs.x");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stderr, "\t%s\n", commands[i].name);
    return false;
}

int main(int argc, char **argv)
{
    reserve_standard_descriptors();
    signal(SIGXFSZ, SIG_IGN);
    const bool succeeded = dispatch(argc, argv);
    const bool printed =
        (fflush(stdout) == 0 && !ferror(stdout)) || print_system_error("standard output");
    return succeeded && printed ? EXIT_SUCCESS : EXIT_FAILURE;
}

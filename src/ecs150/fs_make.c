/* fs_make.x makes an empty ECS 150 disk. It prints the same messages as the course's program. */
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ecs150/format/ecs150.h"
#include "lib/base/status.h"
#include "lib/cli/program.h"
#include "lib/volume/volume.h"

enum { MAX_DATA_BLOCKS = 8192 };

/* The course's program unlinks the path first, so it replaces a symbolic link and does not follow
 * it. A writable regular file is not unlinked here. It is replaced when the new disk is ready, and
 * only if no other program has locked it. Returns 0 or a negative status. */
static int unlink_unless_replaceable(const char *path)
{
    struct stat file_info;
    if (lstat(path, &file_info) != 0 || (S_ISREG(file_info.st_mode) && access(path, W_OK) == 0))
        return 0;
    return unlink(path) == 0 ? 0 : status_from_errno();
}

static int make_disk(struct console *console, const char *path, const char *count_text)
{
    errno = 0;
    const long count = strtol(count_text, NULL, 0);
    if (errno == ERANGE) {
        output_format(console->err, "strtol: %s\n", strerror(ERANGE));
        return EXIT_FAILED;
    }
    if (count < 1 || count > MAX_DATA_BLOCKS) {
        output_format(console->err, "main: data block count invalid, range is [1, %d]\n",
                      MAX_DATA_BLOCKS);
        return EXIT_FAILED;
    }
    int status = unlink_unless_replaceable(path);
    if (status != 0) {
        output_format(console->err, "unlink: %s\n", status_text(status));
        return EXIT_FAILED;
    }

    const mode_t mask = umask(0);
    umask(mask | 0022);
    status = volume_make_image(&ecs150_format, path, ecs150_image_bytes((uint32_t)count), 0);
    if (status == 0 && chmod(path, 0644 & ~mask) != 0 && errno != EPERM)
        status = status_from_errno();
    if (status != 0) {
        output_format(console->err, "open: %s\nmain: Cannot create virtual disk\n",
                      status_text(status));
        return EXIT_FAILED;
    }
    output_format(console->out, "Created virtual disk '%s' with '%ld' data blocks\n", path, count);
    return EXIT_DONE;
}

static int run(struct console *console, int count, char **words)
{
    if (count >= 2)
        return make_disk(console, words[0], words[1]);
    output_text(console->err, "main: Usage: <diskname> <data block count>\n");
    return EXIT_FAILED;
}

int main(int argc, char **argv)
{
    return program_main("fs_make.x", run, argc, argv);
}

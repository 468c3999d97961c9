/* fs_make.x: makes an ECS 150 disk, in the words of the course's own program. */
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ecs150/format/ecs150.h"
#include "lib/base/status.h"
#include "lib/cli/program.h"
#include "lib/volume/volume.h"

enum { MOST_DATA_BLOCKS = 8192 };

/* The course's program unlinks what is there, so a link is replaced and not followed. A regular
 * file can be left until its successor is ready, which also respects its lock. */
static int clear_the_way(const char *path)
{
    struct stat facts;
    if (lstat(path, &facts) != 0 || (S_ISREG(facts.st_mode) && access(path, W_OK) == 0))
        return 0;
    return unlink(path) == 0 ? 0 : status_from_errno();
}

static int make(struct console *console, const char *path, const char *count_text)
{
    errno = 0;
    const long count = strtol(count_text, NULL, 0);
    if (errno == ERANGE) {
        output_format(console->err, "strtol: %s\n", strerror(ERANGE));
        return EXIT_FAILED;
    }
    if (count < 1 || count > MOST_DATA_BLOCKS) {
        output_format(console->err, "main: data block count invalid, range is [1, %d]\n",
                      MOST_DATA_BLOCKS);
        return EXIT_FAILED;
    }
    int status = clear_the_way(path);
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
        return make(console, words[0], words[1]);
    output_text(console->err, "main: Usage: <diskname> <data block count>\n");
    return EXIT_FAILED;
}

int main(int argc, char **argv)
{
    return program_main("fs_make.x", run, argc, argv);
}

/* In the playground, this takes the place of lib/disk's open.c, host.c and journal_file.c, and of
 * the simulator's library.c. A page has no files, so every disk is in memory. */
#include "cmput379/simulator/library.h"
#include "lib/base/status.h"
#include "lib/disk/host.h"
#include "lib/disk/internal.h"

int disk_open(const char *path, struct disk_options options, struct disk **disk)
{
    (void)path;
    (void)options;
    *disk = NULL;
    return -ENOENT;
}

int disk_need_journal(struct disk *disk)
{
    return disk->journal.store == NULL ? memory_device_open(0, &disk->journal.store) : 0;
}

void disk_describe_failure(const char *path, int status, struct output *out)
{
    (void)path;
    output_text(out, status_text(status));
}

/* A disk in memory has no name, no lock and no journal file, so these have nothing to do. */

bool disk_was_replaced(const struct disk *disk)
{
    (void)disk;
    return false;
}

bool host_forbids_writing(int status)
{
    (void)status;
    return false;
}

int disk_take_ownership(struct disk *disk)
{
    (void)disk;
    return 0;
}

int disk_remove_journal(struct disk *disk)
{
    (void)disk;
    return 0;
}

int host_lock(int fd, enum lock_kind kind)
{
    (void)fd;
    (void)kind;
    return 0;
}

void journal_file_free(struct journal_file *file)
{
    (void)file;
}

/* script_run always selects a session of its own. */
struct session *library_session(void)
{
    return NULL;
}

#ifdef __wasm__
/* wasi-libc compares one byte at a time, and a recording compares the whole disk after each line.
 */
int memcmp(const void *one, const void *other, size_t length)
{
    const uint8_t *first = one;
    const uint8_t *second = other;
    size_t at = 0;
    for (uint64_t words[2]; at + sizeof *words <= length; at += sizeof *words) {
        memcpy(&words[0], first + at, sizeof *words);
        memcpy(&words[1], second + at, sizeof *words);
        if (words[0] != words[1])
            break;
    }
    while (at < length && first[at] == second[at])
        at++;
    return at < length ? first[at] - second[at] : 0;
}
#endif

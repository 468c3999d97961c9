/* lib/disk gives crash-safe access to the bytes of an image file. It knows no format.
 *
 * A `struct disk` is an image with transactions. Writes go to a journal and not to the image, and
 * later reads see them. A commit copies the journal into the image, and a rollback drops it. If a
 * crash interrupted a commit, opening the disk finishes that commit. Reads past the end give zeros.
 *
 * Read the folder in this order:
 *
 *   transaction.c    read, write and commit
 *   journal.h        the journal's records
 *   apply.h          the steps of a commit, and how to tell that one was interrupted
 *   disk.c, open.c   opening, recovery and closing. journal_file.h is the journal's file.
 *   create.h         making a new image
 *   device.h         plain bytes, in a file (file_device.c, mapping.h) or in memory.
 *                    buffered_device.c speeds up the filling of a new image.
 *   host.h           opens, locks and syncs files on the host */
#ifndef FSLAB_LIB_DISK_DISK_H
#define FSLAB_LIB_DISK_DISK_H

#include "lib/base/output.h"
#include "lib/disk/device.h"

struct disk;

enum disk_access {
    DISK_READ,         /* never writes */
    DISK_TRIAL,        /* for a dry run: writes stay in memory, and never reach the image */
    DISK_WRITE,        /* holds the lock until it is closed */
    DISK_WRITE_OR_READ /* DISK_WRITE, or DISK_READ if the file cannot be written */
};

struct disk_options {
    enum disk_access access;
    bool sync;              /* commits survive a power cut too */
    bool keeps_writers_out; /* take a shared lock, even for DISK_READ */
    bool may_fork;          /* the process may fork while the disk is open */
};

int disk_open(const char *path, struct disk_options options, struct disk **disk);
/* Opens a disk on the caller's devices. The disk owns them from now on, even if this call fails. */
int disk_attach(struct device *image, struct device *journal, struct disk_options options,
                struct disk **disk);
/* Opens a writable disk in memory. It starts as a copy of `bytes`, or as zeros if that is NULL. */
int disk_open_memory(const void *bytes, size_t size, struct disk **disk);
/* Opens a writable disk on the caller's bytes, without copying them. They must outlive the disk. */
int disk_open_bytes(uint8_t *bytes, size_t size, struct disk **disk);
/* Opens a file only to read it, with no lock and no journal. The disk owns `fd`, even if this
 * fails. */
int disk_open_descriptor(int fd, struct disk **disk);
/* Opens a copy of `original` in memory. Close the copy even if this call fails. */
int disk_open_copy(struct disk *original, struct disk **disk);
/* Drops what was not committed and removes the journal. Accepts NULL. */
int disk_close(struct disk *disk);

uint64_t disk_size(const struct disk *disk);
/* Returns 0, or the error that every write will give, such as -EROFS. */
int disk_write_error(const struct disk *disk);

int disk_read(struct disk *disk, uint64_t offset, void *bytes, size_t length);
/* A write must lie inside the disk. After any write fails, call disk_rollback. */
int disk_write(struct disk *disk, uint64_t offset, const void *bytes, size_t length);
/* Writes to blocks that the committed image does not use. The bytes may skip the journal and go
 * straight into the image, so a rollback does not remove them. */
int disk_write_unclaimed(struct disk *disk, uint64_t offset, const void *bytes, size_t length);
int disk_fill(struct disk *disk, uint64_t offset, uint8_t byte, uint64_t length);

static inline int disk_zero(struct disk *disk, uint64_t offset, uint64_t length)
{
    return disk_fill(disk, offset, 0, length);
}

/* The two ranges may overlap only if `to` is less than `from`. */
int disk_copy(struct disk *disk, uint64_t to, uint64_t from, uint64_t length);

/* These ask the kernel to copy bytes directly: disk_send from the image to the file `fd`, and
 * disk_receive_unclaimed from `fd` to the image. They return how many bytes were copied, which may
 * be 0. The caller copies the rest with disk_read or disk_write_unclaimed. */
size_t disk_send(struct disk *disk, uint64_t offset, size_t length, int fd);
size_t disk_receive_unclaimed(struct disk *disk, uint64_t offset, size_t length, int fd);

/* Extends the disk with zeros, or truncates it. One transaction must not do both. */
int disk_resize(struct disk *disk, uint64_t size);

/* Copies the transaction's writes into the image. If that fails, it restores the old bytes and
 * returns the error. If restoring them fails too, the image stays partly changed, and every later
 * write fails. The journal's file, if there is one, is then kept, so that the next disk_open can
 * finish the commit. */
int disk_commit(struct disk *disk);
void disk_rollback(struct disk *disk);
/* Makes all earlier commits survive a power cut, as long as no new commit has begun. */
int disk_sync(struct disk *disk);

/* The functions below are for a disk from disk_open. Call them between transactions. */

/* Removes the journal's file until it is next needed. */
int disk_remove_journal(struct disk *disk);
/* Call it before a long wait. It removes the journal, and flushes mapped writes to the file. */
int disk_pause(struct disk *disk);
/* Whether the name under which the image was opened now belongs to another file. */
bool disk_was_replaced(const struct disk *disk);
/* If the image has been renamed to `path`, keeps its journal beside that name from now on. */
int disk_follow_rename(struct disk *disk, const char *path);

/* Whether the disk was opened with `sync`, but cannot have the journal file that `sync` needs. */
bool disk_cannot_keep_sync(struct disk *disk);
#define NO_JOURNAL_WARNING \
    "warning: no journal can be made beside it, so even with --sync a crash may damage it"

/* Writes the message for `status`, a failure on the image at `path`. If the journal caused the
 * failure, the message includes the journal's path. */
void disk_describe_failure(const char *path, int status, struct output *out);

#endif

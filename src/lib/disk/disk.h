/* A disk is an image with transactions. Writes collect in a journal, away from the image, and
 * reads see them. A commit copies the journal into place, in the way that lib/disk/apply.h
 * describes; a rollback just forgets it. Opening a disk finishes a commit that a crash interrupted.
 *
 * A disk is addressed in bytes and knows no format. Reads past its end give zeros. */
#ifndef FSLAB_LIB_DISK_DISK_H
#define FSLAB_LIB_DISK_DISK_H

#include "lib/base/output.h"
#include "lib/disk/device.h"

struct disk;

enum disk_access {
    DISK_READ,         /* never writes */
    DISK_TRIAL,        /* as DISK_READ, but writes are kept in memory until it is closed */
    DISK_WRITE,        /* holds the lock until it is closed */
    DISK_WRITE_OR_READ /* falls back on DISK_READ if the file cannot be written */
};

struct disk_options {
    enum disk_access access;
    bool sync;              /* commits survive a power cut too */
    bool keeps_writers_out; /* even while it only reads */
    bool may_fork; /* while the disk is open, as a library's caller may; each commit then checks */
};

int disk_open(const char *path, struct disk_options options, struct disk **disk);
/* A disk on devices of the caller's making. It takes them over, also when it fails. */
int disk_attach(struct device *image, struct device *journal, struct disk_options options,
                struct disk **disk);
/* A writable disk in memory that starts as a copy of `bytes`, or as zeros if that is NULL. */
int disk_open_memory(const void *bytes, size_t size, struct disk **disk);
/* The same, with all that `original` shows. Close it after a failure too. */
int disk_open_copy(struct disk *original, struct disk **disk);
/* Drops what was not committed and removes the journal. Accepts NULL. */
int disk_close(struct disk *disk);

uint64_t disk_size(const struct disk *disk);
/* 0, or why writes will fail. */
int disk_write_error(const struct disk *disk);

int disk_read(struct disk *disk, uint64_t offset, void *bytes, size_t length);
/* Writes stay inside the disk. After a failure, roll back. */
int disk_write(struct disk *disk, uint64_t offset, const void *bytes, size_t length);
/* For space that nothing committed refers to. The bytes may go straight into the image,
 * unjournalled, and a rollback leaves them there. */
int disk_write_unclaimed(struct disk *disk, uint64_t offset, const void *bytes, size_t length);
int disk_fill(struct disk *disk, uint64_t offset, uint8_t byte, uint64_t length);

static inline int disk_zero(struct disk *disk, uint64_t offset, uint64_t length)
{
    return disk_fill(disk, offset, 0, length);
}

/* The ranges may overlap only if `to` is the lower. */
int disk_copy(struct disk *disk, uint64_t to, uint64_t from, uint64_t length);

/* Short cuts for disk_read followed by a write to `fd`, and for a read from `fd` followed by
 * disk_write_unclaimed. They return how many bytes they moved, which may be none. */
size_t disk_send(struct disk *disk, uint64_t offset, size_t length, int fd);
size_t disk_receive_unclaimed(struct disk *disk, uint64_t offset, size_t length, int fd);

/* Extends the disk with zeros, or cuts it. Not both in one transaction. */
int disk_resize(struct disk *disk, uint64_t size);

/* After a failure the image is as it was, or else the journal stays for the next open to finish. */
int disk_commit(struct disk *disk);
void disk_rollback(struct disk *disk);
/* Makes what has been committed survive a power cut that comes before the next commit. */
int disk_sync(struct disk *disk);

/* The rest is for a disk that disk_open gave, between transactions. */

/* Removes the journal's file until it is next needed. */
int disk_remove_journal(struct disk *disk);
/* Before a long wait: also hands the host what was written through the mapping. */
int disk_pause(struct disk *disk);
/* Whether the name under which the image was opened now belongs to another file. */
bool disk_was_replaced(const struct disk *disk);
/* If the image has lost that name, keeps the journal beside `path`, which names it now. */
int disk_follow_rename(struct disk *disk, const char *path);

/* Whether `sync` was asked for, and its promise needs a journal that this image cannot have. */
bool disk_cannot_keep_sync(struct disk *disk);
#define NO_JOURNAL_WARNING \
    "warning: no journal can be made beside it, so even with --sync a crash may damage it"

/* Writes the cause of a failure on the image at `path`, and names the journal if it is to blame. */
void disk_describe_failure(const char *path, int status, struct output *out);

#endif

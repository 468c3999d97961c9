/* What a volume holds, as a list to compare, and other small helpers for any format. */
#ifndef FSLAB_TESTS_SUPPORT_SNAPSHOT_H
#define FSLAB_TESTS_SUPPORT_SNAPSHOT_H

#include "fslab/courses.h"

struct snapshot {
    ARRAY(struct snapshot_entry {
        char *path;
        node_id id;
        bool is_directory;
        uint64_t size;
        uint64_t content; /* a hash of what can be read */
    })
    entries;
};

struct snapshot snapshot_take(struct volume *volume);
void snapshot_free(struct snapshot *snapshot);
bool snapshot_has(const struct snapshot *snapshot, const struct snapshot_entry *entry,
                  bool by_path);

/* The number of findings, notes aside. */
size_t damage_count(struct volume *volume);
void expect_clean(struct volume *volume);
/* Repairs and commits, and expects a fresh look to find it clean. Returns whether it guessed. */
bool expect_repaired(struct image *image);
/* An image in memory with a copy of these bytes. */
struct image image_of_bytes(const void *bytes, size_t size, const struct format *format);
/* All of a disk, for the caller to free. */
uint8_t *disk_bytes(struct disk *disk);

#endif

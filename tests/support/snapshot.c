#include "support/snapshot.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/random.h"
#include "lib/volume/walk.h"
#include "support/test.h"

static uint64_t hash_content(struct volume *volume, node_id id, uint64_t length)
{
    struct random hash = {length};
    for (uint64_t offset = 0; offset < length; offset += 1024) {
        uint8_t bytes[1024] = {0};
        EXPECT_OK(volume->ops->read(volume, id, offset, bytes, min_u64(length - offset, 1024)));
        for (size_t at = 0; at < sizeof bytes; at += sizeof(uint64_t))
            hash.state = random_next(&hash) ^ get_le64(bytes + at);
    }
    return hash.state;
}

struct snapshot snapshot_take(struct volume *volume)
{
    struct snapshot snapshot = {0};
    struct walk walk;
    walk_start(&walk, volume, ROOT_NODE);
    while (walk_next(&walk)) {
        if (walk.leaving || walk.id == ROOT_NODE)
            continue;
        const bool is_file = !walk.node.is_directory;
        const struct snapshot_entry entry = {
            strdup(walk_path(&walk)), walk.id, !is_file, is_file ? walk.node.size : 0,
            is_file ? hash_content(volume, walk.id, walk.node.readable) : 0};
        EXPECT(entry.path != NULL);
        EXPECT_OK(ARRAY_PUSH(&snapshot.entries, entry));
    }
    EXPECT_OK(walk_end(&walk));
    return snapshot;
}

void snapshot_free(struct snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->entries.count; i++)
        free(snapshot->entries.items[i].path);
    free(snapshot->entries.items);
}

bool snapshot_has(const struct snapshot *snapshot, const struct snapshot_entry *entry, bool by_path)
{
    for (size_t i = 0; i < snapshot->entries.count; i++) {
        const struct snapshot_entry *other = &snapshot->entries.items[i];
        if (other->content == entry->content && other->size == entry->size &&
            other->is_directory == entry->is_directory &&
            (!by_path || strcmp(other->path, entry->path) == 0))
            return true;
    }
    return false;
}

size_t damage_count(struct volume *volume)
{
    struct report report = {.count_only = true};
    EXPECT_OK(volume->ops->check(volume, &report));
    const size_t count = report_count(&report, SEVERITY_LEAK);
    report_free(&report);
    return count;
}

void expect_clean(struct volume *volume)
{
    struct report report = {0};
    EXPECT_OK(volume->ops->check(volume, &report));
    for (size_t i = 0; i < report.findings.count; i++) {
        const struct finding *finding = &report.findings.items[i];
        if (finding->rule->severity != SEVERITY_NOTE)
            test_fail(__FILE__, __LINE__, "%s: %s", finding->rule->name, finding->detail);
    }
    report_free(&report);
}

bool expect_repaired(struct image *image)
{
    struct report changes = {0};
    EXPECT_OK(volume_finish(image->volume, image->volume->ops->repair(image->volume, &changes)));
    EXPECT(changes.findings.count > 0);
    bool guessed = false;
    for (size_t i = 0; i < changes.findings.count; i++)
        guessed |= changes.findings.items[i].rule == &repair_guessed;
    report_free(&changes);

    volume_close(image->volume);
    EXPECT_OK(image->format->open(image->disk, &image->volume));
    expect_clean(image->volume);
    return guessed;
}

struct image image_of_bytes(const void *bytes, size_t size, const struct format *format)
{
    struct disk *disk;
    struct image image;
    EXPECT_OK(disk_open_memory(bytes, size, &disk));
    EXPECT_OK(image_attach(&image, disk, format));
    return image;
}

uint8_t *disk_bytes(struct disk *disk)
{
    uint8_t *bytes = malloc((size_t)disk_size(disk) + 1);
    EXPECT(bytes != NULL);
    EXPECT_OK(disk_read(disk, 0, bytes, (size_t)disk_size(disk)));
    return bytes;
}

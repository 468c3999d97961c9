/* After one blow to an image of any format, neither repair nor a reader passes wrong content off as
 * right: repair reports a guess or a loss, and the reader knows that something was harmed. */
#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/volume/damaged_nodes.h"
#include "support/samples.h"
#include "support/snapshot.h"
#include "support/test.h"

struct range {
    size_t start, end;
};

struct subject {
    const struct format *format;
    size_t size;
    uint8_t *bytes;
    struct snapshot files;
    ARRAY(struct range) records; /* entries, links and the like */
};

/* The parts of the image that have fields, as far as they are in use. */
static void find_records(struct subject *subject, struct volume *volume)
{
    struct region region;
    for (uint64_t offset = 0; offset < subject->size; offset = region.end) {
        EXPECT_OK(volume->ops->describe(volume, offset, &region));
        const struct range range = {(size_t)region.start, (size_t)region.end};
        if ((region.field_count > 0 || region.is_block_bitmap) && !region.is_blank &&
            !all_zero(subject->bytes + range.start, range.end - range.start))
            EXPECT_OK(ARRAY_PUSH(&subject->records, range));
    }
}

static struct subject subject_of(const struct sample *sample)
{
    struct image busy = sample_busy(sample);
    struct subject subject = {.format = busy.format,
                              .size = (size_t)sample->bytes,
                              .bytes = disk_bytes(busy.disk),
                              .files = snapshot_take(busy.volume)};
    find_records(&subject, busy.volume);
    EXPECT(subject.records.items != NULL);
    image_close(&busy);
    return subject;
}

/* Changes one byte or wipes one record, or else cuts the image. Returns the image's length. */
static size_t strike(const struct subject *subject, uint8_t *bytes, struct random *random)
{
    const struct range record =
        subject->records.items[random_below(random, (uint32_t)subject->records.count)];
    const uint32_t length = (uint32_t)(record.end - record.start);
    size_t at = record.start + random_below(random, length);
    /* Most of a long record is padding. */
    for (unsigned tries = 0; tries < 20 && length > 16 && bytes[at] == 0; tries++)
        at = record.start + random_below(random, length);
    const unsigned roll = random_below(random, 100);
    if (roll < 40)
        bytes[at] ^= (uint8_t)(1U << random_below(random, 8));
    else if (roll < 80)
        bytes[at] = (uint8_t)random_below(random, roll < 60 ? 16 : 256);
    else if (roll < 95)
        memset(bytes + record.start, 0, length);
    return roll < 95 ? subject->size : at;
}

static bool has_same_files(struct volume *volume, const struct snapshot *files)
{
    struct snapshot now = snapshot_take(volume);
    bool is_same = now.entries.count == files->entries.count;
    for (size_t i = 0; is_same && i < files->entries.count; i++)
        is_same = snapshot_has(&now, &files->entries.items[i], true);
    snapshot_free(&now);
    return is_same;
}

static bool has_grown(const struct snapshot *now, const struct snapshot_entry *file)
{
    for (size_t i = 0; i < now->entries.count; i++) {
        if (strcmp(now->entries.items[i].path, file->path) == 0)
            return now->entries.items[i].size > file->size;
    }
    return false;
}

/* Under whatever names. The empty file has no data, and a file that grew has kept its own. */
static bool has_all_data(struct volume *volume, const struct snapshot *files)
{
    struct snapshot now = snapshot_take(volume);
    bool has_all = true;
    for (size_t i = 0; has_all && i < files->entries.count; i++) {
        const struct snapshot_entry *file = &files->entries.items[i];
        has_all = snapshot_has(&now, file, false) || strcmp(file->path, "/empty") == 0 ||
                  has_grown(&now, file);
    }
    snapshot_free(&now);
    return has_all;
}

static bool reader_sees_harm(struct volume *volume)
{
    struct damaged_nodes damaged = {0};
    EXPECT_OK(volume->format->find_damaged_nodes(volume, &damaged));
    bool seen = damaged.nodes.count > 0 || damaged_nodes_may_hide_entries(&damaged, ROOT_NODE);
    damaged_nodes_free(&damaged);
    for (node_id id = 0; !seen && id < 256; id++) {
        const struct node node =
            volume->ops->exists(volume, id) ? volume_stat(volume, id) : (struct node){0};
        seen = !node.is_directory && node.readable < node.size;
    }
    return seen;
}

static bool repair_is_certain(struct volume *volume)
{
    struct report changes = {0};
    EXPECT_OK(volume_finish(volume, volume->ops->repair(volume, &changes)));
    bool is_certain = true;
    for (size_t i = 0; i < changes.findings.count; i++)
        is_certain &= changes.findings.items[i].rule == &repair_changed;
    report_free(&changes);
    return is_certain;
}

/* Returns whether there was damage, and repair was certain about it. */
static bool expect_honesty(const struct subject *subject, const uint8_t *bytes, size_t size)
{
    struct disk *disk;
    struct image image;
    EXPECT_OK(disk_open_memory(bytes, size, &disk));
    const int status = image_attach_as(&image, disk, subject->format);
    if (status == -ERR_FOREIGN || status == -ERR_OVER_LIMIT)
        return false;
    EXPECT_OK(status);
    bool is_certain = false;
    if (!image.volume->has_bad_superblock && damage_count(image.volume) > 0) {
        EXPECT(reader_sees_harm(image.volume) || has_all_data(image.volume, &subject->files));
        is_certain = repair_is_certain(image.volume);
        EXPECT(!is_certain || has_same_files(image.volume, &subject->files));
    }
    image_close(&image);
    return is_certain;
}

TEST(no_guess_and_no_loss_means_that_every_file_is_as_it_was)
{
    for (const struct sample *sample = samples; sample->name != NULL; sample++) {
        struct subject subject = subject_of(sample);
        uint8_t *bytes = malloc(subject.size);
        EXPECT(bytes != NULL);
        unsigned certain = 0;
        for (unsigned seed = 0; seed < test_rounds(300); seed++) {
            test_context("%s, seed %u", sample->name, seed);
            memcpy(bytes, subject.bytes, subject.size);
            const size_t size = strike(&subject, bytes, &(struct random){seed});
            certain += expect_honesty(&subject, bytes, size);
        }
        /* Calling everything a guess would be no more honest. */
        test_figure("%s: %u repairs were certain", sample->name, certain);
        EXPECT(certain > 0 || test_stride() > 1);
        free(bytes);
        free(subject.bytes);
        free(subject.records.items);
        snapshot_free(&subject.files);
    }
}

/* Compares two images by what they mean. The bytes of free entries and free blocks, and those after
 * the end of a name or a file, are open points, and are not read. */
#include <inttypes.h>
#include <stdlib.h>

#include "ecs150/format/ecs150.h"
#include "ecs150/grading/compare.h"
#include "ecs150/grading/explain.h"
#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/base/folder.h"
#include "lib/fat/fat.h"
#include "lib/grade/mismatch.h"
#include "lib/grade/scratch.h"
#include "lib/grade/text.h"
#include "lib/inspect/findings.h"
#include "lib/volume/image.h"

enum { CHUNK_BYTES = 1 << 16, MOST_FINDINGS = 4, SHOWN_DATA_BYTES = 48 };

struct comparison {
    struct volume *expected, *got;
    const char *name;
    struct output *out;
    int status;
};

/* One file, on both disks. */
struct pair {
    node_id expected_id, got_id;
    struct node expected, got;
};

PRINTF_LIKE(2, 3)
static bool report(struct comparison *comparison, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    output_format(comparison->out, "After the unmount, %s ", escaped(comparison->name).text);
    output_vformat(comparison->out, format, arguments);
    va_end(arguments);
    return true;
}

static bool report_numbers(struct comparison *comparison, uint64_t expected, uint64_t got)
{
    output_format(comparison->out, "  expected: %" PRIu64 "\n  got:      %" PRIu64 "\n", expected,
                  got);
    return true;
}

void write_data_mismatch(const char *expected, const char *got, size_t length, struct output *out)
{
    size_t first = 0;
    while (first < length && expected[first] == got[first])
        first++;
    /* It starts where a pattern's cell does, so that the cell's offset can be read. */
    const size_t start = first < 16 ? 0 : first / 8 * 8 - 16;
    size_t shown = (size_t)min_u64(length - start, SHOWN_DATA_BYTES);
    /* mismatch_write would take a last newline for the end of a line. */
    while (start + shown < length &&
           (expected[start + shown - 1] == '\n' || got[start + shown - 1] == '\n'))
        shown++;
    mismatch_write(out, expected + start, shown, got + start, shown);
}

static bool size_differs(struct comparison *comparison, const struct pair *file)
{
    return file->expected.size != file->got.size &&
           report(comparison, "has the wrong size for \"%s\":\n", escaped(file->got.name).text) &&
           report_numbers(comparison, file->expected.size, file->got.size);
}

static bool entry_differs(struct comparison *comparison, const struct pair *file)
{
    const uint32_t expected = fat_node(as_fat(comparison->expected), file->expected_id)->slot;
    const uint32_t got = fat_node(as_fat(comparison->got), file->got_id)->slot;
    return expected != got &&
           report(comparison, "has \"%s\" in the wrong entry of the root directory:\n",
                  escaped(file->got.name).text) &&
           report_numbers(comparison, expected, got);
}

static bool chunk_differs(struct comparison *comparison, const struct pair *file, uint64_t offset,
                          char *expected, char *got)
{
    const size_t length = (size_t)min_u64(CHUNK_BYTES, file->expected.size - offset);
    comparison->status = first_failure(
        comparison->expected->ops->read(comparison->expected, file->expected_id, offset, expected,
                                        length),
        comparison->got->ops->read(comparison->got, file->got_id, offset, got, length));
    if (comparison->status != 0 || memcmp(expected, got, length) == 0)
        return false;
    size_t first = 0;
    while (expected[first] == got[first])
        first++;
    report(comparison, "has wrong data in \"%s\", first at offset %" PRIu64 ":\n",
           escaped(file->got.name).text, offset + first);
    write_data_mismatch(expected, got, length, comparison->out);
    return true;
}

static bool data_differs(struct comparison *comparison, const struct pair *file)
{
    if (file->got.size < file->expected.size)
        return size_differs(comparison, file);
    if (file->got.readable < file->expected.size)
        return report(comparison,
                      "has too few blocks in the chain of \"%s\" for its %" PRIu64 " bytes.\n",
                      escaped(file->got.name).text, file->expected.size);
    char *chunks = malloc((size_t)2 * CHUNK_BYTES);
    bool differs = false;
    comparison->status = chunks != NULL ? 0 : -ENOMEM;
    for (uint64_t offset = 0; comparison->status == 0 && !differs && offset < file->expected.size;
         offset += CHUNK_BYTES)
        differs = chunk_differs(comparison, file, offset, chunks, chunks + CHUNK_BYTES);
    free(chunks);
    return differs;
}

static bool chain_differs(struct comparison *comparison, const struct pair *file)
{
    struct output expected = {0};
    struct output got = {0};
    write_chain(comparison->expected, file->expected_id, &expected);
    write_chain(comparison->got, file->got_id, &got);
    comparison->status = first_failure(expected.status, got.status);
    const bool differs = !same_bytes(&expected, &got);
    if (differs) {
        report(comparison, "has \"%s\" in the wrong blocks:\n", escaped(file->got.name).text);
        mismatch_write(comparison->out, expected.bytes, expected.length, got.bytes, got.length);
    }
    output_close(&expected);
    output_close(&got);
    return differs;
}

/* With a NULL `differs`, this only looks for a missing file. */
static bool any_file_differs(struct comparison *comparison,
                             bool (*differs)(struct comparison *, const struct pair *))
{
    struct volume *expected = comparison->expected;
    struct volume *got = comparison->got;
    uint64_t cursor = 0;
    for (struct pair file;
         comparison->status == 0 &&
         (file.expected_id = expected->ops->next_child(expected, ROOT_NODE, &cursor)) != NO_NODE;) {
        file.expected = volume_stat(expected, file.expected_id);
        file.got_id = got->ops->lookup(got, ROOT_NODE, file.expected.name);
        if (file.got_id == NO_NODE)
            return report(comparison, "should have the file \"%s\", but does not.\n",
                          escaped(file.expected.name).text);
        file.got = volume_stat(got, file.got_id);
        if (differs != NULL && differs(comparison, &file))
            return true;
    }
    return false;
}

static bool has_extra_file(struct comparison *comparison)
{
    struct volume *got = comparison->got;
    uint64_t cursor = 0;
    for (node_id id; (id = got->ops->next_child(got, ROOT_NODE, &cursor)) != NO_NODE;) {
        const struct node file = volume_stat(got, id);
        if (comparison->expected->ops->lookup(comparison->expected, ROOT_NODE, file.name) ==
            NO_NODE)
            return report(comparison, "has a file \"%s\", but should not.\n",
                          escaped(file.name).text);
    }
    return false;
}

static bool is_damaged(struct comparison *comparison)
{
    struct report findings = {0};
    comparison->status = comparison->got->ops->check(comparison->got, &findings);
    const bool has_damage = comparison->status == 0 && report_count(&findings, SEVERITY_LEAK) > 0;
    if (has_damage) {
        report(comparison, "is damaged. fslab check says:\n");
        findings_write_wrapped(&findings, MOST_FINDINGS, comparison->out);
    }
    report_free(&findings);
    return has_damage;
}

static bool free_count_differs(struct comparison *comparison)
{
    const uint32_t expected = as_fat(comparison->expected)->free_blocks;
    const uint32_t got = as_fat(comparison->got)->free_blocks;
    return expected != got && report(comparison, "has the wrong number of free blocks:\n") &&
           report_numbers(comparison, expected, got);
}

static bool aspect_differs(struct comparison *comparison, enum aspect aspect)
{
    switch (aspect) {
    case ON_FILES:
        return has_extra_file(comparison) || any_file_differs(comparison, NULL);
    case ON_SIZES:
        return any_file_differs(comparison, size_differs);
    case ON_ENTRIES:
        return any_file_differs(comparison, entry_differs);
    case ON_CLEAN:
        return is_damaged(comparison);
    case ON_DATA:
        return any_file_differs(comparison, data_differs);
    case ON_FREE_COUNT:
        return free_count_differs(comparison);
    default:
        return any_file_differs(comparison, chain_differs);
    }
}

static unsigned compare(struct comparison *comparison, unsigned aspects)
{
    if (comparison->got == NULL) {
        report(comparison, "is missing, or is no longer a regular file.\n");
        return ON_CLEAN;
    }
    if (comparison->got->has_bad_superblock)
        return is_damaged(comparison) ? ON_CLEAN : 0;
    for (unsigned aspect = ON_FILES; comparison->status == 0 && aspect <= ON_CHAINS; aspect *= 2) {
        if ((aspects & aspect) && aspect_differs(comparison, (enum aspect)aspect))
            return aspect;
    }
    return 0;
}

/* Leaves `image` closed if the library has left no regular file. */
static int open_left_image(const char *folder, const char *name, struct image *image)
{
    int64_t length;
    struct disk *disk = NULL;
    char *path = path_join(folder, name);
    const int fd = path != NULL ? open_left_file(path, &length) : -1;
    const int status = path == NULL ? -ENOMEM : fd >= 0 ? disk_open_descriptor(fd, &disk) : 0;
    free(path);
    if (status != 0 || disk == NULL)
        return status;
    *image = (struct image){.disk = disk, .format = &ecs150_format};
    return ecs150_format.open(disk, &image->volume);
}

int image_differs(unsigned aspects, struct disk *expected, const char *folder, const char *name,
                  struct output *out, unsigned *aspect)
{
    struct image ours = {0};
    struct image theirs = {0};
    int status = image_attach_as(&ours, expected, &ecs150_format);
    if (status == 0)
        status = open_left_image(folder, name, &theirs);
    struct comparison comparison = {ours.volume, theirs.volume, name, out, status};
    *aspect = status == 0 ? compare(&comparison, aspects) : 0;
    image_close(&ours);
    image_close(&theirs);
    return comparison.status;
}

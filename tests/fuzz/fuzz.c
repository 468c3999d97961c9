/* libFuzzer targets for every parser of ours. $FUZZ_TARGET names one: script, journal, cases, fuse,
 * or a format. A failed expectation aborts, which libFuzzer reports with its input. */
#include <stdio.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "base/io.h"
#include "base/status.h"
#include "fuse/kernel.h"
#include "fuse/server.h"
#include "grade/judge.h"
#include "grade/scratch.h"
#include "inspect/diff.h"
#include "inspect/map.h"
#include "script/interpreter.h"
#include "script/rehearsal.h"
#include "support/machine.h"
#include "support/samples.h"
#include "support/snapshot.h"
#include "support/test.h"
#include "volume/edit.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

void test_fail(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: ", file, line);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    abort();
}

/* The busy image of each sample, made once. */
static struct base {
    struct image image;
    uint8_t *bytes;
    ARRAY(uint32_t) hot; /* the offsets of its fields' bytes */
} bases[8];

static struct base *base_for(size_t index)
{
    struct base *base = &bases[index];
    if (base->bytes != NULL)
        return base;
    struct image busy = sample_busy(&samples[index]);
    base->bytes = disk_bytes(busy.disk);
    base->image = image_of_bytes(base->bytes, (size_t)samples[index].bytes, busy.format);
    image_close(&busy);
    struct region region;
    for (uint64_t offset = 0, blanks = 0; offset < samples[index].bytes; offset = region.end) {
        EXPECT_OK(base->image.volume->ops->describe(base->image.volume, offset, &region));
        blanks = region.is_blank ? blanks + 1 : 0;
        for (uint64_t at = offset;
             (region.field_count > 0 || at < 16) && blanks < 8 && at < region.end; at++)
            EXPECT_OK(ARRAY_PUSH(&base->hot, (uint32_t)at));
    }
    return base;
}

static void ignore_difference(void *context, struct difference difference)
{
    (void)context;
    EXPECT(difference.change[0] != '\0');
}

static void look_and_repair(struct image *image, struct volume *original)
{
    struct map map;
    struct output out = {0};
    struct snapshot files = snapshot_take(image->volume);
    snapshot_free(&files);
    EXPECT_OK(map_build(image->volume, &map));
    map_write_text(&map, false, &out);
    map_free(&map);
    output_close(&out);
    EXPECT_OK(
        diff_volumes(original, image->volume, (struct diff_listener){ignore_difference, NULL}));
    /* An image that claims to be huge is only slow to repair here, where all of it is in memory. */
    if (image->volume->geometry_lost ||
        (uint64_t)map.usage.block_count * map.usage.block_bytes > 64 << 20)
        return;
    if (damage_count(image->volume) > 0)
        expect_repaired(image);
    volume_finish(image->volume, add_noise_file(image->volume, ROOT_NODE, "fuzz", 700, 1));
    EXPECT_OK(volume_finish(image->volume, image->volume->ops->defrag(image->volume)));
    expect_clean(image->volume);
}

/* The input is a cut, and then edits of three bytes: which byte of a field, and its new value. */
static void fuzz_image(const char *format, const uint8_t *data, size_t size)
{
    size_t index = 0;
    while (strcmp(samples[index].format, format) != 0)
        EXPECT(samples[++index].name != NULL);
    if (size < 2)
        return;
    index += samples[index + 1].cluster_bytes != 0 && data[0] % 2;
    const struct base *base = base_for(index);
    const size_t length = (size_t)samples[index].bytes * (data[0] < 16 ? data[1] : 256U) / 256;
    struct disk *disk;
    struct image image;
    EXPECT_OK(disk_open_memory(base->bytes, length, &disk));
    for (size_t at = 2; at + 3 <= size; at += 3)
        disk_write(disk, base->hot.items[get_le16(data + at) % base->hot.count], data + at + 2, 1);
    EXPECT_OK(disk_commit(disk));
    if (image_attach(&image, disk, base->image.format) != 0)
        return;
    look_and_repair(&image, base->image.volume);
    image_close(&image);
}

static void fuzz_script(const uint8_t *data, size_t size)
{
    struct rehearsal rehearsal;
    rehearsal_start(&rehearsal, &editions[size % EDITION_COUNT], NULL);
    rehearsal.session.explain = true;
    EXPECT_OK(rehearsal_add_disk(&rehearsal, "disk0", base_for(0)->bytes));
    EXPECT_OK(script_run(&rehearsal.session, "s",
                         source_of_text(&(struct text_source){(const char *)data, size}), NULL));
    EXPECT(!rehearsal.session.host_failed);
    if (rehearsal.session.fs != NULL)
        expect_clean(&rehearsal.session.fs->volume);
    EXPECT_OK(rehearsal_end(&rehearsal));
}

/* The input follows the journal's magic and version. A reader and a writer must agree. */
static void fuzz_journal(const uint8_t *data, size_t size)
{
    static const uint8_t image[2500] = {1, 2, 3};
    static const uint8_t start[] = "fslabjnl\1\0\0";
    struct machine machine;
    uint64_t states[2] = {0, 0};
    /* A length of terabytes is valid, but the pretend machine keeps its files in memory. */
    if (size < 20 || get_le64(data + 12) > 1 << 20)
        return;
    machine_start(&machine, image, sizeof image);
    EXPECT_OK(device_write(machine.journal.seen, 0, start, sizeof start));
    EXPECT_OK(device_write(machine.journal.seen, sizeof start, data, size));
    EXPECT_OK(device_resize(machine.journal.seen, 16384));
    for (int writer = 0; writer <= 1; writer++) {
        struct disk *disk;
        EXPECT_OK(machine_open(
            &machine, (struct disk_options){.access = writer ? DISK_WRITE : DISK_READ}, &disk));
        states[writer] = disk_digest(disk);
        disk_close(disk);
    }
    EXPECT(states[0] == states[1]);
    machine_end(&machine);
}

/* The input is files, between bytes 0xFF: each a choice of name, and then its content. */
static void fuzz_cases(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"input", "cmd",       "stdout",    "stderr_expected",
                                        "d",     "d_result",  "_expected", "edition",
                                        "got",   "sub/input", "sub/stdout"};
    char *folder;
    EXPECT_OK(scratch_make(&folder));
    char *paths[COUNT_OF(names) + 1] = {[COUNT_OF(names)] = path_join(folder, "sub")};
    EXPECT_OK(folder_make(paths[COUNT_OF(names)]));
    for (size_t i = 0; i < COUNT_OF(names); i++)
        paths[i] = path_join(folder, names[i]);
    for (size_t at = 0, end; at < size; at = end + 1) {
        for (end = at + 1; end < size && data[end] != 0xFF;)
            end++;
        /* Scripts are kept from naming files outside the folder. */
        if (memchr(data + at, '/', end - at) == NULL)
            EXPECT_OK(write_file(paths[data[at] % COUNT_OF(names)], data + at + 1, end - at - 1));
    }
    struct cases cases = {0};
    EXPECT_OK(cases_find(&cases, folder));
    for (size_t i = 0; i < cases.count; i++) {
        const struct launch launch = {
            .folder = folder, .stream_paths = {paths[8], paths[4]}, .year = "2019"};
        struct verdict verdict = {0};
        EXPECT_OK(judge(&cases.items[i], &launch, RUN_EXITED, &verdict));
        output_close(&verdict.explanation);
    }
    cases_free(&cases);
    EXPECT_OK(scratch_remove(folder));
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        free(paths[i]);
    free(folder);
}

/* The input picks a format, and then is requests: an opcode, a node, a length, and the body. */
static void fuzz_fuse(const uint8_t *data, size_t size)
{
    static const size_t writable[] = {1, 3, 4, 5};
    static uint8_t reply[SERVER_MESSAGE_BYTES];
    const size_t index = writable[size > 0 ? data[0] % COUNT_OF(writable) : 0];
    struct image image = image_of_bytes(base_for(index)->bytes, (size_t)samples[index].bytes, NULL);
    struct server *server;
    EXPECT_OK(server_open(image.volume, false, NULL, &server));
    for (size_t at = 1, length; at + 3 <= size; at += 3 + length) {
        const struct fuse_in_header header = {.opcode = data[at] % 64,
                                              .nodeid = data[at + 1] % 128 |
                                                        (uint64_t)(data[at + 1] / 128) << 32};
        length = (size_t)min_u64(data[at + 2], size - at - 3);
        uint8_t *request = malloc(sizeof header + length);
        EXPECT(request != NULL);
        memcpy(request, &header, sizeof header);
        memcpy(request + sizeof header, data + at + 3, length);
        server_answer(server, request, sizeof header + length, reply);
        free(request);
    }
    EXPECT_OK(server_close(server));
    expect_clean(image.volume);
    image_close(&image);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *target = getenv("FUZZ_TARGET");
    EXPECT(target != NULL);
    if (strcmp(target, "script") == 0)
        fuzz_script(data, size);
    else if (strcmp(target, "journal") == 0)
        fuzz_journal(data, size);
    else if (strcmp(target, "cases") == 0)
        fuzz_cases(data, size);
    else if (strcmp(target, "fuse") == 0)
        fuzz_fuse(data, size);
    else
        fuzz_image(target, data, size);
    return 0;
}

/* libFuzzer targets for the parsers in the core. $FUZZ_TARGET names one: script, journal, cases,
 * fuse, or a format. */
#include <stdlib.h>

#include "cmput379/grading/course.h"
#include "cmput379/simulator/interpreter.h"
#include "cmput379/simulator/memory_session.h"
#include "fuzz/mutant.h"
#include "lib/base/bytes.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/fuse/kernel.h"
#include "lib/fuse/server.h"
#include "lib/grade/judge.h"
#include "lib/grade/scratch.h"
#include "lib/inspect/diff.h"
#include "lib/inspect/dump.h"
#include "lib/inspect/map.h"
#include "support/machine.h"
#include "support/snapshot.h"
#include "support/test.h"

static void ignore_difference(void *context, struct difference difference)
{
    (void)context;
    EXPECT(difference.change[0] != '\0');
}

static void draw_and_compare(struct volume *volume, struct volume *original)
{
    struct map map;
    struct output out = {0};
    EXPECT_OK(map_build(volume, &map));
    map_write_text(&map, false, &out);
    /* The start holds the structures. A large sample's data would only take time. */
    EXPECT_OK(dump_write_text(
        (struct dump_request){volume->disk, volume, &map.report, 0, 1 << 17, false}, &out));
    map_free(&map);
    output_close(&out);
    EXPECT_OK(diff_volumes(original, volume, (struct diff_listener){ignore_difference, NULL}));
}

static void fuzz_image(const char *format, struct input input)
{
    const struct sample *sample = take_sample(&input, format);
    /* These take as long as all the rest together. */
    const bool draws = take_byte(&input) % 8 == 0;
    struct image image;
    if (!take_mutant(&input, sample, SIZE_MAX, &image))
        return;
    struct snapshot files = snapshot_take(image.volume);
    snapshot_free(&files);
    if (draws)
        draw_and_compare(image.volume, original_of(sample));
    expect_mendable(&image);
    image_close(&image);
}

static void fuzz_script(const uint8_t *data, size_t size)
{
    static uint8_t *busy;
    if (busy == NULL)
        busy = disk_bytes(original_of(take_sample(&(struct input){0}, "cmput379"))->disk);
    struct memory_session memory;
    memory_session_start(&memory, &editions[size % EDITION_COUNT], NULL);
    memory.session.explain = true;
    EXPECT_OK(memory_session_add_disk(&memory, "disk0", busy, IMAGE_BYTES));
    EXPECT_OK(script_run(&memory.session, "s",
                         source_of_text(&(struct text_source){(const char *)data, size}), NULL));
    EXPECT(!memory.session.host_failed);
    if (memory.session.fs != NULL)
        expect_clean(&memory.session.fs->volume);
    EXPECT_OK(memory_session_end(&memory));
}

/* The input is the journal's version, and what follows that. A reader and a writer must agree. */
static void fuzz_journal(const uint8_t *data, size_t size)
{
    static const uint8_t image[2500] = {1, 2, 3};
    static const uint8_t start[8] = "fslabjnl";
    struct machine machine;
    uint64_t states[2] = {0, 0};
    /* A length of terabytes is valid, but the pretend machine keeps its files in memory. */
    if (size < 24 || get_le64(data + 16) > 1 << 20)
        return;
    machine_start(&machine, image, sizeof image);
    EXPECT_OK(device_write(machine.journal.seen, 0, start, sizeof start));
    EXPECT_OK(device_write(machine.journal.seen, sizeof start, data, size));
    EXPECT_OK(device_resize(machine.journal.seen, 16384));
    for (int writer = 0; writer <= 1; writer++) {
        struct disk *disk;
        const int status = machine_open(
            &machine, (struct disk_options){.access = writer ? DISK_WRITE : DISK_READ}, &disk);
        if (status == -ERR_NEWER_JOURNAL)
            continue;
        EXPECT_OK(status);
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
    EXPECT_OK(cases_find(&cases, &cmput379_course, folder));
    for (size_t i = 0; i < cases.count; i++) {
        const struct launch launch = {.folder = folder, .stream_paths = {paths[8], paths[4]}};
        cases.items[i].variant = "2019";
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

/* A request is an opcode, a node, a length, and the body. */
static void answer_a_request(struct server *server, struct input *input)
{
    static uint8_t reply[SERVER_MESSAGE_BYTES];
    struct fuse_in_header header = {.opcode = take_byte(input) % 64};
    const unsigned node = take_byte(input);
    header.nodeid = node % 128 | (uint64_t)(node / 128) << 32;
    const size_t length = sizeof header + take_byte(input);
    uint8_t *request = malloc(length);
    EXPECT(request != NULL);
    memcpy(request, &header, sizeof header);
    for (size_t at = sizeof header; at < length; at++)
        request[at] = take_byte(input);
    server_answer(server, request, length, reply);
    free(request);
}

static void fuzz_fuse(struct input input)
{
    enum { MOST_EDITS = 3 };
    const struct sample *sample = take_sample(&input, NULL);
    struct image image;
    if (!take_mutant(&input, sample, take_byte(&input) % (MOST_EDITS + 1), &image))
        return;
    const bool was_clean = damage_count(image.volume) == 0;
    const bool read_only =
        volume_check_writable(image.volume) != 0 || image.volume->ops->resize == NULL;
    struct server *server;
    EXPECT_OK(server_open(image.volume, read_only, NULL, &server));
    while (!image.volume->has_bad_superblock && input.length > 0)
        answer_a_request(server, &input);
    EXPECT_OK(server_close(server));
    if (was_clean)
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
        fuzz_fuse((struct input){data, size});
    else
        fuzz_image(target, (struct input){data, size});
    return 0;
}

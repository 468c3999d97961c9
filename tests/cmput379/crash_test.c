/* Tests that a command changes the image completely or not at all, whatever interrupts it. */
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "cmput379/format/cmput379.h"
#include "lib/base/status.h"
#include "lib/disk/create.h"
#include "support/machine.h"
#include "support/mishaps.h"
#include "support/simulation.h"
#include "support/test.h"

static const char setup_script[] =
    "C gap 2\nC a 3\nC d 0\nY d\nC b 2\nB b0\nW b 0\nB b1\nW b 1\nY ..\n"
    "B a0\nW a 0\nB a1\nW a 1\nB a2\nW a 2\nD gap\n";

static bool run_command(struct disk *disk, const void *script)
{
    struct simulation simulation;
    simulation_start(&simulation, disk);
    const bool succeeded = simulation_run(&simulation, "%s", (const char *)script);
    simulation_end(&simulation);
    return succeeded;
}

static uint64_t digest_all_bytes(struct disk *disk, const void *script)
{
    (void)script;
    return disk_digest(disk);
}

TEST(every_command_survives_a_mishap_at_every_step)
{
    static const char *const commands[] = {"C new 4", "D a",   "D d",   "B another text\nW a 1",
                                           "E a 1",   "E a 5", "E a 9", "O"};
    struct disk *start = disk_after(setup_script);
    unsigned states = 0;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        states += expect_atomic(
            start, &(struct operation){commands[i], run_command, digest_all_bytes, commands[i]});
    disk_close(start);
    test_figure("%u states", states);
}

static void expect_copy_survives(const uint8_t *image, const char *copied_script, unsigned step,
                                 bool *interrupted)
{
    static uint8_t copied[IMAGE_BYTES];
    struct disk *other = disk_after(copied_script);
    EXPECT_OK(disk_read(other, 0, copied, sizeof copied));
    disk_close(other);

    struct machine machine;
    struct disk *disk;
    machine_start(&machine, image, IMAGE_BYTES);
    EXPECT_OK(machine_open(&machine, (struct disk_options){.access = DISK_WRITE}, &disk));
    machine_plan(&machine, MISHAP_STOP, step);
    run_command(disk, "O");
    disk_close(disk);
    *interrupted = machine.struck;

    EXPECT_OK(device_write(machine.image.seen, 0, copied, sizeof copied));
    machine_plan(&machine, MISHAP_NONE, 0);
    EXPECT_OK(machine_open(&machine, (struct disk_options){.access = DISK_WRITE}, &disk));
    disk_close(disk);
    EXPECT(memcmp(machine.image.seen->window, copied, sizeof copied) == 0);
    machine_end(&machine);
}

TEST(a_journal_is_not_replayed_onto_an_image_copied_over_the_original)
{
    /* The second copy has the same superblock as the image before O. Each of its blocks matches the
     * image either before or after O. */
    static const char *const copies[] = {"", "C gap 1\nC a 1\nD gap", "C z 9\nB z\nW z 0"};
    static uint8_t image[IMAGE_BYTES];
    struct disk *start = disk_after("C gap 1\nC a 1\nB data\nW a 0\nD gap");
    EXPECT_OK(disk_read(start, 0, image, sizeof image));
    disk_close(start);
    for (size_t i = 0; i < COUNT_OF(copies); i++) {
        bool interrupted = true;
        for (unsigned step = 0; interrupted; step++) {
            test_context("copy %zu, step %u", i, step);
            expect_copy_survives(image, copies[i], step, &interrupted);
        }
    }
}

struct resize_case {
    uint64_t old_size, new_size;
    uint64_t written_at; /* if this is not below new_size, nothing is written */
};

static bool resize_and_write(struct disk *disk, const void *context)
{
    const struct resize_case *change = context;
    int status = disk_resize(disk, change->new_size);
    if (status == 0 && change->written_at < change->new_size)
        status = disk_fill(disk, change->written_at, 'x', change->new_size - change->written_at);
    return status == 0 && disk_commit(disk) == 0;
}

/* A commit normally puts the journal's token in the first word that it changes. Here it cannot,
 * because that word is past the old or the new end of the image. */
TEST(a_change_at_the_very_end_of_an_image_survives_a_mishap_at_every_step)
{
    static const struct resize_case changes[] = {{1027, 1027, 1025}, {1000, 5000, 3000},
                                                 {1003, 3000, 1001}, {5000, 1027, 1025},
                                                 {1000, 5000, 5000}, {5000, 1000, 5000}};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        struct disk *start;
        EXPECT_OK(disk_open_memory(NULL, (size_t)changes[i].old_size, &start));
        expect_atomic(
            start, &(struct operation){"resize", resize_and_write, digest_all_bytes, &changes[i]});
        disk_close(start);
    }
}

TEST(a_newer_journal_is_refused)
{
    struct machine machine;
    struct disk *disk;
    machine_start(&machine, "image", 5);
    EXPECT_OK(device_write(machine.journal.seen, 0, "fslabjnl\3\0\0\0", 12));
    EXPECT_EQ(machine_open(&machine, (struct disk_options){.access = DISK_WRITE}, &disk),
              -ERR_NEWER_JOURNAL);
    machine_end(&machine);
}

/* These commands move a file of 60 written blocks, and leave the disk as it was before them. */
static const char *const round_trip[] = {"E big 64", "E big 60", "D wall", "O", "C wall 3"};

static int make_disk(struct disk *disk, void *context)
{
    (void)context;
    struct simulation simulation;
    EXPECT_OK(cmput379_format.make(disk, 0));
    EXPECT_OK(disk_commit(disk));
    simulation_start(&simulation, disk);
    EXPECT(simulation_run(&simulation, "C big 60\nC wall 3"));
    for (int block = 0; block < 60; block++)
        EXPECT(simulation_run(&simulation, "B block %d\nW big %d", block, block));
    simulation_end(&simulation);
    return 0;
}

/* Runs round_trip once, and stores the disk's digest after each command in `states`. If `states` is
 * NULL, repeats round_trip for ever, and closes the descriptor `started` after the first command.
 */
static void run_round_trip(uint64_t *states, int started)
{
    struct disk *disk;
    struct simulation simulation;
    EXPECT_OK(disk_open("killed", (struct disk_options){.access = DISK_WRITE}, &disk));
    simulation_start(&simulation, disk);
    for (size_t i = 0; states == NULL || i < COUNT_OF(round_trip); i++) {
        EXPECT(simulation_run(&simulation, "%s", round_trip[i % COUNT_OF(round_trip)]));
        if (states != NULL)
            states[i] = disk_digest(disk);
        else if (i == 0)
            close(started);
    }
    simulation_end(&simulation);
    EXPECT_OK(disk_close(disk));
}

static void kill_a_writer(long after_nanoseconds)
{
    int started[2];
    char nothing;
    EXPECT_OK(pipe(started));
    fflush(stdout);
    const pid_t child = fork();
    EXPECT(child >= 0);
    if (child == 0)
        run_round_trip(NULL, started[1]);
    close(started[1]);
    EXPECT_OK(read(started[0], &nothing, 1));
    close(started[0]);
    nanosleep(&(struct timespec){.tv_nsec = after_nanoseconds}, NULL);
    EXPECT_OK(kill(child, SIGKILL));
    EXPECT_EQ(waitpid(child, NULL, 0), child);
}

TEST(a_real_kill_leaves_a_whole_command)
{
    const struct new_image image = {.size = IMAGE_BYTES, .replace = true, .fill = make_disk};
    uint64_t states[COUNT_OF(round_trip)];
    EXPECT_OK(disk_create("killed", &image));
    run_round_trip(states, -1);

    struct random random = {1};
    const unsigned kills = test_rounds(200);
    for (unsigned round = 0; round < kills; round++) {
        test_context("kill %u", round);
        EXPECT_OK(disk_create("killed", &image));
        kill_a_writer(random_below(&random, 2000000));
        for (int writer = 0; writer <= 1; writer++) {
            struct disk *disk;
            const struct disk_options options = {.access = writer ? DISK_WRITE : DISK_READ};
            EXPECT_OK(disk_open("killed", options, &disk));
            const uint64_t state = disk_digest(disk);
            size_t match = 0;
            while (match < COUNT_OF(states) && states[match] != state)
                match++;
            EXPECT(match < COUNT_OF(states));
            EXPECT_OK(disk_close(disk));
        }
        EXPECT(access("killed.fslab-journal", F_OK) != 0);
    }
    test_figure("%u kills, none torn", kills);
}

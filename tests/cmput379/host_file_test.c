/* Tests lib/disk on real files that another program renames, replaces, truncates or gives a new
 * modification time while they are open. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cmput379/simulator/disk_cache.h"
#include "cmput379/simulator/interpreter.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "support/machine.h"
#include "support/test.h"

enum { WRITES_TO_START_MAPPING = 200 };

static void make_image(const char *path)
{
    static uint8_t bytes[IMAGE_BYTES] = {0x80};
    unlink(path);
    EXPECT_OK(write_file(path, bytes, sizeof bytes));
}

static struct disk *open_mapped_disk(const char *path)
{
    struct disk *disk;
    make_image(path);
    EXPECT_OK(disk_open(path, (struct disk_options){.access = DISK_WRITE}, &disk));
    for (unsigned i = 0; i < WRITES_TO_START_MAPPING; i++) {
        EXPECT_OK(disk_write(disk, 0, &i, sizeof i));
        EXPECT_OK(disk_commit(disk));
    }
    return disk;
}

static time_t time_after_a_late_write(int (*finish)(struct disk *disk))
{
    struct disk *disk = open_mapped_disk("dated");
    struct stat info;
    EXPECT_OK(utimensat(AT_FDCWD, "dated", (struct timespec[]){{.tv_sec = 1}, {.tv_sec = 1}}, 0));
    EXPECT_OK(disk_write(disk, 0, "late", 4));
    EXPECT_OK(disk_commit(disk));
    EXPECT_OK(finish(disk));
    EXPECT_OK(stat("dated", &info));
    if (finish != disk_close)
        EXPECT_OK(disk_close(disk));
    return info.st_mtime;
}

TEST(a_write_through_the_mapping_changes_the_files_time)
{
    EXPECT(time_after_a_late_write(disk_close) > 1);
    EXPECT(time_after_a_late_write(disk_pause) > 1);
    EXPECT(time_after_a_late_write(disk_sync) > 1);
}

static void expect_cut_is_reported(void)
{
    struct disk *disk = open_mapped_disk("cut");
    uint8_t byte;
    EXPECT_OK(truncate("cut", 0));
    EXPECT_EQ(disk_read(disk, IMAGE_BYTES - 1, &byte, 1), -ERR_SHRUNK);
    disk_close(disk);
}

TEST(an_image_that_is_cut_is_an_error_whether_or_not_sigbus_is_blocked)
{
    sigset_t bus;
    EXPECT(sigemptyset(&bus) == 0 && sigaddset(&bus, SIGBUS) == 0);
    EXPECT_OK(sigprocmask(SIG_BLOCK, &bus, NULL));
    expect_cut_is_reported();
    EXPECT_OK(sigprocmask(SIG_UNBLOCK, &bus, NULL));
    /* qemu-user gives SIGBUS a wrong address. */
    const char *runner = getenv("RUNNER");
    if (runner == NULL || strstr(runner, "qemu") == NULL)
        expect_cut_is_reported();
}

TEST(a_cut_inside_the_last_mapped_page_is_reported_at_the_end)
{
    struct disk *disk = open_mapped_disk("cut");
    EXPECT_OK(truncate("cut", IMAGE_BYTES - 1));
    EXPECT_EQ(disk_close(disk), -ERR_SHRUNK);
}

/* Older versions of fslab lock with fcntl, and on Linux fcntl does not see a lock from flock. */
TEST(the_lock_is_one_that_fcntl_sees)
{
    struct disk *disk = open_mapped_disk("locked");
    struct flock probe = {.l_type = F_WRLCK};
    const int fd = open("locked", O_RDWR);
    EXPECT(fd >= 0 && fcntl(fd, F_GETLK, &probe) == 0 && probe.l_type == F_WRLCK);
    close(fd);
    EXPECT_OK(disk_close(disk));
}

/* Leaves "shared" and its journal as if a process had died in the middle of a commit. */
static void interrupt_a_commit(void)
{
    static const uint8_t zeros[IMAGE_BYTES];
    for (unsigned step = 0, torn = 0; !torn; step++) {
        struct machine machine;
        struct disk *disk;
        machine_start(&machine, zeros, sizeof zeros);
        EXPECT_OK(machine_open(&machine, (struct disk_options){.access = DISK_WRITE}, &disk));
        EXPECT_OK(disk_fill(disk, 0, 'x', 4096));
        machine_plan(&machine, MISHAP_STOP, step);
        EXPECT(disk_commit(disk) != 0);
        disk_close(disk);
        const struct device *journal = machine.journal.seen;
        torn = machine.image.seen->window[100] == 'x';
        EXPECT_OK(write_file("shared", machine.image.seen->window, IMAGE_BYTES));
        EXPECT_OK(write_file("shared.fslab-journal", journal->window, (size_t)journal->size));
        machine_end(&machine);
    }
}

/* The dead child's commit may have allocated blocks that the parent thinks are free. */
TEST(a_parent_finishes_its_dead_childs_commit_before_it_writes_anything)
{
    struct disk *disk;
    char bytes[4] = "";
    make_image("shared");
    EXPECT_OK(
        disk_open("shared", (struct disk_options){.access = DISK_WRITE, .may_fork = true}, &disk));
    interrupt_a_commit();
    EXPECT_EQ(disk_write_unclaimed(disk, 4093, "new", 3), -ERR_IMAGE_CHANGED);
    EXPECT_OK(disk_read(disk, 4093, bytes, 3));
    EXPECT_TEXT(bytes, "xxx");
    EXPECT_OK(disk_close(disk));
}

/* The simulator with its last four images kept open, as in a library user's program. */
struct simulator {
    struct session session;
    struct disk_cache cache;
    struct output printed;
};

static void simulator_start(struct simulator *simulator)
{
    *simulator = (struct simulator){.session = {.edition = &editions[0],
                                                .disks = {disk_cache_find, &simulator->cache},
                                                .out = &simulator->printed,
                                                .err = &simulator->printed},
                                    .cache = {.session = &simulator->session}};
}

static const char *run(struct simulator *simulator, const char *script)
{
    struct text_source text = {script, strlen(script)};
    simulator->printed.length = 0;
    EXPECT_OK(script_run(&simulator->session, "script", source_of_text(&text), NULL));
    return output_string(&simulator->printed);
}

static void simulator_end(struct simulator *simulator)
{
    session_end(&simulator->session);
    disk_cache_close_others(&simulator->cache, NULL);
    output_close(&simulator->printed);
}

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

TEST(an_image_that_replaces_an_open_one_keeps_its_own_journal)
{
    static const char *const others[] = {"one", "two", "three"};
    struct simulator simulator;
    simulator_start(&simulator);
    make_image("replaced");
    EXPECT_TEXT(run(&simulator, "M replaced\nC old 1"), "");
    make_image("replaced");
    for (size_t i = 0; i < COUNT_OF(others); i++)
        make_image(others[i]);
    /* Mounting "three" makes the cache close the old image. */
    EXPECT_TEXT(run(&simulator, "M replaced\nC new 1\nM one\nM two\nM three\nM replaced\nC old 1"),
                "");
    EXPECT(exists("replaced.fslab-journal"));
    simulator_end(&simulator);
    EXPECT(!exists("replaced.fslab-journal"));
}

TEST(a_journal_follows_its_image_to_a_new_name)
{
    struct simulator simulator;
    simulator_start(&simulator);
    make_image("first");
    EXPECT_TEXT(run(&simulator, "M first\nC a 1"), "");
    EXPECT_OK(rename("first", "second"));
    EXPECT_TEXT(run(&simulator, "M second\nC b 1"), "");
    EXPECT(exists("second.fslab-journal") && !exists("first.fslab-journal"));
    simulator_end(&simulator);
}

TEST(an_image_that_has_lost_its_name_leaves_the_journal_to_its_successor)
{
    struct disk *disk;
    make_image("lost");
    EXPECT_OK(disk_open("lost", (struct disk_options){.access = DISK_WRITE}, &disk));
    make_image("lost");
    EXPECT_OK(disk_write(disk, 0, "x", 1));
    EXPECT(!exists("lost.fslab-journal"));
    EXPECT_OK(disk_close(disk));
}

TEST(a_short_image_that_is_made_again_in_place_mounts)
{
    struct simulator simulator;
    simulator_start(&simulator);
    EXPECT_OK(write_file("short", "\x80", 1));
    EXPECT(strstr(run(&simulator, "M short"), "inconsistent") != NULL);
    EXPECT_OK(truncate("short", IMAGE_BYTES));
    EXPECT_TEXT(run(&simulator, "M short\nC a 127\nW a 126"), "");
    simulator_end(&simulator);
}

#include "cmput379/grading/shrink.h"

#include <stdlib.h>

#include "cmput379/format/cmput379.h"
#include "cmput379/grading/open_points.h"
#include "lib/base/status.h"

enum { MOST_TRIES = 300, MOST_TIDYING_TRIES = 40 };

struct shrinking {
    struct scenario *best;
    struct oracle oracle;
    unsigned tries_left;
    int status;
};

/* Takes the candidate over, and keeps it as the best if it still fails. */
static bool try_candidate(struct shrinking *shrinking, struct scenario *candidate, int status)
{
    bool failed = shrinking->tries_left > 0 && shrinking->status == 0 && status == 0;
    scenario_drop_unused_disks(candidate);
    if (failed)
        status = scenario_is_fair(candidate, &failed);
    if (failed && status == 0) {
        shrinking->tries_left--;
        status = shrinking->oracle.fails(shrinking->oracle.context, candidate, &failed);
    }
    shrinking->status = first_failure(shrinking->status, status);
    failed = failed && status == 0;
    scenario_free(failed ? shrinking->best : candidate);
    if (failed)
        *shrinking->best = *candidate;
    return failed;
}

static bool try_without(struct shrinking *shrinking, size_t first, size_t count)
{
    struct scenario candidate;
    const int status = scenario_copy(shrinking->best, &candidate);
    if (status == 0)
        scenario_drop_lines(&candidate, first, count);
    return try_candidate(shrinking, &candidate, status);
}

static void cut_the_end(struct shrinking *shrinking)
{
    for (size_t passing = 0;
         passing + 1 < shrinking->best->lines.count && shrinking->status == 0;) {
        const size_t middle = (passing + shrinking->best->lines.count) / 2;
        if (!try_without(shrinking, middle, shrinking->best->lines.count - middle))
            passing = middle;
    }
}

static int add_line(struct names *lines, char letter, const char *operand, size_t length)
{
    struct output line = {0};
    output_format(&line, "%c %.*s", letter, (int)length, operand);
    const int status =
        line.status != 0 ? line.status : names_take(lines, strdup(output_string(&line)));
    output_close(&line);
    return status;
}

/* The lines that bring a new session to where this one is, given its disks. */
static int describe_state(const struct session *session, struct names *lines)
{
    if (session->fs == NULL)
        return 0;
    int status = add_line(lines, 'M', session->disk_name, strlen(session->disk_name));
    const struct inode_path path = inode_path(&session->fs->super, session->directory);
    for (const char *name = path.text + 1; status == 0 && *name != '\0';) {
        const size_t length = strcspn(name, "/");
        status = add_line(lines, 'Y', name, length);
        name += length + (name[length] == '/');
    }
    const size_t text_length = strnlen((const char *)session->buffer, BLOCK_BYTES);
    return status == 0 && text_length > 0
               ? add_line(lines, 'B', (const char *)session->buffer, text_length)
               : status;
}

/* The scenario with its first lines run ahead into the disks. */
static int run_ahead(const struct scenario *from, size_t count, struct scenario *to)
{
    struct memory_session memory;
    int status = first_failure(scenario_start_session(from, &memory), scenario_copy(from, to));
    names_free(&to->lines);
    for (size_t i = 0; status == 0 && i < count; i++)
        status = scenario_run_line(&memory, from->lines.items[i]);
    if (status == 0)
        status = scenario_take_disks(to, &memory);
    if (status == 0)
        status = describe_state(&memory.session, &to->lines);
    for (size_t i = count; status == 0 && i < from->lines.count; i++)
        status = names_take(&to->lines, strdup(from->lines.items[i]));
    return first_failure(status, memory_session_end(&memory));
}

/* The fault is near the end, so it tries keeping 1, 2, 4... lines. */
static void cut_the_start(struct shrinking *shrinking)
{
    for (size_t kept = 1; kept < shrinking->best->lines.count; kept += kept < 4 ? 1 : kept / 2) {
        struct scenario candidate;
        const int status =
            run_ahead(shrinking->best, shrinking->best->lines.count - kept, &candidate);
        if (status == 0 && candidate.lines.count >= shrinking->best->lines.count)
            scenario_free(&candidate);
        else if (try_candidate(shrinking, &candidate, status))
            return;
    }
}

static void cut_the_middle(struct shrinking *shrinking)
{
    for (size_t run = (shrinking->best->lines.count + 3) / 4; run > 0; run /= 2) {
        for (size_t end = shrinking->best->lines.count;
             end >= run && shrinking->best->lines.count > run; end -= run)
            try_without(shrinking, end - run, run);
    }
}

/* Deletes the inodes from `first` on, up to `count` of them. Counts those that were in use. */
static int delete_inodes(uint8_t *image, unsigned first, unsigned count, unsigned *deleted)
{
    struct disk *disk = NULL;
    struct cmput379 *fs = NULL;
    int status = disk_open_memory(image, IMAGE_BYTES, &disk);
    if (status == 0)
        status = cmput379_open(disk, &fs);
    for (unsigned index = first; status == 0 && index < first + count && index < INODE_COUNT;
         index++) {
        *deleted += inode_get(&fs->super, index).used;
        status = inode_get(&fs->super, index).used ? cmput379_delete(fs, index) : 0;
    }
    if (status == 0)
        status = volume_finish(&fs->volume, 0);
    if (status == 0)
        status = disk_read(disk, 0, image, IMAGE_BYTES);
    if (fs != NULL)
        volume_close(&fs->volume);
    disk_close(disk);
    return status;
}

static void tidy_disk(struct shrinking *shrinking, size_t disk)
{
    for (unsigned run = BLOCK_COUNT; run > 0; run = run > 2 ? run / 4 : run - 1) {
        for (unsigned first = 0; first < INODE_COUNT && shrinking->tries_left > 0 &&
                                 shrinking->best->disks[disk] != NULL;
             first += run) {
            struct scenario candidate;
            unsigned deleted = 0;
            int status = scenario_copy(shrinking->best, &candidate);
            if (status == 0)
                status = delete_inodes(candidate.disks[disk], first, run, &deleted);
            if (status == 0 && deleted == 0)
                scenario_free(&candidate);
            else
                try_candidate(shrinking, &candidate, status);
        }
    }
}

int shrink(struct scenario *scenario, struct oracle oracle)
{
    struct shrinking shrinking = {scenario, oracle, MOST_TRIES, 0};
    cut_the_end(&shrinking);
    for (size_t before = SIZE_MAX; scenario->lines.count < before;) {
        before = scenario->lines.count;
        cut_the_start(&shrinking);
        cut_the_middle(&shrinking);
    }
    /* Deleting is defined only on disks that mount. */
    shrinking.tries_left = (unsigned)min_u64(shrinking.tries_left, MOST_TIDYING_TRIES);
    for (size_t disk = 0; disk < SOUND_DISKS; disk++)
        tidy_disk(&shrinking, disk);
    return shrinking.status;
}

#include "cmput379/grading/simplify.h"

#include <stdlib.h>

#include "cmput379/format/check.h"
#include "cmput379/grading/aspect.h"
#include "cmput379/grading/simulation.h"
#include "lib/base/status.h"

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

int run_ahead(const struct scenario *from, size_t count, struct scenario *to)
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

/* Zeroes `count` inodes from `first` on, and all that is beneath them, and frees the blocks that
 * only they had. Returns false if that changes nothing. */
static bool clear_inodes(uint8_t *image, unsigned first, unsigned count)
{
    struct superblock *super = (struct superblock *)image;
    const struct superblock before = *super;
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        for (unsigned top = first; top < first + count && top < INODE_COUNT; top++) {
            if (index == top ||
                (is_directory(inode_get(&before, top)) && inode_is_inside(&before, index, top)))
                memset(super->inodes[index], 0, INODE_BYTES);
        }
    }
    const struct superblock owned_before = blocks_owned_by_files(&before);
    const struct superblock owned_now = blocks_owned_by_files(super);
    for (unsigned block = 1; block < BLOCK_COUNT; block++) {
        if (block_is_marked(&owned_before, block) && !block_is_marked(&owned_now, block)) {
            blocks_mark(super, (struct extent){block, block + 1}, false);
            memset(image + block_offset(block), 0, BLOCK_BYTES);
        }
    }
    return memcmp(super, &before, sizeof before) != 0;
}

/* What is wrong with a disk. */
struct damage {
    uint32_t rules; /* a bit for each enum cmput379_rule that it breaks */
    unsigned code;  /* that M prints */
};

static int find_damage(const struct scenario *scenario, size_t disk, struct damage *damage)
{
    struct report report = {0};
    const int status = cmput379_check_superblock((const struct superblock *)scenario->disks[disk],
                                                 IMAGE_BYTES, &report);
    *damage = (struct damage){.code = edition_mount_code(edition_of(scenario), &report)};
    for (size_t i = 0; i < report.findings.count; i++)
        damage->rules |= 1U << (report.findings.items[i].rule - cmput379_rules);
    report_free(&report);
    return status;
}

static void try_clearing(struct shrinking *shrinking, size_t disk, unsigned first, unsigned count)
{
    struct scenario candidate;
    struct damage before = {0};
    struct damage after = {0};
    int status = scenario_copy(&shrinking->best->scenario, &candidate);
    if (status == 0)
        status = find_damage(&candidate, disk, &before);
    const bool has_changed = status == 0 && clear_inodes(candidate.disks[disk], first, count);
    if (has_changed)
        status = find_damage(&candidate, disk, &after);
    /* A wrong code may turn into no error at all, once the other damage has gone. That is the same
     * failure, and it shows which check is missing. */
    shrinking->takes_any_failure = shrinking->best->mismatch.aspect == ON_ERROR_CODE;
    if (status != 0 ||
        (has_changed && after.code == before.code && (after.rules & ~before.rules) == 0))
        shrink_try(shrinking, &candidate, status);
    else
        scenario_free(&candidate);
}

void simplify_disks(struct shrinking *shrinking)
{
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        for (unsigned run = BLOCK_COUNT; run > 0; run = run > 2 ? run / 4 : run - 1) {
            for (unsigned first = 0; first < INODE_COUNT && shrink_may_go_on(shrinking) &&
                                     shrinking->best->scenario.disks[disk] != NULL;
                 first += run)
                try_clearing(shrinking, disk, first, run);
        }
    }
}

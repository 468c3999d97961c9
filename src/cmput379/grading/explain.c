#include "cmput379/grading/explain.h"

#include "cmput379/format/check.h"
#include "cmput379/grading/checks.h"
#include "cmput379/grading/course.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/inspect/findings.h"

enum { SHOWN_BYTES = 70, MOST_SHOWN_INODES = 8 };

static void write_inode(const struct superblock *super, unsigned index, struct output *out)
{
    const struct inode inode = inode_get(super, index);
    output_format(out, "  inode %-3u %-16s %s\n", index,
                  escaped(inode_path(super, index).text).text,
                  inode.is_directory ? "directory" : block_span(inode.start, inode.size).text);
}

/* The damage, in the words of `fslab check`. */
static int write_damage(const struct superblock *super, const struct edition *edition,
                        struct output *out)
{
    struct report report = {0};
    const int status = cmput379_check_superblock(super, IMAGE_BYTES, &report);
    if (status == 0 && edition_mount_code(edition, &report) != 0)
        findings_write_wrapped(&report, SIZE_MAX, out);
    report_free(&report);
    return status;
}

static int write_disk(const struct scenario *scenario, size_t disk, struct output *out)
{
    struct superblock super;
    unsigned used = 0;
    memcpy(&super, scenario->disks[disk], sizeof super);
    output_format(out, "%s starts with:\n", scenario_disk_name(disk).text);
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        if (inode_get(&super, index).used && ++used <= MOST_SHOWN_INODES)
            write_inode(&super, index, out);
    }
    if (used > MOST_SHOWN_INODES)
        output_format(out, "  and %u more entries, %u in all\n", used - MOST_SHOWN_INODES, used);
    else if (used == 0)
        output_text(out, "  no files\n");
    return write_damage(&super, edition_of(scenario), out);
}

int explain_scenario(const struct scenario *scenario, struct output *out)
{
    int status = 0;
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++)
        status = scenario->disks[disk] != NULL ? write_disk(scenario, disk, out) : 0;
    output_text(out, scenario->lines.count == 0 ? "The script is an empty file.\n"
                     : scenario->lacks_last_newline
                         ? "The script, with no newline after its last line:\n"
                         : "The script:\n");
    for (size_t i = 0; i < scenario->lines.count; i++) {
        const char *line = scenario->lines.items[i];
        output_format(out, " %2zu  %s", i + 1,
                      escaped_bytes(line, strnlen(line, SHOWN_BYTES)).text);
        if (strlen(line) > SHOWN_BYTES)
            output_format(out, "... (%zu characters)", strlen(line));
        output_char(out, '\n');
    }
    return status;
}

void explain_result(const struct trial *trial, const struct grader *grader, struct output *out)
{
    const struct trial *empty = &grader_result(grader, EMPTY_SCRIPT_CHECK)->trial;
    if (trial->outcome != WRONG) {
        output_text(out, "The program did not end normally: ");
        output_bytes(out, trial->ending.bytes, trial->ending.length);
    }
    if (trial->outcome != WRONG && trial->scenario.lines.count > 0)
        output_text(out, empty->outcome == trial->outcome
                             ? "That happens with an empty script too, so look at how the program "
                               "starts and ends.\n"
                             : "That does not happen with an empty script.\n");
    if (trial->mismatch.aspect != 0)
        output_bytes(out, trial->mismatch.text.bytes, trial->mismatch.text.length);
}

void explain_debugging(const struct grader *grader, const char *folder, struct output *out)
{
    static const char *const tools[] = {"gdb --args", "valgrind"};
    for (size_t i = 0; i < COUNT_OF(tools); i++) {
        output_text(out, "  (cd ");
        output_shell_word(out, folder);
        output_text(out, " && ");
        if (edition_find(grader->variant) != editions)
            output_format(out, "%s=%s ", cmput379_course.variant_variable, grader->variant);
        output_format(out, "%s ", tools[i]);
        output_shell_word(out, runner_shown_path(grader->runner));
        output_text(out, " " SCENARIO_SCRIPT ")\n");
    }
}

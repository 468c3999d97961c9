#include "ecs150/grading/explain.h"

#include <inttypes.h>

#include "ecs150/format/fields.h"
#include "ecs150/grading/aspect.h"
#include "ecs150/grading/link.h"
#include "ecs150/grading/records.h"
#include "ecs150/grading/reference.h"
#include "lib/base/escape.h"
#include "lib/fat/fat.h"
#include "lib/grade/text.h"
#include "lib/inspect/findings.h"

enum { MOST_SHOWN_FILES = 6, MOST_FINDINGS = 2, LEAST_FOLDED_CALLS = 5 };

void write_chain(struct volume *volume, node_id id, struct output *out)
{
    const struct fat *fat = as_fat(volume);
    const struct fat_node *node = fat_node(fat, id);
    if (node->blocks == 0) {
        output_text(out, "no blocks");
        if (node->first != END_MARK)
            output_format(out, ", but %" PRIu32 " as its first block", node->first);
        return;
    }
    output_text(out, node->blocks == 1 ? "block " : "blocks ");
    uint32_t block = node->first;
    for (uint32_t done = 0; done < node->blocks && fat_is_link(fat, block);) {
        const uint32_t first = block;
        output_format(out, "%s%" PRIu32, done > 0 ? ", " : "", first);
        for (done++;
             done < node->blocks && fat->links[block] == block + 1 && fat_is_link(fat, block + 1);
             done++)
            block++;
        if (block > first)
            output_format(out, "-%" PRIu32, block);
        block = fat->links[block];
    }
}

static void write_files(struct volume *volume, struct output *out)
{
    unsigned count = 0;
    uint64_t cursor = 0;
    for (node_id id; (id = volume->ops->next_child(volume, ROOT_NODE, &cursor)) != NO_NODE;) {
        const struct node file = volume_stat(volume, id);
        if (++count > MOST_SHOWN_FILES)
            continue;
        output_format(out, "  entry %-3" PRIu32 " %-15s %7" PRIu64 " %s in ",
                      fat_node(as_fat(volume), id)->slot, escaped(file.name).text, file.size,
                      file.size == 1 ? "byte " : "bytes");
        write_chain(volume, id, out);
        output_char(out, '\n');
    }
    if (count > MOST_SHOWN_FILES)
        output_format(out, "  and %u more files, %u in all\n", count - MOST_SHOWN_FILES, count);
    else if (count == 0)
        output_text(out, "  no files\n");
}

static int write_disk(const struct scenario *scenario, size_t disk, struct output *out)
{
    struct open_disk fs = {0};
    struct report findings = {0};
    int status = disk_open_bytes(scenario->disks[disk], scenario->disk_lengths[disk], &fs.disk);
    if (status == 0 && ecs150_mount(&fs) == 0) {
        output_format(out, "%s has %" PRIu32 " data blocks (%" PRIu32 " free), and starts with:\n",
                      scenario_disk_name(disk).text, as_fat(fs.volume)->geometry.block_count,
                      as_fat(fs.volume)->free_blocks);
        write_files(fs.volume, out);
    } else if ((status = first_failure(status, fs.status)) == 0) {
        status = fs.volume->ops->check(fs.volume, &findings);
        output_format(out, "%s is not a valid disk:\n", scenario_disk_name(disk).text);
        findings_write_wrapped(&findings, MOST_FINDINGS, out);
    }
    report_free(&findings);
    ecs150_close_disk(&fs);
    return status;
}

/* Of a long run of calls to one function, only the first and the last two are shown. */
static void write_calls(const struct reference *reference, struct records *records,
                        struct output *out)
{
    const struct step *steps = reference->steps.items;
    output_text(out, "The calls:\n");
    for (size_t first = 0, end = 0; first < records->count; first = end) {
        while (end < records->count && steps[end].call.function == steps[first].call.function &&
               steps[end].call.fd == steps[first].call.fd + (int)(end - first))
            end++;
        for (size_t i = first; i < end; i++) {
            if (end - first < LEAST_FOLDED_CALLS || i == first || i + 2 >= end)
                output_format(out, " %2zu  %s;\n", i + 1, output_string(&records->items[i].call));
            else if (i == first + 1)
                output_text(out, "     ...\n");
        }
    }
}

int explain_calls(const struct scenario *scenario, struct output *out)
{
    struct reference reference;
    struct records records = {0};
    int status = reference_run(&reference, scenario, scenario->lines.count);
    for (size_t disk = 0; status == 0 && disk < SCENARIO_DISKS; disk++)
        status = scenario->disks[disk] != NULL ? write_disk(scenario, disk, out) : 0;
    if (status == 0)
        status = records_parse(&records, reference.text != NULL ? reference.text : "");
    if (status == 0)
        write_calls(&reference, &records, out);
    records_free(&records);
    reference_free(&reference);
    return status;
}

void explain_wrong_call(const struct trial *trial, const struct grader *grader, struct output *out)
{
    (void)grader;
    if (trial->mismatch.aspect != 0) {
        output_bytes(out, trial->mismatch.text.bytes, trial->mismatch.text.length);
    } else {
        output_text(out, "After the last call, the program did not end normally: ");
        output_bytes(out, trial->ending.bytes, trial->ending.length);
        output_text(
            out,
            "The usual cause is a write past the end of memory from malloc. valgrind finds it.\n");
    }
    if (trial->mismatch.aspect == ON_READS || trial->mismatch.aspect == ON_DATA)
        output_text(out, "Text names its own place: a004096- is offset 4096 of the disk's first "
                         "file, and\nA000008+ is offset 8 of data('A').\n");
}

void explain_main_program(const struct grader *grader, const char *folder, struct output *out)
{
    struct output options = {0};
    output_text(out, "  (cd ");
    output_shell_word(out, folder);
    output_text(out, " && cc -g -o main main.c ");
    output_shell_word(out, runner_shown_path(grader->runner));
    write_link_options(grader->runner->submitted, &options);
    output_format(out, "%s && gdb ./main)\n  (cd ", output_string(&options));
    output_shell_word(out, folder);
    /* A sanitizer checks the memory itself, and cannot run under valgrind. */
    output_format(out, " && %s./main)\n",
                  holds_text(&options, "=address") ? "" : "valgrind --leak-check=full ");
    output_close(&options);
}

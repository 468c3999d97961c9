#include <inttypes.h>

#include "fslab/access.h"
#include "lib/inspect/totals.h"

/* Returns the percentage of the free blocks that lie outside the longest free run. */
static uint32_t free_fragmentation_percent(const struct totals *totals)
{
    const uint64_t free_blocks = totals->usage.free_blocks;
    if (free_blocks <= totals->longest_free_run)
        return 0;
    return (uint32_t)((free_blocks - totals->longest_free_run) * 100 / free_blocks);
}

static void write_text(const struct target *target, const struct totals *totals, struct output *out)
{
    const struct usage *usage = &totals->usage;
    output_format(out, "format            %s\n", target->image.format->name);
    output_format(out, "size              %" PRIu64 " bytes\n", disk_size(target->image.disk));
    output_format(
        out, "geometry          %" PRIu32 " blocks of %" PRIu32 " bytes, %" PRIu32 " for data\n",
        usage->block_count, usage->block_bytes, usage->data_blocks);
    output_format(out, "blocks            %" PRIu32 " used, %" PRIu32 " free\n",
                  usage->data_blocks - usage->free_blocks, usage->free_blocks);
    output_format(out, "entries           %" PRIu32 " used", usage->entries);
    if (usage->entry_limit > 0)
        output_format(out, ", %" PRIu32 " free", usage->entry_limit - usage->entries);
    output_format(out, "\nfiles             %" PRIu32 "\ndirectories       %" PRIu32 "\n",
                  totals->files, totals->directories);
    output_format(out, "largest free run  %" PRIu32 "\n", totals->longest_free_run);
    output_format(out,
                  "fragmentation     %" PRIu32
                  "%% of free space is outside that run; fragmented files: %" PRIu32 "\n",
                  free_fragmentation_percent(totals), totals->fragmented_files);
    output_format(out, "state             %s\n",
                  totals->damage > 0 ? "damaged; 'fslab check' lists the problems" : "clean");
}

static void write_json(const struct target *target, const struct totals *totals, struct json *json)
{
    const struct usage *usage = &totals->usage;
    json_open(json, NULL, '{');
    json_text(json, "image", target->path);
    json_text(json, "format", target->image.format->name);
    json_number(json, "bytes", (int64_t)disk_size(target->image.disk));
    json_number(json, "block_bytes", usage->block_bytes);
    json_number(json, "blocks", usage->block_count);
    json_number(json, "data_blocks", usage->data_blocks);
    json_number(json, "used_blocks", usage->data_blocks - usage->free_blocks);
    json_number(json, "free_blocks", usage->free_blocks);
    json_number(json, "used_entries", usage->entries);
    if (usage->entry_limit > 0)
        json_number(json, "free_entries", usage->entry_limit - usage->entries);
    json_number(json, "files", totals->files);
    json_number(json, "directories", totals->directories);
    json_number(json, "largest_free_run", totals->longest_free_run);
    json_number(json, "free_runs", totals->free_runs);
    json_number(json, "free_fragmentation_percent", free_fragmentation_percent(totals));
    json_number(json, "fragmented_files", totals->fragmented_files);
    json_text(json, "verdict", totals->damage > 0 ? "damaged" : "clean");
    json_close(json, '}');
}

static int run(struct call *call)
{
    struct target target;
    struct totals totals;
    if (!target_open_to_read(&target, call, call->operands[0]))
        return EXIT_FAILED;
    const int status = target_report_failure(&target, NULL, totals_measure(target.volume, &totals));
    if (status == 0 && call->json != NULL)
        write_json(&target, &totals, call->json);
    else if (status == 0)
        write_text(&target, &totals, call->out);
    return target_finish(&target, status);
}

const struct verb verb_info = {
    .name = "info",
    .synopsis = "IMAGE",
    .summary = "Show an image's format, its size, and its used and free space",
    .details = "",
    .example = "info disk0",
    .options = REPORTING_OPTIONS,
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};

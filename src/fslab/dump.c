#include "lib/inspect/dump.h"

#include <inttypes.h>

#include "fslab/access.h"

/* Narrows the request to the block that --block names. On failure, prints the reason. */
static bool choose_block(const struct target *target, uint64_t block, struct dump_request *request)
{
    struct console *console = target->call->console;
    struct usage usage = {0};
    if (target->volume == NULL || target->volume->has_bad_superblock) {
        console_error(console,
                      "%s: its blocks cannot be found; without --block, dump shows every byte",
                      escaped(target->path).text);
        return false;
    }
    target->volume->ops->usage(target->volume, &usage);
    request->start = usage.block_zero_offset + block * usage.block_bytes;
    request->end = request->start + usage.block_bytes;
    request->is_full = true;
    if (block >= usage.block_count)
        console_error(console,
                      "%s: there is no block %" PRIu64 "; it has %" PRIu32 " blocks, from 0 on",
                      escaped(target->path).text, block, usage.block_count);
    else if (request->start >= disk_size(request->disk))
        console_error(console, "%s: the image ends before block %" PRIu64,
                      escaped(target->path).text, block);
    return block < usage.block_count && request->start < disk_size(request->disk);
}

static int write_dump(const struct target *target, struct dump_request request)
{
    const struct call *call = target->call;
    if (call->json == NULL)
        return dump_write_text(request, call->out);
    json_open(call->json, NULL, '{');
    json_text(call->json, "image", target->path);
    json_text(call->json, "format", target->volume != NULL ? target->volume->format->name : NULL);
    const int status = dump_write_json(request, call->json);
    json_close(call->json, '}');
    return status;
}

/* An image of no known format is opened as plain bytes. */
static int open_target(struct target *target, struct call *call)
{
    const char *path = call->operands[0];
    const int status = target_try_open(target, call, path, DISK_READ);
    target_report_failure(target, NULL, status);
    if (status != -ERR_UNKNOWN_FORMAT && status != -ERR_FOREIGN && status != -ERR_OVER_LIMIT)
        return status;
    console_error(call->console, "%s: warning: its bytes are shown without their meaning",
                  escaped(path).text);
    return target_report_failure(
        target, NULL,
        disk_open(path, (struct disk_options){.access = DISK_READ}, &target->image.disk));
}

static int run(struct call *call)
{
    struct target target;
    uint64_t block = 0;
    if (!take_number(call, OPT_BLOCK, 0, UINT32_MAX, &block))
        return EXIT_USAGE;
    if (open_target(&target, call) != 0)
        return EXIT_FAILED;
    struct volume *volume = target.volume;
    struct report findings = {0};
    struct dump_request request = {.disk = target.image.disk,
                                   .volume = volume,
                                   .findings = &findings,
                                   .end = UINT64_MAX,
                                   .is_full = volume == NULL || volume->has_bad_superblock};
    int status = volume != NULL ? target_warn_of_damage(&target) : 0;
    if (status == 0 && volume != NULL)
        status = target_report_failure(&target, NULL, volume->ops->check(volume, &findings));
    if (status == 0 && has_option(call, OPT_BLOCK) && !choose_block(&target, block, &request))
        status = -EINVAL;
    if (status == 0)
        status = target_report_failure(&target, NULL, write_dump(&target, request));
    report_free(&findings);
    image_close(&target.image);
    return status == 0 ? EXIT_DONE : EXIT_FAILED;
}

const struct verb verb_dump = {
    .name = "dump",
    .synopsis = "[--block N] IMAGE",
    .summary = "Show the bytes of an image, and what each of them means",
    .details =
        "Each line has an offset in hex, up to 16 bytes, and their meaning. Unused entries and\n"
        "runs of zeros are folded into one line, and a data block shows only its start. A line\n"
        "with ^^^ marks damage in the bytes above it.\n",
    .example = "dump --block 1 disk0",
    .options = REPORTING_OPTIONS | OPTION(OPT_BLOCK),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};

#include <inttypes.h>

#include "fslab/copying.h"
#include "lib/disk/create.h"

struct mkfs_job {
    struct target target;
    struct copying copying;
    struct host_tree tree;
    bool reported;
};

static bool parse_size(const char *text, uint64_t *bytes)
{
    static const char units[] = "KkMmGg";
    if (!parse_number(text, bytes, &text))
        return false;
    const char *unit = text[0] != '\0' && text[1] == '\0' ? strchr(units, text[0]) : NULL;
    if (unit == NULL)
        return text[0] == '\0';
    const unsigned shift = 10 * (1 + (unsigned)(unit - units) / 2);
    const bool fits = *bytes <= UINT64_MAX >> shift;
    *bytes <<= shift;
    return fits;
}

static int fill(struct disk *disk, void *context)
{
    struct mkfs_job *job = context;
    struct target *target = &job->target;
    int status = target->image.format->make(disk, target->call->now);
    if (status == 0)
        status = target->image.format->open(disk, &target->volume);
    if (status != 0)
        return status;
    target->volume->now = target->call->now;
    if (job->tree.entries.count > 0) {
        status = import_tree(target->volume, &job->tree, ROOT_NODE, NULL, &job->copying.watcher);
        job->reported = status != 0;
    }
    if (status == 0)
        status = volume_finish(target->volume, 0);
    volume_close(target->volume);
    return status;
}

static int make(struct mkfs_job *job, uint64_t size)
{
    struct call *call = job->target.call;
    const char *from = option_value(call, OPT_FROM);
    int status = from != NULL ? host_tree_scan(&job->tree, from, &job->copying.watcher) : 0;
    if (status == 0 && from != NULL && !job->tree.entries.items[0].is_directory)
        status = target_report_failure(&job->target, from, -ENOTDIR);
    if (status != 0)
        return status;

    const struct new_image image = {
        size, has_option(call, OPT_FORCE), has_option(call, OPT_SYNC), fill, job, NULL};
    status = disk_create(job->target.path, &image);
    copying_end(&job->copying);
    if (status == -EEXIST)
        console_error(call->console, "%s: the file exists; use --force to replace it",
                      escaped(job->target.path).text);
    else if (!job->reported)
        target_report_failure(&job->target, NULL, status);
    return status;
}

static int run(struct call *call)
{
    const struct format *format = call->format;
    uint64_t wanted = format->default_bytes;
    if (has_option(call, OPT_SIZE) && !parse_size(option_value(call, OPT_SIZE), &wanted))
        return usage_error(call, "--size takes a number of bytes, such as 131072, 128K, 64M or 1G");
    const uint64_t size = format->fit_size(wanted);
    if (size == 0) {
        console_error(call->console, "%s: cannot be %" PRIu64 " bytes: the size for %s can be %s",
                      escaped(call->operands[0]).text, wanted, format->name, format->sizes);
        return EXIT_FAILED;
    }

    struct mkfs_job job = {.target = {call, call->operands[0], {.format = format}, NULL}};
    copying_start(&job.copying, &job.target);
    const int status = make(&job, size);
    host_tree_free(&job.tree);
    return status == 0 ? EXIT_DONE : EXIT_FAILED;
}

const struct verb verb_mkfs = {
    .name = "mkfs",
    .synopsis = "--format F [--size BYTES] [--from DIR] [--force] IMAGE",
    .summary = "Make an image, empty or filled from a folder",
    .details = "The size is rounded down to whole blocks. If SOURCE_DATE_EPOCH is set, the same\n"
               "files always give the same image.\n",
    .example = "mkfs --format cmput379 disk0",
    .options = WRITING_OPTIONS | OPTION(OPT_SIZE) | OPTION(OPT_FROM) | OPTION(OPT_FORCE),
    .required_options = OPTION(OPT_FORMAT),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};

#include "fslab/access.h"

#include <inttypes.h>

#include "lib/volume/damaged_nodes.h"

static void describe_space(const struct target *target, int status, struct output *out)
{
    struct usage usage;
    target->volume->ops->usage(target->volume, &usage);
    if (status == -ERR_NO_ENTRIES)
        output_format(out, ": %s allows at most %" PRIu32 " entries", target->image.format->name,
                      usage.entry_limit);
    else
        output_format(out, ": only %" PRIu32 " blocks of %" PRIu32 " bytes are free",
                      usage.free_blocks, usage.block_bytes);
    const struct format *format = target->image.format;
    if (target->call->verb == &verb_mkfs && status == -ERR_NO_BLOCKS)
        output_format(out, "; --size for %s can be %s", format->name, format->sizes);
}

static void describe_candidates(const struct format *const *candidates, struct output *out)
{
    output_text(out, "its format is not clear: it could be ");
    for (; *candidates != NULL; candidates++)
        output_format(out, "%s, ", (*candidates)->name);
    output_text(out, "or no image at all; if you know the format, name it with --format");
}

/* Writes the cause of a failure, and what the user can do about it. */
static void describe_failure(const struct target *target, int status, struct output *out)
{
    const struct format *format = target->image.format;
    if (target->image.rival != NULL) {
        output_format(out,
                      "it looks like an image of the format %s, and writing to it as %s could "
                      "destroy it; nothing was changed. If it really is %s, 'fslab repair --format "
                      "%s --force' repairs it",
                      target->image.rival->name, format->name, format->name, format->name);
        return;
    }
    if (status == -ERR_UNKNOWN_FORMAT && target->image.candidates[0] != NULL) {
        describe_candidates(target->image.candidates, out);
        return;
    }
    if (status == -ERR_OVER_LIMIT) {
        output_text(out, target->image.reason);
        return;
    }
    disk_describe_failure(target->path, status, out);
    if (status == -ERR_UNKNOWN_FORMAT)
        output_text(out, "; if it is a damaged or incomplete image, name its format with --format");
    else if (status == -ERR_FOREIGN)
        output_format(out, ": %s (a variant of %s)", target->image.reason, format->name);
    else if (status == -ERR_DAMAGED)
        output_text(out, "; 'fslab check' lists the problems, and 'fslab repair' fixes them");
    else if (status == -EISDIR && target->call->verb == &verb_rm)
        output_text(out, "; use -r to remove a directory");
    else if (status == -ENOENT && target->call->verb == &verb_mkdir && target->volume != NULL)
        output_text(out, "; use -p to make the missing parent directories");
    else if (status == -EFBIG && target->call->verb == &verb_damage)
        output_text(out, ": damage works on images of at most 1 GiB");
    else if (status == -ERR_LONG_NAME)
        output_format(out, ": %s allows %zu bytes", format->name, format->longest_name);
    else if (status == -ERR_NO_BLOCKS || status == -ERR_NO_ENTRIES)
        describe_space(target, status, out);
}

int target_report_failure(const struct target *target, const char *subject, int status)
{
    if (status == 0)
        return 0;
    struct output *err = target->call->console->err;
    output_format(err, "fslab: %s: ", escaped(target->path).text);
    if (subject != NULL && subject != target->path)
        output_format(err, "%s: ", escaped(subject).text);
    describe_failure(target, status, err);
    output_char(err, '\n');
    return status;
}

void target_report_unchecked(const struct target *target, int status)
{
    struct json *json = target->call->json;
    target_report_failure(target, NULL, status);
    if (json == NULL)
        return;
    struct output reason = {0};
    describe_failure(target, status, &reason);
    json_text(json, "verdict", status == -ERR_FOREIGN ? "foreign" : "unchecked");
    json_text(json, "error", output_string(&reason));
    output_close(&reason);
}

int target_try_open(struct target *target, struct call *call, const char *path,
                    enum disk_access access)
{
    *target = (struct target){.call = call, .path = path};
    const struct disk_options options = {.access = access, .sync = has_option(call, OPT_SYNC)};
    const int status = image_open(&target->image, path, call->format, options);
    target->volume = target->image.volume;
    if (status != 0)
        return status;
    target->volume->now = call->now;
    console_warn_of_sync(call->console, path, target->image.disk);
    return 0;
}

static bool target_open(struct target *target, struct call *call, const char *path,
                        enum disk_access access)
{
    return target_report_failure(target, NULL, target_try_open(target, call, path, access)) == 0;
}

int target_warn_of_damage(const struct target *target)
{
    size_t damage;
    const int status = volume_count_damage(target->volume, &damage);
    if (status == 0 && damage > 0)
        console_error(target->call->console,
                      "%s: warning: the image is damaged; 'fslab check' lists the problems, and "
                      "'fslab repair' fixes them",
                      escaped(target->path).text);
    return target_report_failure(target, NULL, status);
}

bool target_open_to_read(struct target *target, struct call *call, const char *path)
{
    if (!target_open(target, call, path, DISK_READ))
        return false;
    if (target->volume->has_bad_superblock)
        console_error(call->console,
                      "%s: bad superblock: no file can be found; 'fslab check' gives the details",
                      escaped(path).text);
    else if (target_warn_of_damage(target) == 0)
        return true;
    image_close(&target->image);
    return false;
}

int target_check_format(struct target *target)
{
    struct image *image = &target->image;
    size_t damage;
    int status = volume_count_damage(target->volume, &damage);
    if (status == 0 && damage > 0)
        status = format_find_rival(formats, image->disk, image->format, &image->rival);
    return status == 0 && image->rival != NULL ? -ERR_UNKNOWN_FORMAT : status;
}

bool target_open_to_write(struct target *target, struct call *call, const char *path)
{
    if (!target_open(target, call, path, DISK_WRITE))
        return false;
    int status = target_check_format(target);
    if (status == 0)
        status = volume_check_writable(target->volume);
    if (target_report_failure(target, NULL, status) == 0)
        return true;
    image_close(&target->image);
    return false;
}

int target_finish(struct target *target, int status)
{
    if (status == 0)
        status = target_report_failure(target, NULL, volume_finish(target->volume, 0));
    status =
        first_failure(status, target_report_failure(target, NULL, image_close(&target->image)));
    return status == 0 ? EXIT_DONE : EXIT_FAILED;
}

int change_each_path(struct call *call, int (*change)(const struct target *, const char *path))
{
    struct target target;
    if (!target_open_to_write(&target, call, call->operands[0]))
        return EXIT_FAILED;
    int status = 0;
    for (int i = 1; status == 0 && i < call->arguments.operand_count; i++)
        status =
            target_report_failure(&target, call->operands[i], change(&target, call->operands[i]));
    return target_finish(&target, status);
}

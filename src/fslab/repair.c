#include "fslab/access.h"
#include "lib/disk/create.h"
#include "lib/inspect/findings.h"

struct repairing {
    struct target target;
    struct report findings, changes;
    struct output backup; /* its path, once it is made */
    const char *verdict;
    int exit_status;
};

static int back_up(struct repairing *repairing)
{
    const struct target *target = &repairing->target;
    int status = -EEXIST;
    for (unsigned number = 0; status == -EEXIST; number++) {
        repairing->backup.length = 0;
        output_format(&repairing->backup, "%s.bak", target->path);
        if (number > 0)
            output_format(&repairing->backup, ".%u", number);
        status = first_failure(repairing->backup.status,
                               disk_save_copy(target->image.disk, output_string(&repairing->backup),
                                              false, has_option(target->call, OPT_SYNC)));
    }
    if (status != 0) {
        console_error(target->call->console, "%s: %s; --no-backup repairs without a copy",
                      escaped(output_string(&repairing->backup)).text, status_text(status));
        repairing->backup.length = 0;
    }
    return status;
}

/* Commits only what a second check finds clean. */
static int mend(struct repairing *repairing)
{
    struct volume *volume = repairing->target.volume;
    struct report after = {.terse = true};
    int status = disk_write_error(volume->disk);
    if (status == 0 && !has_option(repairing->target.call, OPT_DRY_RUN) &&
        !has_option(repairing->target.call, OPT_NO_BACKUP))
        status = back_up(repairing);
    if (status == 0)
        status = volume->ops->repair(volume, &repairing->changes);
    if (status == 0)
        status = volume->ops->check(volume, &after);
    if (status == 0 && report_count(&after, SEVERITY_LEAK) > 0)
        status = -ENOTRECOVERABLE;
    report_free(&after);
    return status == 0 ? volume_finish(volume, 0) : status;
}

static int examine_and_mend(struct repairing *repairing)
{
    struct volume *volume = repairing->target.volume;
    const int status = volume->ops->check(volume, &repairing->findings);
    repairing->verdict = "clean";
    if (status != 0 || report_count(&repairing->findings, SEVERITY_LEAK) == 0)
        return status;
    repairing->exit_status = FSCK_DAMAGED;
    repairing->verdict = "damaged";
    if (volume->has_no_geometry)
        return 0;
    repairing->verdict = "repaired";
    if (!has_option(repairing->target.call, OPT_DRY_RUN))
        repairing->exit_status = FSCK_REPAIRED;
    return mend(repairing);
}

static void write_text(struct repairing *repairing)
{
    struct call *call = repairing->target.call;
    const struct escaped path = escaped(repairing->target.path);
    size_t losses = 0;
    for (size_t i = 0; i < repairing->changes.findings.count; i++)
        losses += repairing->changes.findings.items[i].rule == &repair_lost;

    findings_write_text(&repairing->findings, call->out);
    changes_write_text(&repairing->changes, call->out);
    output_format(call->out, "%s: %s", path.text, repairing->verdict);
    if (repairing->target.volume->has_no_geometry)
        output_text(call->out, " beyond repair: its geometry is lost, so nothing was changed");
    else if (losses > 0)
        output_format(call->out, "; losses: %zu", losses);
    output_char(call->out, '\n');
    /* On standard error, so that standard output is the same with and without -n. */
    if (repairing->backup.length > 0)
        console_error(call->console, "the image as it was is in %s",
                      escaped(output_string(&repairing->backup)).text);
    if (has_option(call, OPT_DRY_RUN) && repairing->changes.findings.count > 0)
        console_error(call->console, "%s: that was a dry run; nothing was written", path.text);
}

static void write_json(struct repairing *repairing, struct json *json)
{
    json_text(json, "format", repairing->target.image.format->name);
    json_text(json, "verdict", repairing->verdict);
    json_bool(json, "written", repairing->exit_status == FSCK_REPAIRED);
    json_text(json, "backup",
              repairing->backup.length > 0 ? output_string(&repairing->backup) : NULL);
    findings_write_json(&repairing->findings, json);
    changes_write_json(&repairing->changes, json);
}

static int run(struct call *call)
{
    struct repairing repairing = {.exit_status = FSCK_CLEAN};
    struct target *target = &repairing.target;
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_text(call->json, "image", call->operands[0]);
    }
    int status = target_try_open(target, call, call->operands[0],
                                 has_option(call, OPT_DRY_RUN) ? DISK_TRIAL : DISK_WRITE_OR_READ);
    if (status == 0 && !has_option(call, OPT_FORCE))
        status = target_check_format(target);
    if (status == 0)
        status = examine_and_mend(&repairing);
    if (status != 0)
        target_give_up(target, status);
    else if (call->json != NULL)
        write_json(&repairing, call->json);
    else
        write_text(&repairing);
    if (call->json != NULL)
        json_close(call->json, '}');

    status =
        first_failure(status, target_report_failure(target, NULL, image_close(&target->image)));
    report_free(&repairing.findings);
    report_free(&repairing.changes);
    output_close(&repairing.backup);
    return status == 0 ? repairing.exit_status : FSCK_TROUBLE;
}

const struct verb verb_repair = {
    .name = "repair",
    .synopsis = "[-n] [--no-backup] [--force] IMAGE",
    .summary = "Make an image clean in one run, keeping all that can be kept",
    .details =
        "It first copies the image to IMAGE.bak, numbered if that is taken. It then lists what\n"
        "it changed, what it had to guess and what was lost. A clean image is not touched.\n"
        "With -n the damage remains, so the exit status is 4.\n"
        "An image that fits another format is refused without --force.\n",
    .example = "repair -n disk0",
    .options = WRITING_OPTIONS | OPTION(OPT_JSON) | OPTION(OPT_DRY_RUN) | OPTION(OPT_NO_BACKUP) |
               OPTION(OPT_FORCE),
    .least_operands = 1,
    .most_operands = 1,
    .convention = LIKE_FSCK,
    .run = run,
};

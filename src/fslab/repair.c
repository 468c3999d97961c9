/* `fslab repair`: checks an image, makes a backup, repairs the image and prints the changes. */
#include "fslab/access.h"
#include "lib/disk/create.h"
#include "lib/inspect/findings.h"

struct repair_job {
    struct target target;
    struct report findings, changes;
    struct output backup; /* the path of the backup, or empty if none was made */
    const char *verdict;
    int exit_status;
};

/* Copies the image to IMAGE.bak, or to IMAGE.bak.N if that file already exists. Returns 0, or a
 * negative status. */
static int back_up(struct repair_job *job)
{
    const struct target *target = &job->target;
    int status = -EEXIST;
    for (unsigned number = 0; status == -EEXIST; number++) {
        job->backup.length = 0;
        output_format(&job->backup, "%s.bak", target->path);
        if (number > 0)
            output_format(&job->backup, ".%u", number);
        status = first_failure(job->backup.status,
                               disk_save_copy(target->image.disk, output_string(&job->backup),
                                              false, has_option(target->call, OPT_SYNC)));
    }
    if (status != 0) {
        console_error(target->call->console, "%s: %s; --no-backup repairs without a copy",
                      escaped(output_string(&job->backup)).text, status_text(status));
        job->backup.length = 0;
    }
    return status;
}

/* Repairs the image, and commits the changes only if a second check finds no damage. Returns 0, or
 * a negative status. */
static int repair_and_commit(struct repair_job *job)
{
    struct volume *volume = job->target.volume;
    struct report after = {.count_only = true};
    int status = disk_write_error(volume->disk);
    if (status == 0 && !has_option(job->target.call, OPT_DRY_RUN) &&
        !has_option(job->target.call, OPT_NO_BACKUP))
        status = back_up(job);
    if (status == 0)
        status = volume->ops->repair(volume, &job->changes);
    if (status == 0)
        status = volume->ops->check(volume, &after);
    if (status == 0 && report_count(&after, SEVERITY_LEAK) > 0)
        status = -ENOTRECOVERABLE;
    report_free(&after);
    return status == 0 ? volume_finish(volume, 0) : status;
}

static int check_and_repair(struct repair_job *job)
{
    struct volume *volume = job->target.volume;
    const int status = volume->ops->check(volume, &job->findings);
    job->verdict = "clean";
    if (status != 0 || report_count(&job->findings, SEVERITY_LEAK) == 0)
        return status;
    job->exit_status = FSCK_DAMAGED;
    job->verdict = "damaged";
    if (volume->has_bad_superblock)
        return 0;
    job->verdict = "repaired";
    if (!has_option(job->target.call, OPT_DRY_RUN))
        job->exit_status = FSCK_REPAIRED;
    return repair_and_commit(job);
}

static void write_text(struct repair_job *job)
{
    struct call *call = job->target.call;
    const struct escaped path = escaped(job->target.path);
    size_t losses = 0;
    for (size_t i = 0; i < job->changes.findings.count; i++)
        losses += job->changes.findings.items[i].rule == &repair_lost;

    findings_write_text(&job->findings, call->out);
    changes_write_text(&job->changes, call->out);
    output_format(call->out, "%s: %s", path.text, job->verdict);
    if (job->target.volume->has_bad_superblock)
        output_text(call->out,
                    " beyond repair: its header describes no valid layout, so nothing was changed");
    else if (losses > 0)
        output_format(call->out, "; losses: %zu", losses);
    output_char(call->out, '\n');
    /* These go to standard error, so that standard output is the same with and without -n. */
    if (job->backup.length > 0)
        console_error(call->console, "a copy of the damaged image is in %s",
                      escaped(output_string(&job->backup)).text);
    if (has_option(call, OPT_DRY_RUN) && job->changes.findings.count > 0)
        console_error(call->console, "%s: this was a dry run; nothing was written", path.text);
}

static void write_json(struct repair_job *job, struct json *json)
{
    json_text(json, "format", job->target.image.format->name);
    json_text(json, "verdict", job->verdict);
    json_bool(json, "written", job->exit_status == FSCK_REPAIRED);
    json_text(json, "backup", job->backup.length > 0 ? output_string(&job->backup) : NULL);
    findings_write_json(&job->findings, json);
    changes_write_json(&job->changes, json);
}

static int run(struct call *call)
{
    struct repair_job job = {.exit_status = FSCK_CLEAN};
    struct target *target = &job.target;
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_text(call->json, "image", call->operands[0]);
    }
    int status = target_try_open(target, call, call->operands[0],
                                 has_option(call, OPT_DRY_RUN) ? DISK_TRIAL : DISK_WRITE_OR_READ);
    if (status == 0 && !has_option(call, OPT_FORCE))
        status = target_check_format(target);
    if (status == 0)
        status = check_and_repair(&job);
    if (status != 0)
        target_report_unchecked(target, status);
    else if (call->json != NULL)
        write_json(&job, call->json);
    else
        write_text(&job);
    if (call->json != NULL)
        json_close(call->json, '}');

    status =
        first_failure(status, target_report_failure(target, NULL, image_close(&target->image)));
    report_free(&job.findings);
    report_free(&job.changes);
    output_close(&job.backup);
    return status == 0 ? job.exit_status : FSCK_TROUBLE;
}

const struct verb verb_repair = {
    .name = "repair",
    .synopsis = "[-n] [--no-backup] [--force] IMAGE",
    .summary = "Make an image clean in one run, keeping all that can be kept",
    .details =
        "Repair first copies the image to IMAGE.bak, or to IMAGE.bak.N if that file exists. It\n"
        "then lists what it changed, what it guessed and what was lost. A clean image is not\n"
        "changed. With -n the damage remains, so the exit status is 4.\n"
        "An image that fits another format is refused without --force.\n",
    .example = "repair -n disk0",
    .options = WRITING_OPTIONS | OPTION(OPT_JSON) | OPTION(OPT_DRY_RUN) | OPTION(OPT_NO_BACKUP) |
               OPTION(OPT_FORCE),
    .least_operands = 1,
    .most_operands = 1,
    .convention = LIKE_FSCK,
    .run = run,
};

#include "fslab/access.h"
#include "lib/inspect/findings.h"

static void write_verdict(const struct target *target, const struct report *report)
{
    const struct call *call = target->call;
    const struct format *format = target->image.format;
    const size_t damage = report_count(report, SEVERITY_LEAK);
    const unsigned code =
        format_has_mount_codes(format) ? edition_mount_code(call->edition, report) : 0;
    if (call->json != NULL) {
        json_text(call->json, "format", format->name);
        json_text(call->json, "verdict", damage > 0 ? "damaged" : "clean");
        if (format_has_mount_codes(format)) {
            json_text(call->json, "edition", call->edition->year);
            json_number(call->json, "mount_code", code);
        }
        findings_write_json(report, call->json);
        return;
    }
    output_format(call->out, "%s: %s, %s", escaped(target->path).text, format->name,
                  damage > 0 ? "damaged" : "clean");
    if (code != 0)
        output_format(call->out, "; M (%s) refuses it with error code: %u", call->edition->year,
                      code);
    else if (damage > 0 && format_has_mount_codes(format))
        output_format(call->out, "; M (%s) still mounts it", call->edition->year);
    output_char(call->out, '\n');
    findings_write_text(report, call->out);
}

static int check_image(struct call *call, const char *path)
{
    struct target target;
    struct report report = {0};
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_text(call->json, "image", path);
    }
    int status = target_try_open(&target, call, path, DISK_READ);
    if (status == 0)
        status = target.volume->ops->check(target.volume, &report);
    if (status == 0)
        write_verdict(&target, &report);
    else
        target_report_unchecked(&target, status);
    if (call->json != NULL)
        json_close(call->json, '}');

    const bool damaged = report_count(&report, SEVERITY_LEAK) > 0;
    report_free(&report);
    image_close(&target.image);
    return status != 0 ? FSCK_TROUBLE : damaged ? FSCK_DAMAGED : FSCK_CLEAN;
}

static int run(struct call *call)
{
    const int count = call->arguments.operand_count;
    int counts[FSCK_TROUBLE + 1] = {0};
    int exit_status = FSCK_CLEAN;
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_open(call->json, "images", '[');
    }
    for (int i = 0; i < count; i++) {
        const int result = check_image(call, call->operands[i]);
        counts[result]++;
        exit_status |= result;
    }
    if (call->json != NULL) {
        json_close(call->json, ']');
        json_close(call->json, '}');
        return exit_status;
    }
    if (count > 1)
        output_format(call->out, "%d images: %d clean, %d damaged, %d not checked\n", count,
                      counts[FSCK_CLEAN], counts[FSCK_DAMAGED], counts[FSCK_TROUBLE]);
    if (exit_status & FSCK_DAMAGED)
        output_text(call->out,
                    "'fslab repair IMAGE' fixes the damage. Add -n to preview the changes.\n");
    return exit_status;
}

const struct verb verb_check = {
    .name = "check",
    .synopsis = "IMAGE...",
    .summary = "List everything that is wrong with images",
    .details = "A finding marked as a note is harmless: the image still counts as clean.\n"
               "For cmput379, check also shows the error code that the simulator's M command\n"
               "would print.\n"
               "With several images, the exit status is the bitwise OR of their statuses.\n",
    .example = "check --edition 2025 submissions/*/disk0",
    .options = REPORTING_OPTIONS,
    .least_operands = 1,
    .most_operands = ANY_NUMBER,
    .convention = LIKE_FSCK,
    .run = run,
};

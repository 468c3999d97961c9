#include "ecs150/grading/checks.h"

#include "ecs150/grading/disks.h"
#include "lib/base/status.h"

/* The points follow the work that each part takes. fs_read and fs_write are half of it. */
const struct topic library_topics[LIBRARY_TOPIC_COUNT] = {
    {"mount", 10},       {"info", 4},  {"create", 8}, {"delete", 8},     {"ls", 4},
    {"descriptors", 16}, {"read", 16}, {"write", 24}, {"full-disk", 10},
};

static const char *const topic_of_function[FUNCTION_COUNT] = {
    [CALL_MOUNT] = "mount",      [CALL_UMOUNT] = "mount",
    [CALL_INFO] = "info",        [CALL_LS] = "ls",
    [CALL_CREATE] = "create",    [CALL_DELETE] = "delete",
    [CALL_OPEN] = "descriptors", [CALL_CLOSE] = "descriptors",
    [CALL_STAT] = "descriptors", [CALL_LSEEK] = "descriptors",
    [CALL_READ] = "read",        [CALL_WRITE] = "write",
};

bool check_is_about(const struct check *check, enum function function)
{
    return check_is_in_topic(check, topic_of_function[function]) ||
           (function == CALL_WRITE && check_is_in_topic(check, "full-disk"));
}

unsigned library_way_count(const struct check *check, const char *variant)
{
    (void)variant;
    return check_script_count(check);
}

static unsigned aspects_of(const struct check *check)
{
    unsigned aspects = check->aspects | ON_RETURNING;
    if (!(aspects & ON_SILENCE))
        aspects |= ON_RESULTS | ON_READS;
    /* Many checks depend on these, so here any success counts as 0, and any failure as -1. */
    if (check->flags & (RUNS_FIRST | BASIC))
        return aspects;
    for (enum function function = 0; function < FUNCTION_COUNT; function++)
        aspects |= check_is_about(check, function) ? subject_bit(function) : 0;
    return aspects;
}

int add_closing_lines(struct scenario *scenario)
{
    const int status = names_take(&scenario->lines, strdup("close all"));
    return status == 0 ? names_take(&scenario->lines, strdup("umount")) : status;
}

static int add_disks(const char *disks, struct choices *choices, struct scenario *scenario)
{
    int status = 0;
    for (size_t disk = 0; status == 0 && disks != NULL; disk++) {
        struct output words = {0};
        const char *end = strchr(disks, '/');
        choices_expand(choices, disks, strcspn(disks, "/"), &words);
        status = disk_from_words(scenario, disk, output_string(&words));
        status = first_failure(output_close(&words), status);
        disks = end != NULL ? end + 1 : NULL;
    }
    return status;
}

static int add_lines(const char *script, struct choices *choices, struct scenario *scenario)
{
    int status = 0;
    while (status == 0 && *script != '\0' && *script != '|') {
        struct output line = {0};
        const size_t length = strcspn(script, ";|");
        choices_expand(choices, script, length, &line);
        status = strcmp(output_string(&line), "end") == 0
                     ? add_closing_lines(scenario)
                     : names_take(&scenario->lines, strdup(output_string(&line)));
        status = first_failure(output_close(&line), status);
        script += length + (script[length] == ';');
    }
    return status;
}

int library_check_scenario(const struct check *check, uint64_t seed, unsigned way,
                           struct scenario *scenario, unsigned *aspects)
{
    struct choices choices = choices_from_seed(seed);
    int status = add_disks(check->disks, &choices, scenario);
    if (status == 0 && !(check->flags & OWN_MOUNT))
        status = names_take(&scenario->lines, strdup("mount disk1"));
    if (status == 0)
        status = add_lines(check_script(check, way), &choices, scenario);
    *aspects = aspects_of(check);
    return status;
}

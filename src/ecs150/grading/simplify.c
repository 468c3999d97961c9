#include "ecs150/grading/simplify.h"

#include "ecs150/format/fields.h"
#include "ecs150/grading/reference.h"
#include "lib/base/status.h"

PRINTF_LIKE(2, 3)
static int add_line(struct scenario *scenario, const char *format, ...)
{
    struct output line = {0};
    va_list arguments;
    va_start(arguments, format);
    output_vformat(&line, format, arguments);
    va_end(arguments);
    const int status = names_take(&scenario->lines, strdup(output_string(&line)));
    return first_failure(output_close(&line), status);
}

/* Adds the lines that mount the reference's disk, and open its descriptors where they are. */
static int restore_state(const struct reference *reference, struct scenario *to)
{
    if (reference->fs.volume == NULL)
        return 0;
    int status = add_line(to, "mount %s", scenario_disk_name(reference->mounted_disk).text);
    for (int i = 0; status == 0 && i < FD_VARIABLES; i++) {
        if (!reference->transcript.variables[i].is_open)
            continue;
        const struct descriptor *descriptor =
            &reference->fs.descriptors[reference->transcript.variables[i].fd];
        status = add_line(to, "open fd%d %s", i, descriptor->name);
        if (status == 0 && descriptor->offset > 0)
            status = add_line(to, "lseek fd%d %u", i, (unsigned)descriptor->offset);
    }
    return status;
}

int run_calls_ahead(const struct scenario *from, size_t count, struct scenario *to)
{
    struct reference reference;
    int status = reference_run(&reference, from, count);
    status = first_failure(status, scenario_copy(&reference.after, to));
    if (status == 0)
        status = restore_state(&reference, to);
    for (size_t i = count; status == 0 && i < from->lines.count; i++)
        status = names_take(&to->lines, strdup(from->lines.items[i]));
    reference_free(&reference);
    return status;
}

/* Deletes the files from number `first` on, but at most `count`. Sets `*found` to their number. */
static int delete_files(struct scenario *scenario, size_t first, size_t count, size_t *found)
{
    struct open_disk fs = {0};
    struct names files = {0};
    int status = disk_open_bytes(scenario->disks[0], scenario->disk_lengths[0], &fs.disk);
    if (status == 0 && ecs150_mount(&fs) == 0) {
        uint64_t cursor = 0;
        for (node_id id; status == 0 && (id = fs.volume->ops->next_child(fs.volume, ROOT_NODE,
                                                                         &cursor)) != NO_NODE;)
            status = names_take(&files, strdup(volume_stat(fs.volume, id).name));
    }
    for (*found = 0; *found < count && first + *found < files.count; ++*found)
        ecs150_delete(&fs, files.items[first + *found]);
    names_free(&files);
    return first_failure(status, ecs150_close_disk(&fs));
}

void drop_starting_files(struct shrinking *shrinking)
{
    for (size_t run = ENTRY_COUNT; run > 0; run /= 4) {
        for (size_t first = 0, found = 1; found > 0 && shrink_may_go_on(shrinking) &&
                                          shrinking->best->scenario.disks[0] != NULL;) {
            struct scenario candidate;
            int status = scenario_copy(&shrinking->best->scenario, &candidate);
            if (status == 0)
                status = delete_files(&candidate, first, run, &found);
            if (status == 0 && found == 0)
                scenario_free(&candidate);
            else if (!shrink_try(shrinking, &candidate, status))
                first += run;
        }
    }
}

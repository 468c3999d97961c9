#include "ecs150/grading/reference.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/status.h"

static int mount(struct reference *reference, const char *name)
{
    struct open_disk *fs = &reference->fs;
    const struct scenario *after = &reference->after;
    const size_t disk = scenario_disk_named(name);
    if (fs->volume != NULL)
        return -1;
    if (disk < SCENARIO_DISKS && after->disks[disk] != NULL) {
        reference->mounted_disk = disk;
        fs->status = disk_open_bytes(after->disks[disk], after->disk_lengths[disk], &fs->disk);
        if (fs->status == 0 && ecs150_mount(fs) == 0)
            return 0;
        reference->status = first_failure(reference->status, fs->status == -ENOMEM ? -ENOMEM : 0);
        ecs150_close_disk(fs);
    }
    reference->was_refused = true;
    return -1;
}

static int dispatch(struct reference *reference, const struct library_call *call, int fd,
                    char *buffer)
{
    struct open_disk *fs = &reference->fs;
    switch (call->function) {
    case CALL_MOUNT:
        return mount(reference, call->name);
    case CALL_UMOUNT:
        return ecs150_can_unmount(fs) && ecs150_close_disk(fs) == 0 ? 0 : -1;
    case CALL_INFO:
        return ecs150_info(fs, reference->printed);
    case CALL_LS:
        return ecs150_ls(fs, reference->printed);
    case CALL_CREATE:
        return ecs150_create(fs, call->name);
    case CALL_DELETE:
        return ecs150_delete(fs, call->name);
    case CALL_OPEN:
        return ecs150_open(fs, call->name);
    case CALL_CLOSE:
        return ecs150_close(fs, fd);
    case CALL_STAT:
        return ecs150_stat(fs, fd);
    case CALL_LSEEK:
        return ecs150_lseek(fs, fd, call->number);
    case CALL_READ:
        return ecs150_read(fs, fd, buffer, call->number);
    default:
        return ecs150_write(fs, fd, buffer, call->number);
    }
}

/* A library chooses its own descriptors. So a number that is not open in ours is surely invalid in
 * every library only if nothing is open, or if nothing was opened since it was closed. */
static bool is_open_point(const struct reference *reference, const struct library_call *call,
                          int fd)
{
    const struct transcript *transcript = &reference->transcript;
    const bool is_any_open = reference->fs.volume != NULL && !ecs150_can_unmount(&reference->fs);
    if (reference->was_refused || (call->function == CALL_MOUNT && reference->fs.volume != NULL))
        return true;
    if (call->fd_kind == FD_NONE || fd < 0)
        return false;
    if (call->fd_kind == FD_NUMBER)
        return is_any_open;
    if (call->function == CALL_OPEN)
        return transcript->variables[call->fd].is_open;
    return !transcript->variables[call->fd].is_open && is_any_open &&
           reference->opens_at_close[call->fd] != reference->opens;
}

static struct step describe_state(const struct open_disk *fs, const struct library_call *call,
                                  int fd)
{
    const bool has_name = call->name[0] != '\0';
    const node_id file = has_name ? ecs150_find_file(fs, call->name) : ecs150_file_of(fs, fd);
    struct usage usage = {0};
    if (fs->volume != NULL)
        fs->volume->ops->usage(fs->volume, &usage);
    return (struct step){.call = *call,
                         .is_mounted = fs->volume != NULL,
                         .has_file = file != NO_NODE,
                         .size = fs->volume != NULL && file != NO_NODE
                                     ? (uint32_t)volume_stat(fs->volume, file).size
                                     : 0,
                         .offset = file != NO_NODE && !has_name ? fs->descriptors[fd].offset : 0,
                         .free_blocks = usage.free_blocks};
}

static int make_call(void *context, const struct library_call *call, int fd, char *buffer)
{
    struct reference *reference = context;
    struct step step = describe_state(&reference->fs, call, fd);
    reference->is_unfair |= is_open_point(reference, call, fd);
    step.result = dispatch(reference, call, fd, buffer);
    reference->opens += call->function == CALL_OPEN && step.result >= 0;
    if (call->function == CALL_CLOSE && call->fd_kind != FD_NUMBER && step.result == 0)
        reference->opens_at_close[call->fd] = reference->opens;
    if (reference->fs.status == -ENOMEM || ARRAY_PUSH(&reference->steps, step) != 0)
        reference->status = -ENOMEM;
    return step.result;
}

static size_t take_printed(void *context, char bytes[MOST_PRINTED_BYTES])
{
    struct reference *reference = context;
    /* After a rewind, libraries disagree about `printed_length`. */
    const long position = ftell(reference->printed);
    if (position < 0 || fflush(reference->printed) != 0 || ferror(reference->printed)) {
        reference->status = -ENOMEM;
        return 0;
    }
    const size_t length = (size_t)min_u64((uint64_t)position, MOST_PRINTED_BYTES);
    if (length > 0)
        memcpy(bytes, reference->printed_text, length);
    rewind(reference->printed);
    return length;
}

int reference_run_line(struct reference *reference, const char *line)
{
    struct library_call call;
    if (!call_parse(line, &call))
        return -EINVAL;
    return transcript_run(&reference->transcript, &call) ? reference->status : -ENOMEM;
}

int reference_run(struct reference *reference, const struct scenario *scenario, size_t count)
{
    *reference = (struct reference){
        .transcript = {.make_call = make_call, .take_printed = take_printed, .context = reference}};
    reference->transcript.out = open_memstream(&reference->text, &reference->text_length);
    reference->printed = open_memstream(&reference->printed_text, &reference->printed_length);
    int status = reference->transcript.out != NULL && reference->printed != NULL
                     ? scenario_copy(scenario, &reference->after)
                     : -ENOMEM;
    names_free(&reference->after.lines);
    for (size_t i = 0; status == 0 && i < count; i++)
        status = reference_run_line(reference, scenario->lines.items[i]);
    return status;
}

bool reference_shows_disks(const struct reference *reference)
{
    return reference->fs.volume == NULL && !reference->was_refused;
}

void reference_free(struct reference *reference)
{
    ecs150_close_disk(&reference->fs);
    if (reference->transcript.out != NULL)
        fclose(reference->transcript.out);
    if (reference->printed != NULL)
        fclose(reference->printed);
    free(reference->text);
    free(reference->printed_text);
    free(reference->steps.items);
    scenario_free(&reference->after);
}

int calls_are_fair(const struct scenario *scenario, bool *fair)
{
    struct reference reference;
    const int status = reference_run(&reference, scenario, scenario->lines.count);
    *fair = !reference.is_unfair;
    reference_free(&reference);
    return status;
}

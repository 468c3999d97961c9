#include "cmput379/playground/exports.h"

#include "cmput379/format/check.h"
#include "cmput379/format/cmput379.h"
#include "cmput379/replay/recording.h"
#include "cmput379/simulator/interpreter.h"
#include "lib/inspect/findings.h"

static struct output answer;
static struct memory_session memory;

static struct output *new_answer(void)
{
    answer.length = 0;
    answer.status = 0;
    return &answer;
}

const char *playground_answer(void)
{
    return output_string(&answer);
}

size_t playground_answer_length(void)
{
    return answer.length;
}

int playground_editions(void)
{
    new_answer();
    for (size_t i = 0; i < EDITION_COUNT; i++)
        output_format(&answer, "%s%s", i > 0 ? " " : "", editions[i].year);
    return answer.status;
}

static int answer_with_disk(struct disk *disk)
{
    const size_t size = (size_t)disk_size(disk);
    if (!output_make_room(new_answer(), size))
        return -ENOMEM;
    answer.length = size;
    return disk_read(disk, 0, answer.bytes, size);
}

int playground_empty_disk(void)
{
    struct disk *disk = NULL;
    int status = disk_open_memory(NULL, IMAGE_BYTES, &disk);
    if (status == 0)
        status = cmput379_format.make(disk, 0);
    if (status == 0)
        status = answer_with_disk(disk);
    return first_failure(status, disk_close(disk));
}

int playground_check(const char *year, const uint8_t *bytes, size_t size)
{
    const struct edition *edition = edition_find(year);
    struct disk *disk = NULL;
    struct volume *volume = NULL;
    struct report report = {0};
    int status = edition != NULL ? disk_open_memory(bytes, size, &disk) : -EINVAL;
    if (status == 0)
        status = cmput379_format.open(disk, &volume);
    if (status == 0)
        status = volume->ops->check(volume, &report);
    findings_write_text(&report, new_answer());
    if (status == 0 && edition_mount_code(edition, &report) != 0)
        output_format(&answer, "M refuses this disk, with error code %u.\n",
                      (unsigned)edition_mount_code(edition, &report));
    report_free(&report);
    volume_close(volume);
    return first_failure(first_failure(status, disk_close(disk)), answer.status);
}

int playground_start(const char *year)
{
    const struct edition *edition = edition_find(year);
    if (memory.session.edition != NULL)
        memory_session_end(&memory);
    memory_session_start(&memory, edition, NULL);
    return edition != NULL ? 0 : -EINVAL;
}

int playground_add_disk(const char *name, const uint8_t *bytes, size_t size)
{
    return memory_session_add_disk(&memory, name, bytes, size);
}

int playground_record(const char *name, const char *script, size_t length)
{
    struct text_source text = {script, length};
    return recording_write(&memory, name, source_of_text(&text), new_answer());
}

int playground_run(const char *name, const char *script, size_t length)
{
    struct text_source text = {script, length};
    return script_run(&memory.session, name, source_of_text(&text), NULL);
}

int playground_stream(unsigned number)
{
    struct output *stream = number == 0 ? &memory.out : &memory.err;
    output_bytes(new_answer(), output_string(stream), stream->length);
    return first_failure(stream->status, answer.status);
}

int playground_disk(size_t index)
{
    return index < memory.disks.count ? answer_with_disk(memory.disks.items[index].disk) : -EINVAL;
}

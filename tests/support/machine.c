#include "support/machine.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "support/test.h"

struct machine_device {
    struct device device;
    struct machine *machine;
    struct machine_file *file;
};

enum fate { GOES_WELL, IS_CUT_SHORT, FAILS };

static enum fate step(struct machine *machine, bool changes_something)
{
    if (machine->struck)
        return machine->mishap == MISHAP_STOP ? FAILS : GOES_WELL;
    if (machine->mishap == MISHAP_NONE || (machine->mishap == MISHAP_STOP && !changes_something) ||
        machine->steps_left-- > 0)
        return GOES_WELL;
    machine->struck = true;
    return IS_CUT_SHORT;
}

static int pretend_read(struct device *device, uint64_t offset, void *bytes, size_t length)
{
    struct machine_device *pretend = (struct machine_device *)device;
    if (step(pretend->machine, false) != GOES_WELL)
        return -EIO;
    return device_read(pretend->file->seen, offset, bytes, length);
}

/* Where a write is torn. No machine tears one aligned word. */
static size_t random_cut(struct random *random, uint64_t offset, size_t length)
{
    const size_t cut = random_below(random, (uint32_t)length);
    return length == WORD_BYTES && offset % WORD_BYTES == 0 ? 0 : cut;
}

static int pretend_write(struct device *device, uint64_t offset, const void *bytes, size_t length)
{
    struct machine_device *pretend = (struct machine_device *)device;
    const enum fate fate = step(pretend->machine, true);
    if (fate != GOES_WELL)
        length = fate == FAILS ? 0 : random_cut(&pretend->machine->random, offset, length);
    if (length > 0) {
        const struct unsynced write = {offset, length, malloc(length)};
        EXPECT(write.bytes != NULL);
        memcpy(write.bytes, bytes, length);
        EXPECT_OK(ARRAY_PUSH(&pretend->file->unsynced, write));
        EXPECT_OK(device_write(pretend->file->seen, offset, bytes, length));
    }
    return fate == GOES_WELL ? 0 : -EIO;
}

static int pretend_resize(struct device *device, uint64_t size)
{
    struct machine_device *pretend = (struct machine_device *)device;
    if (step(pretend->machine, true) != GOES_WELL)
        return -EIO;
    EXPECT_OK(ARRAY_PUSH(&pretend->file->unsynced, (struct unsynced){.offset = size}));
    return device_resize(pretend->file->seen, size);
}

/* Lands part of a write on the medium, and forgets the write. */
static void land(struct machine_file *file, struct unsynced write, size_t from, size_t to)
{
    if (write.bytes == NULL)
        EXPECT_OK(device_resize(file->safe, write.offset));
    else
        EXPECT_OK(device_write(file->safe, write.offset + from, write.bytes + from, to - from));
    free(write.bytes);
}

static int pretend_sync(struct device *device)
{
    struct machine_device *pretend = (struct machine_device *)device;
    struct machine_file *file = pretend->file;
    if (step(pretend->machine, true) != GOES_WELL)
        return -EIO;
    for (size_t i = 0; i < file->unsynced.count; i++)
        land(file, file->unsynced.items[i], 0, file->unsynced.items[i].length);
    file->unsynced.count = 0;
    return 0;
}

static int pretend_close(struct device *device)
{
    free(device);
    return 0;
}

static struct device *open_device(struct machine *machine, struct machine_file *file)
{
    static const struct device_ops ops = {.read = pretend_read,
                                          .write = pretend_write,
                                          .resize = pretend_resize,
                                          .sync = pretend_sync,
                                          .close = pretend_close};
    struct machine_device *pretend = malloc(sizeof *pretend);
    EXPECT(pretend != NULL);
    *pretend = (struct machine_device){{.ops = &ops, .size = file->seen->size}, machine, file};
    return &pretend->device;
}

static void start_file(struct machine_file *file, const void *bytes, size_t size)
{
    EXPECT_OK(memory_device_open(0, &file->seen));
    EXPECT_OK(memory_device_open(0, &file->safe));
    EXPECT_OK(device_write(file->seen, 0, bytes, size));
    EXPECT_OK(device_write(file->safe, 0, bytes, size));
}

static void end_file(struct machine_file *file)
{
    for (size_t i = 0; i < file->unsynced.count; i++)
        free(file->unsynced.items[i].bytes);
    free(file->unsynced.items);
    device_close(file->seen);
    device_close(file->safe);
}

void machine_start(struct machine *machine, const void *image, size_t size)
{
    *machine = (struct machine){0};
    start_file(&machine->image, image, size);
    start_file(&machine->journal, "", 0);
}

void machine_end(struct machine *machine)
{
    end_file(&machine->image);
    end_file(&machine->journal);
}

void machine_plan(struct machine *machine, enum mishap mishap, unsigned steps)
{
    machine->mishap = mishap;
    machine->steps_left = steps;
    machine->struck = false;
    machine->random.state += steps;
}

int machine_open(struct machine *machine, struct disk_options options, struct disk **disk)
{
    return disk_attach(open_device(machine, &machine->image),
                       open_device(machine, &machine->journal), options, disk);
}

static void cut_power_to(struct machine_file *file, struct random *random)
{
    /* Some cuts keep nearly everything, which is what brings a commit close to complete. */
    static const uint32_t chances[] = {0, 3, 30, 70};
    const uint32_t loss = chances[random_below(random, COUNT_OF(chances))];
    while (file->unsynced.count > 0) {
        struct unsynced *items = file->unsynced.items;
        const size_t pick =
            random_percent(random, loss) ? random_below(random, (uint32_t)file->unsynced.count) : 0;
        const struct unsynced write = items[pick];
        memmove(items + pick, items + pick + 1, (--file->unsynced.count - pick) * sizeof write);
        const size_t cut = random_cut(random, write.offset, write.length);
        if (!random_percent(random, loss))
            land(file, write, 0, write.length);
        else if (random_percent(random, 50))
            free(write.bytes);
        else if (random_percent(random, 50))
            land(file, write, 0, cut);
        else
            land(file, write, cut, write.length);
    }
    EXPECT_OK(device_resize(file->seen, 0));
    EXPECT_OK(device_write(file->seen, 0, file->safe->window, (size_t)file->safe->size));
}

void machine_cut_power(struct machine *machine)
{
    cut_power_to(&machine->image, &machine->random);
    cut_power_to(&machine->journal, &machine->random);
}

uint64_t disk_digest(struct disk *disk)
{
    struct random digest = {disk_size(disk)};
    for (uint64_t offset = 0; offset < disk_size(disk); offset += 4096) {
        uint8_t bytes[4096];
        EXPECT_OK(disk_read(disk, offset, bytes, sizeof bytes));
        if (all_zero(bytes, sizeof bytes))
            continue;
        for (size_t at = 0; at < sizeof bytes; at += sizeof(uint64_t))
            digest.state = random_next(&digest) ^ (get_le64(bytes + at) + offset);
    }
    return digest.state;
}

#include "support/mishaps.h"

#include <stdlib.h>

#include "support/machine.h"
#include "support/test.h"

struct trial {
    const struct operation *operation;
    const uint8_t *image;
    size_t size;
    uint64_t before, after;
};

struct kind {
    const char *name;
    enum mishap mishap;
    bool cuts_power;
};

static uint64_t state_for(struct machine *machine, const struct trial *trial,
                          enum disk_access access)
{
    struct disk *disk;
    machine_plan(machine, MISHAP_NONE, 0);
    EXPECT_OK(machine_open(machine, (struct disk_options){.access = access}, &disk));
    const uint64_t state = trial->operation->digest(disk, trial->operation->context);
    EXPECT_OK(disk_close(disk));
    return state;
}

static bool attempt(struct machine *machine, const struct trial *trial, bool sync)
{
    struct disk *disk;
    if (machine_open(machine, (struct disk_options){.access = DISK_WRITE, .sync = sync}, &disk) !=
        0)
        return false;
    const bool succeeded = trial->operation->run(disk, trial->operation->context);
    disk_close(disk);
    return succeeded;
}

static void strike_recovery(struct machine *machine, const struct kind *kind)
{
    struct disk *disk;
    machine_plan(machine, kind->mishap, random_below(&machine->random, 8));
    if (machine_open(machine, (struct disk_options){.access = DISK_WRITE, .sync = kind->cuts_power},
                     &disk) == 0)
        disk_close(disk);
    if (kind->cuts_power)
        machine_cut_power(machine);
}

/* Returns false once the operation ends before the mishap is due. */
static bool strike(const struct trial *trial, const struct kind *kind, unsigned step)
{
    test_context("%s: %s at step %u", trial->operation->name, kind->name, step);
    struct machine machine;
    machine_start(&machine, trial->image, trial->size);
    machine_plan(&machine, kind->mishap, step);
    const bool succeeded = attempt(&machine, trial, kind->cuts_power);
    const bool struck = machine.struck;
    EXPECT(succeeded != struck);
    if (kind->cuts_power)
        machine_cut_power(&machine);
    if (step % 2 == 1)
        strike_recovery(&machine, kind);

    const size_t writes = machine.image.unsynced.count + machine.journal.unsynced.count;
    const uint64_t state = state_for(&machine, trial, DISK_READ);
    EXPECT_EQ(machine.image.unsynced.count + machine.journal.unsynced.count, writes);
    EXPECT(state == trial->after || (state == trial->before && !succeeded));
    EXPECT(state == trial->before || succeeded || kind->mishap != MISHAP_ERROR);
    EXPECT(state_for(&machine, trial, DISK_WRITE) == state);
    machine_end(&machine);
    return struck;
}

unsigned expect_atomic(struct disk *start, const struct operation *operation)
{
    static const struct kind kinds[] = {
        {"an I/O error", MISHAP_ERROR, false},
        {"a kill", MISHAP_STOP, false},
        {"a power cut", MISHAP_STOP, true},
    };
    const size_t size = (size_t)disk_size(start);
    uint8_t *image = malloc(size);
    EXPECT(image != NULL);
    EXPECT_OK(disk_read(start, 0, image, size));
    struct trial trial = {operation, image, size, operation->digest(start, operation->context), 0};

    struct machine machine;
    test_context("%s, undisturbed", operation->name);
    machine_start(&machine, image, size);
    EXPECT(attempt(&machine, &trial, false));
    trial.after = state_for(&machine, &trial, DISK_READ);
    machine_end(&machine);
    EXPECT(trial.after != trial.before);

    const unsigned stride = test_stride();
    unsigned states = 0;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        for (unsigned step = 0; strike(&trial, &kinds[i], step); step += stride)
            states++;
    }
    free(image);
    return states;
}

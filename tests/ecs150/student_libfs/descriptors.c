/* fs_open, fs_close, fs_stat and fs_lseek. */
#include "student.h"

#include <string.h>

/* Open: descriptors run from 100 to 131, and the highest free one is given out first. The one
 * slot beyond them is for the fault that allows 33. */
enum { FIRST_FD = 100, SLOTS = FS_OPEN_MAX_COUNT + 1 };

static struct descriptor slots[SLOTS];

static int usable_slots(void)
{
    return FS_OPEN_MAX_COUNT + bug("open-33-descriptors") - bug("open-31-descriptors");
}

struct descriptor *find_descriptor(int fd, bool even_closed)
{
    crash_if(fd < 0 && bug("negative-descriptor-crashes"));
    if (!volume.mounted || fd < FIRST_FD || fd >= FIRST_FD + usable_slots())
        return NULL;
    struct descriptor *descriptor = &slots[fd - FIRST_FD];
    return descriptor->open || even_closed ? descriptor : NULL;
}

int count_descriptors(const struct entry *file)
{
    int count = 0;
    for (int i = 0; i < SLOTS; i++)
        count += slots[i].open && (file == NULL || file == &volume.root[slots[i].file]);
    return count;
}

void close_descriptors(void)
{
    memset(slots, 0, sizeof slots);
}

size_t size_seen_by(const struct descriptor *descriptor)
{
    return bug("size-cached-per-descriptor") ? descriptor->cached_size
                                             : volume.root[descriptor->file].size;
}

void set_offset(struct descriptor *descriptor, size_t offset)
{
    descriptor->offset = bug("offset-16-bits") ? (uint16_t)offset : offset;
    if (!bug("offsets-shared"))
        return;
    for (int i = 0; i < SLOTS; i++) {
        if (slots[i].file == descriptor->file)
            slots[i].offset = descriptor->offset;
    }
}

static int choose_slot(int file)
{
    for (int i = 0; i < SLOTS && bug("open-repeats-descriptor"); i++) {
        if (slots[i].open && slots[i].file == file)
            return i;
    }
    int slot = usable_slots() - 1;
    while (slot >= 0 && slots[slot].open)
        slot--;
    return slot;
}

int fs_open(const char *filename)
{
    int result;
    if (is_stub("open", &result))
        return result;
    crash_if(filename == NULL);
    if (!volume.mounted && !bug("open-needs-no-mount"))
        return refuse("not mounted");
    if (bug("open-creates-missing-file") && find_file(filename) == NULL)
        fs_create(filename);
    const struct entry *entry = find_file(filename);
    if (entry == NULL)
        return refuse("no such file");
    const int file = (int)(entry - volume.root), slot = choose_slot(file);
    if (slot < 0)
        return refuse("too many open files");
    struct descriptor *descriptor = &slots[slot];
    descriptor->open = true;
    descriptor->file = file;
    descriptor->cached_size = entry->size;
    if (!bug("open-keeps-old-offset"))
        set_offset(descriptor, 0);
    return FIRST_FD + slot;
}

int fs_close(int fd)
{
    int result;
    if (is_stub("close", &result))
        return result;
    struct descriptor *descriptor = find_descriptor(fd, bug("close-allows-closed"));
    if (descriptor == NULL)
        return refuse("bad descriptor");
    descriptor->open = false;
    return 0;
}

int fs_stat(int fd)
{
    int result;
    if (is_stub("stat", &result))
        return result;
    const struct descriptor *descriptor = find_descriptor(fd, bug("stat-allows-closed"));
    return descriptor != NULL ? (int)size_seen_by(descriptor) : refuse("bad descriptor");
}

int fs_lseek(int fd, size_t offset)
{
    int result;
    if (is_stub("lseek", &result))
        return result;
    struct descriptor *descriptor = find_descriptor(fd, bug("lseek-allows-closed"));
    if (descriptor == NULL)
        return refuse("bad descriptor");
    const size_t size = size_seen_by(descriptor);
    if ((offset > size && !bug("lseek-allows-past-end")) ||
        (offset == size && bug("lseek-refuses-end")))
        return refuse("the offset is outside the file");
    set_offset(descriptor, offset);
    return bug("lseek-returns-offset") ? (int)offset : 0;
}

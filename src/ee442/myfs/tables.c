/* The verbs of myfs that show or sort the file list, or show the FAT. */
#include <inttypes.h>

#include "ee442/format/ee442.h"
#include "ee442/myfs/myfs.h"
#include "lib/fat/directory.h"
#include "lib/fat/nodes.h"

int myfs_list(struct job *job)
{
    struct volume *volume = job->volume;
    uint64_t cursor = 0;
    output_text(&job->listing, "file name\tfile size\n");
    for (node_id id; (id = volume->ops->next_child(volume, ROOT_NODE, &cursor)) != NO_NODE;) {
        const struct node file = volume_stat(volume, id);
        if (file.name[0] != '.')
            output_format(&job->listing, "%s\t%" PRIu64 "\n", file.name, file.size);
    }
    return job->listing.status;
}

/* An insertion sort, so files of the same size keep their order. */
static int sort(struct job *job, bool descending)
{
    struct fat *fs = as_fat(job->volume);
    node_id order[EE442_ITEM_COUNT];
    size_t count = 0;
    uint64_t cursor = 0;
    for (node_id id;
         (id = job->volume->ops->next_child(job->volume, ROOT_NODE, &cursor)) != NO_NODE;) {
        const uint32_t size = fat_node(fs, id)->size;
        size_t at = count++;
        for (; at > 0; at--) {
            const uint32_t before = fat_node(fs, order[at - 1])->size;
            if (descending ? before >= size : before <= size)
                break;
            order[at] = order[at - 1];
        }
        order[at] = id;
    }
    const int status = directory_reorder(fs, order, count);
    return status == 0 ? myfs_list(job) : status;
}

int myfs_sort_ascending(struct job *job)
{
    return sort(job, false);
}

int myfs_sort_descending(struct job *job)
{
    return sort(job, true);
}

int myfs_print_file_list(struct job *job)
{
    const struct fat *fs = as_fat(job->volume);
    struct output text = {0};
    output_text(&text, "Item\tFile name\tFirst block\tFile size (Bytes)\n");
    for (unsigned item = 0; item < EE442_ITEM_COUNT; item++) {
        const node_id id = node_in_slot(fs, ROOT_NODE, item);
        if (id == NO_NODE)
            output_format(&text, "%03u\tNULL\t0\t0\n", item);
        else
            output_format(&text, "%03u\t\"%s\"\t%" PRIu32 "\t%" PRIu32 "\n", item,
                          fat_node(fs, id)->name, fat_node(fs, id)->first, fat_node(fs, id)->size);
    }
    return myfs_save(job, &text, "filelist.txt");
}

int myfs_print_fat(struct job *job)
{
    enum { COLUMNS = 4 };
    uint8_t table[EE442_BLOCK_COUNT][EE442_LINK_BYTES];
    const int status = disk_read(job->volume->disk, 0, table, sizeof table);
    if (status != 0)
        return status;
    struct output text = {0};
    for (unsigned column = 1; column <= COLUMNS; column++)
        output_format(&text, "Entry\tValue%c", column < COLUMNS ? '\t' : '\n');
    for (unsigned entry = 0; entry < EE442_BLOCK_COUNT; entry++)
        output_format(&text, "%04u\t0 x %02X %02X %02X %02X%c", entry, table[entry][0],
                      table[entry][1], table[entry][2], table[entry][3],
                      (entry + 1) % COLUMNS != 0 ? '\t' : '\n');
    return myfs_save(job, &text, "fat.txt");
}

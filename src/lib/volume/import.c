/* Copies from the host into a volume. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/bytes.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/volume/edit.h"
#include "lib/volume/transfer.h"

struct import_job {
    struct volume *volume;
    struct host_tree *tree;
    const struct transfer_watcher *watcher;
    node_id top_directory;
    const char *top_name;
    uint8_t *chunk;
    uint64_t done;
};

/* Looks for an existing entry with the same name. A file is removed, and a directory is reused. */
static int remove_replaced_file(struct import_job *job, struct host_entry *entry, node_id directory,
                                const char *name)
{
    struct volume *volume = job->volume;
    entry->id = directory != NO_NODE ? volume->ops->lookup(volume, directory, name) : NO_NODE;
    if (entry->id == NO_NODE)
        return 0;
    if (volume_stat(volume, entry->id).is_directory != entry->is_directory)
        return entry->is_directory ? -ENOTDIR : -EISDIR;
    if (entry->is_directory)
        return 0;
    const node_id old = entry->id;
    entry->id = NO_NODE;
    return volume_remove(volume, old);
}

static int make_entry(struct import_job *job, struct host_entry *entry, node_id directory,
                      const char *name)
{
    if (entry->id != NO_NODE)
        return 0;
    return entry->is_directory
               ? volume_create_directory(job->volume, directory, name, &entry->id)
               : volume_create_file(job->volume, directory, name, entry->size, &entry->id);
}

static int for_each_entry(struct import_job *job,
                          int (*action)(struct import_job *, struct host_entry *, node_id,
                                        const char *))
{
    struct host_entry *entries = job->tree->entries.items;
    int status = 0;
    if (job->top_name == NULL) {
        entries[0].id = job->top_directory;
    } else {
        status = action(job, entries, job->top_directory, job->top_name);
        const bool is_about_name = status == -ERR_LONG_NAME || status == -ERR_BAD_NAME;
        const bool is_renamed = strcmp(job->top_name, entries[0].name) != 0;
        transfer_report_failure(
            job->watcher, is_about_name && is_renamed ? job->top_name : entries[0].path, status);
    }
    for (size_t i = 1; status == 0 && i < job->tree->entries.count; i++)
        status = transfer_report_failure(
            job->watcher, entries[i].path,
            action(job, &entries[i], entries[entries[i].parent].id, entries[i].name));
    return status;
}

/* Asks for one byte more than is left, to detect in the same read whether the file has grown. */
static int copy_chunk(struct import_job *job, const struct host_entry *entry, int fd,
                      uint64_t offset, size_t *got, bool *at_end)
{
    const uint64_t left = entry->size - offset;
    const size_t asked = (size_t)min_u64(left + 1, TRANSFER_CHUNK_BYTES);
    int status = read_some(fd, job->chunk, asked, got);
    if (status == 0 && (*got > left || (*got == 0 && left > 0)))
        status = -ERR_CHANGED;
    if (transfer_report_failure(job->watcher, entry->path, status) != 0)
        return status;
    *at_end = *got == left && *got < asked;
    return transfer_report_failure(
        job->watcher, job->watcher->image_path,
        job->volume->ops->write(job->volume, entry->id, offset, job->chunk, *got));
}

static int copy_content(struct import_job *job, const struct host_entry *entry, int fd)
{
    bool at_end = false;
    for (uint64_t offset = 0; !at_end;) {
        size_t got = transfer_directly(job->volume, entry->id, offset, entry->size, fd, true);
        const int status = got > 0 ? 0 : copy_chunk(job, entry, fd, offset, &got, &at_end);
        if (status != 0)
            return status;
        offset += got;
        job->done += got;
        job->watcher->progressed(job->watcher->context, job->done, job->tree->bytes);
    }
    return 0;
}

static int copy_files(struct import_job *job)
{
    int status = 0;
    for (size_t i = 0; status == 0 && i < job->tree->entries.count; i++) {
        const struct host_entry *entry = &job->tree->entries.items[i];
        if (entry->is_directory)
            continue;
        const int fd = open(entry->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
        if (fd < 0)
            return transfer_report_failure(job->watcher, entry->path, status_from_errno());
        status = copy_content(job, entry, fd);
        close(fd);
    }
    return status;
}

int import_tree(struct volume *volume, struct host_tree *tree, node_id directory, const char *name,
                const struct transfer_watcher *watcher)
{
    struct import_job job = {volume, tree, watcher, directory, name, malloc(TRANSFER_CHUNK_BYTES),
                             0};
    int status =
        transfer_report_failure(watcher, watcher->image_path, job.chunk != NULL ? 0 : -ENOMEM);
    /* All replaced files are removed first, so that any new file can use their space. */
    if (status == 0)
        status = for_each_entry(&job, remove_replaced_file);
    if (status == 0)
        status = for_each_entry(&job, make_entry);
    if (status == 0)
        status = copy_files(&job);
    free(job.chunk);
    return status;
}

/* Copies from a volume to the host. Below the path that the user gave, every name is opened
 * relative to its folder, and no symbolic link is followed. So a name in an image cannot cause a
 * write outside that path. */
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/base/bytes.h"
#include "lib/base/io.h"
#include "lib/base/status.h"
#include "lib/volume/alias.h"
#include "lib/volume/damaged_nodes.h"
#include "lib/volume/image_files.h"
#include "lib/volume/path.h"
#include "lib/volume/transfer.h"
#include "lib/volume/walk.h"

struct export_job {
    struct volume *volume;
    const struct transfer_watcher *watcher;
    struct image_files image;
    struct damaged_nodes damaged;
    uint8_t *chunk;
    uint64_t done, total;
    int folder;              /* where the next entry goes */
    struct output host_path; /* the current host path, for messages */
};

static int report_damage(const struct export_job *job, node_id id, enum copy_damage kind)
{
    job->watcher->found_damage(job->watcher->context, node_path(job->volume, id).text, kind);
    return -ERR_DAMAGED;
}

static int copy_content(struct export_job *job, node_id id, int fd, const char *fd_name)
{
    struct volume *volume = job->volume;
    const struct node node = volume_stat(volume, id);
    for (uint64_t offset = 0; offset < node.readable;) {
        size_t length = transfer_directly(volume, id, offset, node.readable, fd, false);
        if (length == 0) {
            length = (size_t)min_u64(node.readable - offset, TRANSFER_CHUNK_BYTES);
            int status =
                transfer_report_failure(job->watcher, job->watcher->image_path,
                                        volume->ops->read(volume, id, offset, job->chunk, length));
            if (status == 0)
                status = transfer_report_failure(job->watcher, fd_name,
                                                 write_all(fd, job->chunk, length));
            if (status != 0)
                return status;
        }
        offset += length;
        job->done += length;
        job->watcher->progressed(job->watcher->context, job->done, job->total);
    }
    if (node.readable < node.size)
        return report_damage(job, id, CONTENT_TRUNCATED);
    return damaged_nodes_include(&job->damaged, id) ? report_damage(job, id, CONTENT_MAY_BE_WRONG)
                                                    : 0;
}

static int save_file(struct export_job *job, node_id id, const char *name, int link_flag)
{
    const char *host_path = output_string(&job->host_path);
    const int fd = openat(job->folder, name, O_WRONLY | O_CREAT | O_CLOEXEC | link_flag, 0666);
    if (fd < 0)
        return transfer_report_failure(job->watcher, host_path, status_from_errno());
    struct stat info;
    int status = fstat(fd, &info) == 0 ? 0 : status_from_errno();
    if (status == 0 && image_files_include(&job->image, &info))
        status = -ERR_IS_THE_IMAGE;
    if (status == 0 && S_ISREG(info.st_mode) && info.st_size > 0 && ftruncate(fd, 0) != 0)
        status = status_from_errno();
    if (transfer_report_failure(job->watcher, host_path, status) == 0)
        status = copy_content(job, id, fd, host_path);
    if (close(fd) != 0 && status == 0)
        status = transfer_report_failure(job->watcher, host_path, status_from_errno());
    return status;
}

static int change_folder(struct export_job *job, const char *name, int link_flag)
{
    const int fd = openat(job->folder, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC | link_flag);
    if (fd < 0)
        return transfer_report_failure(job->watcher, output_string(&job->host_path),
                                       status_from_errno());
    if (job->folder != AT_FDCWD)
        close(job->folder);
    job->folder = fd;
    return 0;
}

static int enter_folder(struct export_job *job, const char *name, int link_flag)
{
    if (mkdirat(job->folder, name, 0777) != 0 && errno != EEXIST)
        return transfer_report_failure(job->watcher, output_string(&job->host_path),
                                       status_from_errno());
    return change_folder(job, name, link_flag);
}

static void drop_last_name(struct output *path)
{
    while (path->length > 0 && path->bytes[--path->length] != '/')
        continue;
}

static int export_node(struct export_job *job, const struct walk *walk)
{
    if (walk->leaving) {
        drop_last_name(&job->host_path);
        return change_folder(job, "..", 0);
    }
    const struct alias alias = alias_of(job->volume, walk->id);
    const char *name = alias.text;
    if (alias.is_changed)
        job->watcher->renamed(job->watcher->context, node_path(job->volume, walk->id).text, name);
    output_format(&job->host_path, "/%s", name);
    if (walk->node.is_directory)
        return enter_folder(job, name, O_NOFOLLOW);
    const int status = save_file(job, walk->id, name, O_NOFOLLOW | O_NONBLOCK);
    drop_last_name(&job->host_path);
    return status;
}

/* Copies the contents of `top` into the current folder. With `with_top`, copies `top` itself. */
static int copy_tree(struct export_job *job, node_id top, bool with_top)
{
    struct walk walk;
    int damage = 0;
    int status = 0;
    walk_start(&walk, job->volume, top);
    while (status == 0 && walk_next(&walk)) {
        if (walk.id != top || (with_top && !walk.leaving))
            status = export_node(job, &walk);
        if (status == -ERR_DAMAGED) {
            damage = status;
            status = 0;
        }
        if (walk.leaving &&
            (damaged_nodes_include(&job->damaged, walk.id) ||
             (walk.id == top && damaged_nodes_may_hide_entries(&job->damaged, top))))
            damage = report_damage(job, walk.id, ENTRIES_MAY_BE_MISSING);
    }
    status = first_failure(
        status, transfer_report_failure(job->watcher, job->watcher->image_path, walk_end(&walk)));
    return first_failure(status, damage);
}

static int start_export(struct export_job *job, struct volume *volume, node_id top,
                        const struct transfer_watcher *watcher)
{
    *job = (struct export_job){.volume = volume, .watcher = watcher, .folder = AT_FDCWD};
    int status = image_files_find(watcher->image_path, &job->image);
    if (status == 0)
        status = volume->format->find_damaged_nodes(volume, &job->damaged);
    struct walk walk;
    walk_start(&walk, volume, top);
    while (walk_next(&walk))
        job->total += walk.node.is_directory ? 0 : walk.node.readable;
    job->chunk = malloc(TRANSFER_CHUNK_BYTES);
    status =
        first_failure(status, first_failure(walk_end(&walk), job->chunk != NULL ? 0 : -ENOMEM));
    return transfer_report_failure(job->watcher, watcher->image_path, status);
}

static void end_export(struct export_job *job)
{
    if (job->folder != AT_FDCWD)
        close(job->folder);
    output_close(&job->host_path);
    damaged_nodes_free(&job->damaged);
    free(job->chunk);
}

int export_tree(struct volume *volume, node_id id, const char *host_path,
                const struct transfer_watcher *watcher)
{
    struct export_job job;
    struct stat target;
    const bool into_folder = stat(host_path, &target) == 0 && S_ISDIR(target.st_mode);
    int status = start_export(&job, volume, id, watcher);
    output_text(&job.host_path, host_path);
    if (status == 0 && !into_folder && !volume_stat(volume, id).is_directory) {
        status = save_file(&job, id, host_path, 0);
    } else if (status == 0) {
        status = enter_folder(&job, host_path, 0);
        if (status == 0)
            status = copy_tree(&job, id, into_folder && id != ROOT_NODE);
    }
    end_export(&job);
    return status;
}

int export_content(struct volume *volume, node_id id, int fd, const char *fd_name,
                   const struct transfer_watcher *watcher)
{
    struct export_job job;
    struct stat info;
    int status = start_export(&job, volume, id, watcher);
    if (status == 0 && fstat(fd, &info) == 0 && image_files_include(&job.image, &info))
        status = transfer_report_failure(watcher, fd_name, -ERR_IS_THE_IMAGE);
    if (status == 0)
        status = copy_content(&job, id, fd, fd_name);
    end_export(&job);
    return status;
}

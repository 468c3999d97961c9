/* The verbs of myfs that act on one file. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "ee442/format/ee442.h"
#include "ee442/myfs/myfs.h"
#include "lib/base/status.h"
#include "lib/cli/save.h"
#include "lib/fat/directory.h"
#include "lib/volume/edit.h"

static int fail_with(struct job *job, const char *message)
{
    job->message = message;
    return -EINVAL;
}

static node_id look_up(const struct job *job, const char *name)
{
    return job->volume->ops->lookup(job->volume, ROOT_NODE, name);
}

static int find(struct job *job, const char *name, node_id *id)
{
    *id = look_up(job, name);
    return *id != NO_NODE ? 0 : fail_with(job, "file not found");
}

static int check_new_name(struct job *job, const char *name)
{
    if (name[0] == '\0' || strlen(name) > ee442_format.longest_name ||
        !as_fat(job->volume)->dialect->allows_name(name))
        return fail_with(job, "invalid file name");
    return look_up(job, name) == NO_NODE ? 0 : fail_with(job, "file already exists");
}

static int check_new_file(struct job *job, const char *name)
{
    const int status = check_new_name(job, name);
    return status == 0 ? directory_check_room(as_fat(job->volume), ROOT_NODE, 1) : status;
}

/* If `status` is 0, creates a file with this content. Always closes `content`. Returns the
 * status. */
static int add_file(struct job *job, const char *name, struct output *content, int status)
{
    node_id id;
    if (status == 0)
        status = volume_create_file(job->volume, ROOT_NODE, name, content->length, &id);
    if (status == 0)
        status = job->volume->ops->write(job->volume, id, 0, content->bytes, content->length);
    output_close(content);
    return status;
}

static int load_file(struct job *job, const char *name, struct output *content)
{
    node_id id;
    const int status = find(job, name, &id);
    if (status != 0)
        return status;
    const struct node file = volume_stat(job->volume, id);
    if (file.readable < file.size)
        return fail_with(job, "file is damaged");
    if (!output_make_room(content, (size_t)file.size))
        return content->status;
    content->length = (size_t)file.size;
    return job->volume->ops->read(job->volume, id, 0, content->bytes, content->length);
}

static int load_host_file(struct job *job, const char *path, struct output *content)
{
    /* output_read_file is not used here, because it does not wait for the writer of a FIFO. */
    const int fd = open(path, O_RDONLY);
    /* Stop after one byte more than the disk's size: such a file cannot fit. */
    const int status =
        fd < 0 ? status_from_errno() : output_read_from(content, fd, EE442_IMAGE_BYTES + 1);
    if (fd >= 0)
        close(fd);
    if (status != 0)
        job->failed_path = path;
    return status;
}

int myfs_write(struct job *job)
{
    struct output content = {0};
    int status = check_new_file(job, job->arguments[1]);
    if (status == 0)
        status = load_host_file(job, job->arguments[0], &content);
    return add_file(job, job->arguments[1], &content, status);
}

int myfs_duplicate(struct job *job)
{
    struct output content = {0};
    int status = load_file(job, job->arguments[0], &content);
    if (status == 0)
        status = check_new_file(job, job->arguments[1]);
    return add_file(job, job->arguments[1], &content, status);
}

int myfs_save(struct job *job, struct output *content, const char *path)
{
    const int status = save_output(content, path, job->disk_path);
    if (status != 0)
        job->failed_path = path;
    return -status_errno(status);
}

int myfs_read(struct job *job)
{
    struct output content = {0};
    int status = load_file(job, job->arguments[0], &content);
    if (status == 0)
        status = myfs_save(job, &content, job->arguments[1]);
    output_close(&content);
    return status;
}

int myfs_delete(struct job *job)
{
    node_id id;
    const int status = find(job, job->arguments[0], &id);
    return status == 0 ? volume_remove(job->volume, id) : status;
}

static int rename_file(struct job *job, const char *old_name, const char *new_name)
{
    node_id id;
    int status = find(job, old_name, &id);
    if (status == 0)
        status = check_new_name(job, new_name);
    return status == 0 ? volume_rename(job->volume, id, ROOT_NODE, new_name) : status;
}

int myfs_rename(struct job *job)
{
    return rename_file(job, job->arguments[0], job->arguments[1]);
}

/* A name with a dot in front. If a long name is truncated here, it is still too long to be
 * valid. */
struct hidden_name {
    char text[NAME_CAPACITY];
};

static struct hidden_name with_dot(const char *name)
{
    struct hidden_name hidden_name;
    snprintf(hidden_name.text, sizeof hidden_name.text, ".%.*s", NAME_CAPACITY - 2, name);
    return hidden_name;
}

int myfs_hide(struct job *job)
{
    const char *name = job->arguments[0];
    const struct hidden_name hidden = with_dot(name);
    if (look_up(job, name) != NO_NODE ? name[0] == '.' : look_up(job, hidden.text) != NO_NODE)
        return fail_with(job, "file is already hidden");
    return rename_file(job, name, hidden.text);
}

int myfs_unhide(struct job *job)
{
    const char *name = job->arguments[0];
    const struct hidden_name hidden = with_dot(name);
    if (name[0] == '.')
        return rename_file(job, name, name + 1);
    if (look_up(job, name) != NO_NODE && look_up(job, hidden.text) == NO_NODE)
        return fail_with(job, "file is already visible");
    return rename_file(job, hidden.text, name);
}

int myfs_defragment(struct job *job)
{
    return job->volume->ops->defrag(job->volume);
}

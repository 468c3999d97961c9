#include "cmput379/simulator/memory_session.h"

#include <stdlib.h>

#include "lib/base/folder.h"
#include "lib/base/io.h"
#include "lib/base/status.h"

static int add(struct rehearsal *rehearsal, const char *name, const struct stat *file,
               const uint8_t *bytes, size_t size)
{
    struct rehearsal_disk added = {.name = strdup(name), .file = *file};
    int status = added.name != NULL ? disk_open_memory(bytes, size, &added.disk) : -ENOMEM;
    if (status == 0)
        status = ARRAY_PUSH(&rehearsal->disks, added);
    if (status != 0) {
        disk_close(added.disk);
        free(added.name);
    }
    return status;
}

int rehearsal_add_disk(struct rehearsal *rehearsal, const char *name, const uint8_t *bytes)
{
    return add(rehearsal, name, &(struct stat){0}, bytes, IMAGE_BYTES);
}

/* No command looks past IMAGE_BYTES, so the rest of a longer file is left out. */
static int copy_from_host(struct rehearsal *rehearsal, const char *name, const char *path,
                          size_t *index)
{
    struct stat file;
    if (stat(path, &file) != 0)
        return status_from_errno();
    for (*index = 0; *index < rehearsal->disks.count; ++*index) {
        if (is_same_file(&file, &rehearsal->disks.items[*index].file))
            return 0;
    }
    struct disk *original = NULL;
    uint8_t *bytes = malloc(IMAGE_BYTES);
    int status = bytes != NULL
                     ? disk_open(path, (struct disk_options){.access = DISK_READ}, &original)
                     : -ENOMEM;
    if (status == 0)
        status = disk_read(original, 0, bytes, IMAGE_BYTES);
    if (status == 0)
        status =
            add(rehearsal, name, &file, bytes, (size_t)min_u64(disk_size(original), IMAGE_BYTES));
    disk_close(original);
    free(bytes);
    return status;
}

static int find_disk(void *context, const char *name, const struct disk *in_use, struct disk **disk)
{
    struct rehearsal *rehearsal = context;
    (void)in_use;
    size_t index = 0;
    while (index < rehearsal->disks.count && strcmp(rehearsal->disks.items[index].name, name) != 0)
        index++;
    int status = index < rehearsal->disks.count ? 0 : -ENOENT;
    if (status != 0 && rehearsal->folder != NULL) {
        char *path = name[0] == '/' ? strdup(name) : path_join(rehearsal->folder, name);
        status = path != NULL ? copy_from_host(rehearsal, name, path, &index) : -ENOMEM;
        free(path);
    }
    if (status == 0)
        *disk = rehearsal->disks.items[index].disk;
    return status;
}

void rehearsal_start(struct rehearsal *rehearsal, const struct edition *edition, const char *folder)
{
    *rehearsal = (struct rehearsal){
        .session = {.edition = edition,
                    .disks = {find_disk, rehearsal},
                    .out = &rehearsal->out,
                    .err = &rehearsal->err},
        .folder = folder,
    };
}

int rehearsal_end(struct rehearsal *rehearsal)
{
    session_end(&rehearsal->session);
    for (size_t i = 0; i < rehearsal->disks.count; i++) {
        disk_close(rehearsal->disks.items[i].disk);
        free(rehearsal->disks.items[i].name);
    }
    free(rehearsal->disks.items);
    return first_failure(output_close(&rehearsal->out), output_close(&rehearsal->err));
}

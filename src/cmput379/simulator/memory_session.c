#include "cmput379/simulator/memory_session.h"

#include <stdlib.h>

#include "lib/base/folder.h"
#include "lib/base/io.h"
#include "lib/base/status.h"

static int add_disk(struct memory_session *memory, const char *name, const struct stat *file,
                    const uint8_t *bytes, size_t size)
{
    struct memory_disk added = {.name = strdup(name), .file = *file};
    int status = added.name != NULL ? disk_open_memory(bytes, size, &added.disk) : -ENOMEM;
    if (status == 0)
        status = ARRAY_PUSH(&memory->disks, added);
    if (status != 0) {
        disk_close(added.disk);
        free(added.name);
    }
    return status;
}

int memory_session_add_disk(struct memory_session *memory, const char *name, const uint8_t *bytes,
                            size_t size)
{
    return add_disk(memory, name, &(struct stat){0}, bytes, size);
}

/* Copies at most IMAGE_BYTES bytes, because no command uses the rest of a longer file. */
static int copy_from_host(struct memory_session *memory, const char *name, const char *path,
                          size_t *index)
{
    struct stat file;
    if (stat(path, &file) != 0)
        return status_from_errno();
    for (*index = 0; *index < memory->disks.count; ++*index) {
        if (is_same_file(&file, &memory->disks.items[*index].file))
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
            add_disk(memory, name, &file, bytes, (size_t)min_u64(disk_size(original), IMAGE_BYTES));
    disk_close(original);
    free(bytes);
    return status;
}

static int find_disk(void *context, const char *name, const struct disk *in_use, struct disk **disk)
{
    struct memory_session *memory = context;
    (void)in_use;
    const char *plain = name;
    while (strncmp(plain, "./", 2) == 0)
        plain += 1 + strspn(plain + 1, "/");
    size_t index = 0;
    while (index < memory->disks.count && strcmp(memory->disks.items[index].name, plain) != 0)
        index++;
    int status = index < memory->disks.count ? 0 : -ENOENT;
    if (status != 0 && memory->folder != NULL) {
        char *path = name[0] == '/' ? strdup(name) : path_join(memory->folder, name);
        status = path != NULL ? copy_from_host(memory, name, path, &index) : -ENOMEM;
        free(path);
    }
    if (status == 0)
        *disk = memory->disks.items[index].disk;
    return status;
}

void memory_session_start(struct memory_session *memory, const struct edition *edition,
                          const char *folder)
{
    *memory = (struct memory_session){
        .session = {.edition = edition,
                    .disks = {find_disk, memory},
                    .out = &memory->out,
                    .err = &memory->err},
        .folder = folder,
    };
}

int memory_session_end(struct memory_session *memory)
{
    session_end(&memory->session);
    for (size_t i = 0; i < memory->disks.count; i++) {
        disk_close(memory->disks.items[i].disk);
        free(memory->disks.items[i].name);
    }
    free(memory->disks.items);
    return first_failure(output_close(&memory->out), output_close(&memory->err));
}

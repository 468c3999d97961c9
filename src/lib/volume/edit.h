/* Creates, removes and renames files and directories, with the checks that are the same for every
 * format. Each change is part of the open transaction. After a failure, the caller must roll the
 * transaction back (see volume_finish). */
#ifndef FSLAB_LIB_VOLUME_EDIT_H
#define FSLAB_LIB_VOLUME_EDIT_H

#include "lib/volume/volume.h"

/* A new file has room for `size` bytes, which the caller writes before the commit. */
int volume_create_file(struct volume *volume, node_id directory, const char *name, uint64_t size,
                       node_id *id);
int volume_create_directory(struct volume *volume, node_id directory, const char *name,
                            node_id *id);
/* Writes as many bytes as fit. Returns -ERR_NO_BLOCKS or -ERR_LARGE_FILE only if no byte fits. */
int volume_write_some(struct volume *volume, node_id id, uint64_t offset, const void *bytes,
                      size_t length, size_t *written);
/* Removes a file or an empty directory. */
int volume_remove(struct volume *volume, node_id id);
int volume_remove_tree(struct volume *volume, node_id id);
/* Like rename(2), this replaces a file or an empty directory that has the new name. */
int volume_rename(struct volume *volume, node_id id, node_id directory, const char *name);

#endif

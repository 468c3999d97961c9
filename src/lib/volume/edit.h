/* Changes to a volume's tree, with the checks that are the same for every format. Each belongs to
 * the open transaction; after a failure, drop that. */
#ifndef FSLAB_LIB_VOLUME_EDIT_H
#define FSLAB_LIB_VOLUME_EDIT_H

#include "lib/volume/volume.h"

/* A new file has room for `size` bytes, which the caller writes before the commit. */
int volume_create_file(struct volume *volume, node_id directory, const char *name, uint64_t size,
                       node_id *id);
int volume_create_directory(struct volume *volume, node_id directory, const char *name,
                            node_id *id);
/* Writes as much as fits. ERR_NO_BLOCKS, or ERR_LARGE_FILE, only if nothing does. */
int volume_write_some(struct volume *volume, node_id id, uint64_t offset, const void *bytes,
                      size_t length, size_t *written);
/* A file or an empty directory. */
int volume_remove(struct volume *volume, node_id id);
int volume_remove_tree(struct volume *volume, node_id id);
/* As rename(2): replaces a file, or an empty directory. */
int volume_rename(struct volume *volume, node_id id, node_id directory, const char *name);

#endif

/* This folder is libcs3620.a. Its public header is include/cs3620/fs.h. Read it in this order:
 *
 *   loaded.h  the state that the two files below share: the loaded disk and its open files
 *   loaded.c  format, load_disk and error reporting
 *   fs.c      the functions for directories and files */
#ifndef FSLAB_CS3620_LIBRARY_LOADED_H
#define FSLAB_CS3620_LIBRARY_LOADED_H

#include "lib/volume/image.h"

enum { HANDLE_COUNT = 64 };

struct loaded_disk {
    struct image image; /* image.volume is NULL if no disk is loaded */
    bool read_only;
    struct handle {
        node_id file; /* ROOT_NODE if the handle is unused */
        bool writes;
        uint32_t offset;
    } handles[HANDLE_COUNT];
};

extern struct loaded_disk cs3620_loaded;

/* Records `status` for fs_last_error. Returns `result` if `status` is 0. Otherwise sets errno and
 * returns -1. */
int cs3620_end_call(int status, int result);
/* Like cs3620_end_call, for a void function. It also prints a failure on stderr. */
void cs3620_end_void_call(const char *function, int status);

#endif

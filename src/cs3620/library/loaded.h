/* The one disk that the CS 3620 library has loaded, and how its calls end. */
#ifndef FSLAB_CS3620_LIBRARY_LOADED_H
#define FSLAB_CS3620_LIBRARY_LOADED_H

#include "lib/volume/image.h"

enum { HANDLE_COUNT = 64 };

struct loaded_disk {
    struct image image; /* its volume is NULL if none is loaded */
    bool read_only;
    struct handle {
        node_id file; /* ROOT_NODE if it is not open */
        bool writes;
        uint32_t offset;
    } handles[HANDLE_COUNT];
    /* Where the last fs_ls stopped, so that listing a directory with gaps takes one pass. */
    struct listing_place {
        node_id directory;
        int passed;
        uint64_t cursor;
    } listing;
};

extern struct loaded_disk cs3620_loaded;

/* Records how a call ended. Returns -1 if it failed, and else `result`. */
int cs3620_end_call(int status, int result);
/* The same for a function that returns nothing, and so prints its failure. */
void cs3620_end_silent_call(const char *function, int status);

#endif

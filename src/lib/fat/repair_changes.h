/* Every change that a repair of a FAT image can report, with its kind and its sentence.
 * lib/volume/report.h explains the three kinds, and how to use a row. A sentence about a file or a
 * directory is printed after its path. */
#ifndef FSLAB_LIB_FAT_REPAIR_CHANGES_H
#define FSLAB_LIB_FAT_REPAIR_CHANGES_H

#include <inttypes.h>

#include "lib/volume/report.h"

/* The image's length and header. */
#define CHANGE_IMAGE_EXTENDED REPAIR_CHANGED("extended the image with zeros to %" PRIu64 " bytes")
#define CHANGE_IMAGE_SHORTENED \
    REPAIR_LOST("shortened the image to %" PRIu64 " bytes, which is where its last block ends")
#define CHANGE_DATA_PAST_END \
    REPAIR_LOST("its data past the end of the image is replaced with zeros")
#define CHANGE_ENTRIES_PAST_END REPAIR_LOST("any entries past the end of the image are lost")
#define CHANGE_HEADER_RESTORED REPAIR_CHANGED("restored the fixed fields at the start of the image")

/* Chains. */
#define CHANGE_SHARED_BLOCKS_COPIED \
    REPAIR_GUESSED("given its own copy of the blocks that it shared")
#define CHANGE_SHARED_BLOCKS_LOST                \
    REPAIR_LOST(                                 \
        "shortened from %" PRIu32 " to %" PRIu64 \
        " bytes, because another entry owns the other blocks and there is no room for a copy")
#define CHANGE_FILE_SHORTENED                                                            \
    REPAIR_LOST("shortened from %" PRIu32 " to %" PRIu64 " bytes, because its chain is " \
                "too short")
#define CHANGE_FILE_CHAIN_ENDED REPAIR_CHANGED("its chain now ends at the end of the file")
#define CHANGE_FILE_CHAIN_SHORTENED \
    REPAIR_GUESSED("its chain now ends at the end of the file, but its size may be wrong instead")
#define CHANGE_DIRECTORY_CHAIN_ENDED REPAIR_CHANGED("its chain now ends at block %" PRIu32)
#define CHANGE_REMOVED_NO_BLOCKS REPAIR_LOST("removed, because it has no block of its own")

/* Directory entries. */
#define CHANGE_RENAMED_DUPLICATE \
    REPAIR_GUESSED("renamed to `%s`, because another entry in its directory has the same name")
#define CHANGE_RENAMED_BAD_NAME REPAIR_GUESSED("renamed to `%s`, because its name is not allowed")
#define CHANGE_MOVED_SLOT REPAIR_GUESSED("moved to another slot, because its slot is reserved")
#define CHANGE_REMOVED_NO_SLOT \
    REPAIR_LOST("removed, because its slot is reserved and no other slot is free")
/* In the next two rows, %s is one of these phrases. */
#define REWRITTEN_FILE "its directory entry"
#define REWRITTEN_DIRECTORY "its own entries and pointers"
#define CHANGE_REWRITTEN REPAIR_CHANGED("rewrote %s")
#define CHANGE_REWRITTEN_GUESS REPAIR_GUESSED("rewrote %s")

/* Lost chains. */
#define CHANGE_MADE_DIRECTORY                                                                  \
    REPAIR_CHANGED("changed from a file to a directory, because it holds the entries of lost " \
                   "files")
#define CHANGE_DIRECTORY_CREATED \
    REPAIR_GUESSED("created as a new directory for the lost chain that starts at block %" PRIu32)
#define CHANGE_FILE_CREATED \
    REPAIR_GUESSED("created as a new file for the lost chain that starts at block %" PRIu32)
#define CHANGE_GIVEN_LOST_ENTRIES                                                      \
    REPAIR_GUESSED("given the lost entries in the chain that starts at block %" PRIu32 \
                   ", because its own chain was broken")
#define CHANGE_FREED_ZEROS                                                        \
    REPAIR_GUESSED("freed the lost %zu-block chain that starts at block %" PRIu32 \
                   ", because it holds only zeros; a file may have stored those zeros")
#define CHANGE_FREED_NO_ROOM                                                   \
    REPAIR_LOST("freed the lost %zu-block chain that starts at block %" PRIu32 \
                ", because there is no room for a new directory entry")

#endif

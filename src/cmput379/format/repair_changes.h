/* Every change that a repair of a CMPUT 379 image can report, with its kind and its sentence.
 * lib/volume/report.h explains the three kinds, and how to use a row. A sentence about one inode is
 * printed after "inode 3 `name`: ". */
#ifndef FSLAB_CMPUT379_FORMAT_REPAIR_CHANGES_H
#define FSLAB_CMPUT379_FORMAT_REPAIR_CHANGES_H

#include "lib/volume/report.h"

/* The image is too short. */
#define CHANGE_IMAGE_EXTENDED REPAIR_CHANGED("extended the image with zeros to %d bytes")
#define CHANGE_INODES_PAST_END REPAIR_LOST("any inodes past the end of the image are lost")
#define CHANGE_DATA_PAST_END \
    REPAIR_LOST("its data past the end of the image is replaced with zeros")

/* Stage 1: flipped bits. The first %s of each CHANGE_FLIP row is one of these phrases. */
#define FLIPPED_IN_USE "marked in use again"
#define FLIPPED_TO_DIRECTORY "changed from a file to a directory"
#define FLIPPED_TO_FILE "changed from a directory to a file"
#define FLIPPED_SIZE "size changed from %u to %u"
#define FLIPPED_START "start block changed from %u to %u"
#define FLIPPED_PARENT "parent changed from %u to %u"

#define CHANGE_FLIP_CERTAIN REPAIR_CHANGED("%s, because one flipped bit explains the damage")
#define CHANGE_FLIP_LIKELY REPAIR_GUESSED("%s, because one flipped bit would explain the damage")
#define CHANGE_FLIP_TIED REPAIR_GUESSED("%s, but a different flipped bit is equally likely")
#define CHANGE_FLIP_MAY_SWAP_NAMES                                                             \
    REPAIR_GUESSED("%s, but inode %u `%s` could be the damaged one instead: the data of both " \
                   "files is kept, but their names may be swapped")
#define CHANGE_FLIP_MAY_SWAP_BLOCKS                                                                \
    REPAIR_GUESSED("%s, but inode %u `%s` could be the damaged one instead: every block is kept, " \
                   "but some blocks may be in the wrong file")
#define CHANGE_BOTH_VERSIONS_KEPT                                                                \
    REPAIR_GUESSED("two repairs are equally likely, so both are kept: the right data is either " \
                   "in this file or in the new file `%s`")
#define CHANGE_SIZE_KEPT REPAIR_GUESSED("size stays %u, but %u is equally likely")

/* Stage 2: single inodes. */
#define CHANGE_FREE_INODE_CLEARED REPAIR_CHANGED("cleared, because it is marked free")
#define CHANGE_FREE_INODE_MAYBE_USED \
    REPAIR_GUESSED("cleared, because it is marked free, but it may have been in use")
#define CHANGE_DIRECTORY_RESTORED \
    REPAIR_GUESSED("marked in use again, because other inodes have it as their parent")
#define CHANGE_FILE_RESTORED \
    REPAIR_GUESSED("marked in use again, because its blocks are still marked in use")
#define CHANGE_MADE_FILE REPAIR_GUESSED("changed to a file, because it has blocks and no entries")
#define CHANGE_MADE_DIRECTORY \
    REPAIR_GUESSED("changed to a directory, because it has entries and no blocks")
#define CHANGE_DIRECTORY_ZEROED \
    REPAIR_CHANGED("size and start block set to 0, because it is a directory")
#define CHANGE_DIRECTORY_MAYBE_FILE \
    REPAIR_GUESSED(                 \
        "size and start block set to 0, because it is a directory, but it may have been a file")
#define CHANGE_GIVEN_LOST_BLOCKS REPAIR_GUESSED("given %s, marked in use but not part of any file")
#define CHANGE_UNNAMED_CLEARED REPAIR_CHANGED("cleared, because it has no name and no blocks")
#define CHANGE_UNNAMED_MAYBE_FILE \
    REPAIR_GUESSED("cleared, because it has no name and no blocks, but it may have been a file")
#define CHANGE_BLOCKS_NOT_FOUND REPAIR_LOST("removed, because its blocks cannot be found")
#define CHANGE_FILE_SHORTENED \
    REPAIR_LOST("had size %u, but keeps only %s, because the rest is outside the data blocks")

/* Stage 3: blocks. */
#define CHANGE_DATA_RECOVERED REPAIR_GUESSED("created as a new file for the data in %s")
#define CHANGE_NO_FREE_INODE REPAIR_LOST("the data in %s cannot be saved, because no inode is free")
#define CHANGE_SHARED_BLOCKS_COPIED \
    REPAIR_GUESSED("given its own copy of the blocks that it shared")
#define CHANGE_GIVEN_ZERO_BLOCK \
    REPAIR_GUESSED("given one block of zeros, because a file cannot be empty")
#define CHANGE_SHARED_BLOCKS_LOST \
    REPAIR_LOST(                  \
        "keeps %u of its %u blocks; other files own the rest, and there is no room for a copy")
#define CHANGE_NO_ROOM_FOR_FILE \
    REPAIR_LOST("removed, because it has no block of its own and the disk is full")
#define CHANGE_FILES_PACKED REPAIR_CHANGED("moved the files together, to make room for the copies")
#define CHANGE_MARKED_IN_USE REPAIR_CHANGED("marked %s in use")
#define CHANGE_MARKED_IN_USE_MAYBE_SIZE \
    REPAIR_GUESSED("marked %s in use, but the size of a file may be wrong instead")
#define CHANGE_MARKED_FREE REPAIR_GUESSED("marked %s free, but a file may have stored zeros there")

/* Stage 4: the directory tree. */
#define CHANGE_DIRECTORY_CREATED                                                          \
    REPAIR_GUESSED("created as a new directory in the root, for %u entries whose parent " \
                   "directory is missing")
#define CHANGE_MOVED_OUT_OF_CYCLE \
    REPAIR_GUESSED("moved to the root, because its parent %u is part of a cycle of directories")
#define CHANGE_MOVED_WITHOUT_PARENT \
    REPAIR_GUESSED("moved to the root, because its parent %u is not a directory")
#define CHANGE_RENAMED_BAD_NAME REPAIR_GUESSED("renamed to `%s`, because its name is not allowed")
#define CHANGE_RENAMED_DUPLICATE \
    REPAIR_GUESSED("renamed to `%s`, because another entry in its directory has the same name")
#define CHANGE_RENAMED_MAYBE_WRONG_ONE                                                           \
    REPAIR_GUESSED("renamed to `%s`, because another entry in its directory has the same name; " \
                   "the name may belong to either entry")

#endif

/* Each rule's name, how serious it is to break it, its text, and the check of M that it belongs to.
 * M, --explain, `fslab check`, `fslab repair` and `fslab rules` all use this table. */
#include "cmput379/format/check.h"
#include "cmput379/format/edition.h"

#define BAD_NAME(check)                                                                            \
    {                                                                                              \
        "bad-name", SEVERITY_DAMAGE, "A name does not start with a NUL, and is not . or ..", check \
    }

const struct rule cmput379_rules[CMPUT379_RULE_COUNT + 1] = {
    [RULE_SHORT_IMAGE] = {"short-image", SEVERITY_DAMAGE, "An image holds all 131,072 bytes.",
                          CHECK_LENGTH},
    [RULE_BLOCK_MARKED_FREE] = {"block-marked-free", SEVERITY_DAMAGE,
                                "Every block of a file is marked in use.", CHECK_FREE_LIST},
    [RULE_SHARED_BLOCK] = {"shared-block", SEVERITY_DAMAGE, "No block belongs to two files.",
                           CHECK_FREE_LIST},
    [RULE_LOST_BLOCKS] = {"lost-blocks", SEVERITY_LEAK,
                          "Every block marked in use belongs to a file.", CHECK_FREE_LIST},
    [RULE_DUPLICATE_NAME] = {"duplicate-name", SEVERITY_DAMAGE,
                             "No two entries of a directory have the same name.", CHECK_NAMES},
    [RULE_DIRTY_FREE_INODE] = {"dirty-free-inode", SEVERITY_DAMAGE,
                               "All eight bytes of a free inode are zero.", CHECK_INODE_STATE},
    [RULE_UNNAMED_INODE] = {"unnamed-inode", SEVERITY_DAMAGE, "An inode in use has a name.",
                            CHECK_INODE_STATE},
    [RULE_START_BLOCK] = {"start-block", SEVERITY_DAMAGE, "A file starts at a block from 1 to 127.",
                          CHECK_START_BLOCK},
    [RULE_PAST_LAST_BLOCK] = {"past-last-block", SEVERITY_DAMAGE,
                              "A file ends at or before block 127.", CHECK_START_BLOCK},
    [RULE_DIRECTORY_WITH_BLOCKS] = {"directory-with-blocks", SEVERITY_DAMAGE,
                                    "A directory's size and start block are zero.",
                                    CHECK_DIRECTORY},
    [RULE_PARENT_126] = {"parent-126", SEVERITY_DAMAGE,
                         "A parent is an inode from 0 to 125, or 127 for the root.", CHECK_PARENT},
    [RULE_PARENT_NOT_DIRECTORY] = {"parent-not-directory", SEVERITY_DAMAGE,
                                   "A parent is a directory that is in use.", CHECK_PARENT},
    [RULE_OWN_PARENT] = {"own-parent", SEVERITY_DAMAGE, "No directory is its own parent.",
                         CHECK_OWN_PARENT},
    [RULE_PARENT_CYCLE] = {"parent-cycle", SEVERITY_DAMAGE,
                           "Every directory's parents lead to the root.", CHECK_NONE},
    [RULE_EMPTY_FILE] = {"empty-file", SEVERITY_DAMAGE, "A file has at least one block.",
                         CHECK_NONE},
    [RULE_SUPERBLOCK_MARKED_FREE] = {"superblock-marked-free", SEVERITY_DAMAGE,
                                     "Block 0, the superblock, is marked in use.", CHECK_NONE},
    [RULE_BAD_NAME] = BAD_NAME(CHECK_NONE),
    [RULE_NAME_STARTS_WITH_NUL] = BAD_NAME(CHECK_NAME_START),
    [RULE_NAME_PADDING] = {"name-padding", SEVERITY_NOTE,
                           "The course's images pad a short name with zeros.", CHECK_NONE},
    [RULE_STALE_DATA] = {"stale-data", SEVERITY_NOTE, "D, E and O zero the blocks that they free.",
                         CHECK_NONE},
    [RULE_LONG_IMAGE] = {"long-image", SEVERITY_NOTE, "An image ends with block 127.", CHECK_NONE},
};

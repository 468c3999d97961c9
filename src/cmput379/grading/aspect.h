/* The aspects of a program's result that can be compared with ours. A check names the few that its
 * rule is about, and no other difference can fail it. They are compared in this order. */
#ifndef FSLAB_CMPUT379_GRADING_ASPECT_H
#define FSLAB_CMPUT379_GRADING_ASPECT_H

enum aspect {
    /* The error messages, however they are worded. */
    ON_ERRORS = 1 << 0,           /* one of the right kind for each of ours, and no others */
    ON_ERROR_CODE = 1 << 1,       /* of an inconsistent disk */
    ON_LINE_NUMBER = 1 << 2,      /* in the last command error */
    ON_DISK_NAME = 1 << 3,        /* no message names the wrong disk */
    ON_NO_COMMAND_ERROR = 1 << 4, /* the script has none, and none is printed */

    /* The rows of L, however they are spaced. */
    ON_ANY_ROW = 1 << 5,
    ON_ROW_NAMES = 1 << 6, /* without . and .. */
    ON_ROW_ORDER = 1 << 7,
    ON_FILE_SIZES = 1 << 8,
    ON_DIRECTORY_COUNTS = 1 << 9,
    ON_DOT_COUNT = 1 << 10,
    ON_DOTDOT_COUNT = 1 << 11,

    /* The superblock. Inodes are paired by name, so an inode in the wrong place differs only in
       that. */
    ON_LENGTH = 1 << 12, /* of the image */
    ON_ANY_CHANGE = 1 << 13,
    ON_NAMES = 1 << 14,
    ON_INDEX = 1 << 15,
    ON_TYPE = 1 << 16,
    ON_PARENT = 1 << 17,
    ON_SIZE = 1 << 18,
    ON_START = 1 << 19,
    ON_FREE_LIST = 1 << 20,
    ON_INODE_BYTES = 1 << 21,

    /* The data blocks. */
    ON_CHANGED_BLOCKS = 1 << 22, /* which ones have changed, but not how */
    ON_OUT_TEXT = 1 << 23,       /* the first few bytes of each block of the file `out` */
    ON_CONTENT = 1 << 24,        /* of each file, wherever the program has put it */
    ON_FREE_BLOCKS = 1 << 25,

    /* The exact text. */
    ON_EXTRA_OUTPUT = 1 << 26, /* lines that are neither errors nor rows */
    ON_WORDING = 1 << 27,
    ON_FILE_FORMAT = 1 << 28,
    ON_DIRECTORY_FORMAT = 1 << 29,
    ON_ALL_OUTPUT = 1 << 30,

    /* Every byte of every disk. */
    ON_DISKS = ON_LENGTH | ON_NAMES | ON_INDEX | ON_TYPE | ON_PARENT | ON_SIZE | ON_START |
               ON_FREE_LIST | ON_INODE_BYTES | ON_CONTENT | ON_FREE_BLOCKS,
    /* Every difference that `fslab test` would find. */
    ON_EVERYTHING = ON_ERRORS | ON_ERROR_CODE | ON_LINE_NUMBER | ON_ROW_NAMES | ON_ROW_ORDER |
                    ON_FILE_SIZES | ON_DIRECTORY_COUNTS | ON_DOT_COUNT | ON_DOTDOT_COUNT |
                    ON_DISKS | ON_EXTRA_OUTPUT | ON_WORDING | ON_FILE_FORMAT | ON_DIRECTORY_FORMAT |
                    ON_ALL_OUTPUT
};

#endif

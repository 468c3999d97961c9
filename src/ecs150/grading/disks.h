/* Makes a starting disk from a line of words:
 *
 *   =N               first, if at all: the disk has N data blocks, and not 40
 *   NAME:SIZE        a file in the next entry, on the next free blocks. Its data is a pattern of
 *                    driver/pattern.h: 'a' for the first file, 'b' for the second, and so on.
 *   NAME:SIZEz       the same with binary data
 *   NAME:SIZE@7,3    the same, on these blocks first, and then on the next free ones
 *   _N               leaves the next N blocks free
 *   <N               a file of zeros that takes every free block below N
 *   +N               N empty files, called file0, file1 and so on after their entries
 *   -                a deleted file's entry, which keeps all but the first byte
 *   #N               goes on at entry N
 *   !DAMAGE          last, if at all: !first-letter or !last-letter of the signature is wrong, or
 *                    the disk is one block !longer or !shorter than its superblock says */
#ifndef FSLAB_ECS150_GRADING_DISKS_H
#define FSLAB_ECS150_GRADING_DISKS_H

#include "lib/grade/scenario.h"

/* Returns -EINVAL if the words are wrong, or ask for more than the disk can hold. */
int disk_from_words(struct scenario *scenario, size_t disk, const char *words);

#endif

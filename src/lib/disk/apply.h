/* The steps of a commit. These functions copy a complete journal into its image, undo that copy,
 * and detect a commit that was interrupted.
 *
 * If the journal has a token (see journal.h), a commit has three steps: write the token into the
 * image, copy the pages, and replace the token with the new bytes. With `sync`, each step reaches
 * the storage device before the next begins. */
#ifndef FSLAB_LIB_DISK_APPLY_H
#define FSLAB_LIB_DISK_APPLY_H

#include "lib/disk/journal.h"

/* Gives the journal a token, and chooses the word of the image where the token will be written. */
int journal_choose_token(struct journal *journal, struct device *image, uint64_t random_number);
/* Writes the token into the image. If this fails, the image is unchanged. */
int journal_place_token(const struct journal *journal, struct device *image);
/* Copies the new pages into the image, sets its length, and replaces the token. */
int journal_apply(const struct journal *journal, struct device *image, bool sync);
/* Puts back the old bytes after journal_apply has failed. */
int journal_undo(const struct journal *journal, struct device *image, bool sync);

/* Sets `*is_pending` if this journal's commit was interrupted, and must be finished. Otherwise the
 * journal must not be applied: its commit never began or has already finished, or another program
 * has replaced or changed the image. */
int journal_is_pending(const struct journal *journal, enum journal_kind kind, struct device *image,
                       bool *is_pending);

#endif

/* Copies a complete journal into its image, takes it back, or judges whether that was interrupted.
 *
 * If the journal has a token, the token goes into the image first and is replaced last. With
 * `sync`, each of those steps is on the medium before the next begins. */
#ifndef FSLAB_LIB_DISK_APPLY_H
#define FSLAB_LIB_DISK_APPLY_H

#include "lib/disk/journal.h"

/* Gives the journal a token, and chooses the word of the image that it will cover. */
int journal_choose_token(struct journal *journal, struct device *image, uint64_t random_number);
/* After a failure of this step the image is unchanged. */
int journal_place_token(const struct journal *journal, struct device *image);
/* The rest of the commit. */
int journal_apply(const struct journal *journal, struct device *image, bool sync);
/* Puts back the old bytes after journal_apply has failed. */
int journal_undo(const struct journal *journal, struct device *image, bool sync);

/* Whether the image is what an interrupted commit of this journal leaves. Any other image is whole
 * as it stands, or has been replaced or changed since. */
int journal_is_pending(const struct journal *journal, enum journal_kind kind, struct device *image,
                       bool *is_pending);

#endif

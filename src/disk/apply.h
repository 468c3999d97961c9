/* Carries a complete journal over to its image, takes it back, or judges how far it had come. */
#ifndef FSLAB_DISK_APPLY_H
#define FSLAB_DISK_APPLY_H

#include "disk/journal.h"

int journal_apply(const struct journal *journal, struct device *image);
/* Puts back the old bytes after an apply that failed. */
int journal_undo(const struct journal *journal, struct device *image);

/* Whether the image is what an interrupted apply leaves: part old, part new and nothing else.
 * Any other image is whole as it stands, or was copied over the one that the journal belongs to. */
int journal_is_half_applied(const struct journal *journal, enum journal_mark mark,
                            struct device *image, bool *half_applied);

#endif

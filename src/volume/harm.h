/* What damage means for a program that reads a volume. */
#ifndef FSLAB_VOLUME_HARM_H
#define FSLAB_VOLUME_HARM_H

#include "volume/volume.h"

/* Counts the findings of a check, notes aside. */
int volume_count_damage(struct volume *volume, size_t *count);

#endif

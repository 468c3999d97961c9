/* Helps to suggest the word that a user meant to type. */
#ifndef FSLAB_LIB_BASE_SPELLING_H
#define FSLAB_LIB_BASE_SPELLING_H

/* Returns whichever of the two words is nearer to `typed`, or `best` if they are equally near.
 * `best` may be NULL. The two words are in lower case; `typed` may have capitals. */
const char *nearer_word(const char *typed, const char *best, const char *candidate);

#endif

/* Helps to suggest the word that a user meant to type. */
#ifndef FSLAB_LIB_BASE_SPELLING_H
#define FSLAB_LIB_BASE_SPELLING_H

/* Returns `candidate` if its spelling is closer to `typed` than that of `best`, and otherwise
 * `best`. `best` may be NULL. `best` and `candidate` are in lower case; `typed` may have
 * capitals. */
const char *nearer_word(const char *typed, const char *best, const char *candidate);

#endif

/* The table of verbs: finding a verb by its name, and printing help. */
#ifndef FSLAB_FSLAB_VERBS_H
#define FSLAB_FSLAB_VERBS_H

#include "fslab/verb.h"

/* Returns the verb with this name. If there is none, returns the verb that the user most likely
 * meant. */
const struct verb *nearest_verb(const char *word);

void print_overview(struct output *out);
void print_help(const struct verb *verb, struct output *out);
void list_formats(struct output *out);

#endif

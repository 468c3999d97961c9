/* All the verbs of fslab. */
#ifndef FSLAB_FSLAB_VERBS_H
#define FSLAB_FSLAB_VERBS_H

#include "fslab/verb.h"

/* The verb of that name, or else the one that was most likely meant. */
const struct verb *nearest_verb(const char *word);

void print_overview(struct output *out);
void print_help(const struct verb *verb, struct output *out);
void list_formats(struct output *out);

#endif

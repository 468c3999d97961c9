#include "lib/volume/alias.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { SUFFIX_BYTES = 24 };

struct alias alias_of(struct volume *volume, node_id id)
{
    const struct node node = volume_stat(volume, id);
    const size_t length = strnlen(node.name, NAME_CAPACITY - SUFFIX_BYTES);
    const bool only_dots = length <= 2 && strspn(node.name, ".") == length;
    struct alias alias;
    memcpy(alias.text, node.name, strlen(node.name) + 1);
    alias.is_changed = only_dots || strchr(node.name, '/') != NULL ||
                       volume->ops->lookup(volume, node.parent, node.name) != id;
    if (!alias.is_changed)
        return alias;

    for (size_t i = 0; i < length; i++) {
        if (only_dots || alias.text[i] == '/')
            alias.text[i] = '_';
    }
    snprintf(alias.text + length, SUFFIX_BYTES, "~%" PRIu32, id);
    for (unsigned attempt = 1; volume->ops->lookup(volume, node.parent, alias.text) != NO_NODE;
         attempt++)
        snprintf(alias.text + length, SUFFIX_BYTES, "~%" PRIu32 "-%u", id, attempt);
    return alias;
}

node_id alias_lookup(struct volume *volume, node_id directory, const char *name)
{
    const node_id named = volume->ops->lookup(volume, directory, name);
    const char *tilde = strrchr(name, '~');
    if (named != NO_NODE || tilde == NULL)
        return named;
    const node_id id = (node_id)strtoul(tilde + 1, NULL, 10);
    const bool is_alias = volume->ops->exists(volume, id) &&
                          volume_stat(volume, id).parent == directory &&
                          strcmp(alias_of(volume, id).text, name) == 0;
    return is_alias ? id : NO_NODE;
}

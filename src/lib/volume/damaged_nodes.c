#include "lib/volume/damaged_nodes.h"

#include <stdlib.h>

int volume_count_damage(struct volume *volume, size_t *count)
{
    struct report report = {.count_only = true};
    const int status = volume->ops->check(volume, &report);
    *count = report_count(&report, SEVERITY_LEAK);
    report_free(&report);
    return status;
}

static int compare_ids(const void *one, const void *other)
{
    const node_id a = *(const node_id *)one;
    const node_id b = *(const node_id *)other;
    return (a > b) - (a < b);
}

bool damaged_nodes_include(const struct damaged_nodes *damaged, node_id id)
{
    return damaged->nodes.count > 0 &&
           bsearch(&id, damaged->nodes.items, damaged->nodes.count, sizeof id, compare_ids) != NULL;
}

/* An orphan or a lost block could belong to any directory. But if some node is damaged, the lost
 * blocks are probably the rest of that node, and the other directories are complete. */
bool damaged_nodes_may_hide_entries(const struct damaged_nodes *damaged, node_id directory)
{
    return damaged->has_orphans ||
           (damaged->has_lost_data && (directory == ROOT_NODE || damaged->nodes.count == 0));
}

void damaged_nodes_free(struct damaged_nodes *damaged)
{
    free(damaged->nodes.items);
    *damaged = (struct damaged_nodes){0};
}

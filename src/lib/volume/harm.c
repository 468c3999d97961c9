#include "lib/volume/harm.h"

#include <stdlib.h>

int volume_count_damage(struct volume *volume, size_t *count)
{
    struct report report = {.terse = true};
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

bool harm_touches(const struct harm *harm, node_id id)
{
    return harm->nodes.count > 0 &&
           bsearch(&id, harm->nodes.items, harm->nodes.count, sizeof id, compare_ids) != NULL;
}

/* Nothing says where an orphan or lost data belongs. But if some node is harmed, the lost data is
 * most likely the rest of that node, and the other directories are whole. */
bool harm_may_hide_entries(const struct harm *harm, node_id directory)
{
    return harm->has_orphans ||
           (harm->has_lost_data && (directory == ROOT_NODE || harm->nodes.count == 0));
}

void harm_free(struct harm *harm)
{
    free(harm->nodes.items);
    *harm = (struct harm){0};
}

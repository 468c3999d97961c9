/* node_nth_child keeps a cursor through every change. It must agree with a plain count. */
#include <stdio.h>

#include "fslab/courses.h"
#include "lib/base/random.h"
#include "lib/fat/nodes.h"
#include "lib/volume/edit.h"
#include "support/test.h"

enum { NAMES = 500, IMAGE_BYTES = 1 << 20 };

static node_id count_to(struct volume *volume, uint32_t number)
{
    uint64_t cursor = 0;
    node_id id;
    do
        id = volume->ops->next_child(volume, ROOT_NODE, &cursor);
    while (id != NO_NODE && number-- > 0);
    return id;
}

/* It fills the directory and empties it in turns, so that whole clusters come and go. */
static void change(struct volume *volume, struct random *random, bool is_filling)
{
    char name[16];
    node_id id;
    snprintf(name, sizeof name, "f%u", (unsigned)random_below(random, NAMES));
    const node_id old = volume->ops->lookup(volume, ROOT_NODE, name);
    if (old == NO_NODE && is_filling)
        EXPECT_OK(volume_create_file(volume, ROOT_NODE, name, 0, &id));
    else if (old != NO_NODE && (!is_filling || random_percent(random, 10)))
        EXPECT_OK(volume_remove(volume, old));
    volume_finish(volume, random_percent(random, 2) ? -EIO : 0);
}

TEST(the_nth_child_is_right_between_changes)
{
    const struct format *format = format_named("cs3620");
    struct random random = {1};
    struct disk *disk;
    struct volume *volume;
    EXPECT_OK(disk_open_memory(NULL, IMAGE_BYTES, &disk));
    EXPECT_OK(format->make(disk, 0));
    EXPECT_OK(disk_commit(disk));
    EXPECT_OK(format->open(disk, &volume));
    for (unsigned step = 0; step < test_rounds(16000); step++) {
        change(volume, &random, step / 4000 % 2 == 0);
        const uint32_t number = random_below(&random, volume_stat(volume, ROOT_NODE).children + 2);
        EXPECT_EQ(node_nth_child(as_fat(volume), ROOT_NODE, number), count_to(volume, number));
    }
    volume_close(volume);
    EXPECT_OK(disk_close(disk));
}

/* Makes damaged disks, to test a solution's consistency checks. Each fault gets inodes of its own.
 * So it breaks exactly one check, and two faults together test the order of the checks. */
#include <stdio.h>

#include "cmput379/grading/script_builder.h"

/* Often takes the last inode, which a wrong loop tends to miss. */
static unsigned take_inode(struct superblock *super, struct random *random)
{
    const bool from_the_end = random_percent(random, 50);
    for (unsigned i = 0; i < INODE_COUNT; i++) {
        const unsigned index = from_the_end ? INODE_COUNT - 1 - i : i;
        if (!all_zero(super->inodes[index], INODE_BYTES) || inode_count_children(super, index) > 0)
            continue;
        char name[16];
        snprintf(name, sizeof name, "z%u", index);
        inode_set_name(super, index, name_from(name));
        inode_put(super, index,
                  (struct inode){.used = true, .is_directory = true, .parent = ROOT_INODE});
        return index;
    }
    return NO_INODE;
}

static unsigned find_inode_that(const struct superblock *super, bool (*fits)(struct inode),
                                struct random *random)
{
    unsigned found = NO_INODE;
    for (unsigned index = 0, seen = 0; index < INODE_COUNT; index++) {
        if (fits(inode_get(super, index)) && random_below(random, ++seen) == 0)
            found = index;
    }
    return found;
}

static bool is_sound_file(struct inode inode)
{
    return is_file(inode) && inode.start <= LAST_BLOCK;
}

/* A used block marked free, a free one marked used, or a block in two files. */
static void damage_free_list(struct superblock *super, struct inode *own, struct random *random)
{
    const unsigned file = find_inode_that(super, is_sound_file, random);
    const unsigned way = random_below(random, 3);
    unsigned block =
        random_percent(random, 40) ? LAST_BLOCK : random_between(random, 1, LAST_BLOCK);
    if (file != NO_INODE && way > 0)
        block = inode_extent(inode_get(super, file)).end - 1;
    if (file != NO_INODE && way == 2)
        *own = (struct inode){true, false, 1, (uint8_t)block, ROOT_INODE};
    else
        blocks_mark(super, (struct extent){block, block + 1}, !block_is_marked(super, block));
}

static void damage_state(struct superblock *super, unsigned index, struct inode *own,
                         struct random *random)
{
    const unsigned way = random_below(random, 4);
    if (way > 0)
        memset(super->inodes[index], 0, NAME_BYTES);
    /* A free inode with a name, with a start block, or with a type; or a used one without a name.
     */
    if (way < 3)
        *own = (struct inode){.start = way == 1, .is_directory = way == 2};
}

static uint8_t bad_parent(struct superblock *super, struct random *random)
{
    const unsigned file = find_inode_that(super, is_sound_file, random);
    const unsigned way = random_below(random, 3);
    const unsigned spare = way == 2 ? take_inode(super, random) : NO_INODE;
    if (spare != NO_INODE)
        memset(super->inodes[spare], 0, INODE_BYTES);
    return (uint8_t)(way == 1 ? file : spare);
}

bool damage_superblock(struct superblock *super, enum course_check check, struct random *random)
{
    const unsigned index = take_inode(super, random);
    const unsigned twin = check == CHECK_NAMES ? take_inode(super, random) : index;
    if (index == NO_INODE || twin == NO_INODE)
        return false;
    struct inode own = inode_get(super, index);
    if (check == CHECK_FREE_LIST) {
        damage_free_list(super, &own, random);
    } else if (check == CHECK_NAMES) {
        const unsigned directory =
            random_percent(random, 50) ? take_inode(super, random) : NO_INODE;
        own.parent = (uint8_t)(directory != NO_INODE ? directory : ROOT_INODE);
        inode_put(super, twin, own);
        inode_set_name(super, twin,
                       random_percent(random, 50) ? name_from("twins") : inode_name(super, index));
        inode_set_name(super, index, inode_name(super, twin));
    } else if (check == CHECK_INODE_STATE) {
        damage_state(super, index, &own, random);
    } else if (check == CHECK_START_BLOCK) {
        own = (struct inode){true, false, 1, (uint8_t)(random_percent(random, 50) ? 128 : 255),
                             ROOT_INODE};
    } else if (check == CHECK_DIRECTORY) {
        own.start = (uint8_t)random_between(random, 1, LAST_BLOCK);
    } else {
        own.parent = check == CHECK_OWN_PARENT ? (uint8_t)index : bad_parent(super, random);
    }
    inode_put(super, index, own);
    return true;
}

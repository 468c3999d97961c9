#include "formats/fat/nodes.h"

#include <stdlib.h>

#include "base/hash.h"
#include "formats/fat/table.h"

enum { FIRST_BUCKETS = 256 };

static node_id *bucket_for(const struct fat *fs, node_id directory, const char *name)
{
    const uint64_t hash = hash_bytes(HASH_START + directory * HASH_START, name, strlen(name));
    return &fs->buckets.items[(hash ^ hash >> 32) & (fs->buckets.count - 1)];
}

node_id node_lookup(const struct fat *fs, node_id directory, const char *name)
{
    node_id id = fs->buckets.count > 0 ? *bucket_for(fs, directory, name) : NO_NODE;
    while (id != NO_NODE &&
           (fat_node(fs, id)->parent != directory || strcmp(fat_node(fs, id)->name, name) != 0))
        id = fat_node(fs, id)->next_in_bucket;
    return id;
}

/* Returns whether it was there. */
static bool unindex_name(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    node_id *link = bucket_for(fs, node->parent, node->name);
    while (*link != NO_NODE && *link != id)
        link = &fat_node(fs, *link)->next_in_bucket;
    if (*link == NO_NODE)
        return false;
    *link = node->next_in_bucket;
    return true;
}

/* Of siblings with one name, only the first is in the index. */
static void index_name(struct fat *fs, node_id id)
{
    struct fat_node *node = fat_node(fs, id);
    const node_id twin = node_lookup(fs, node->parent, node->name);
    if (twin != NO_NODE) {
        fs->has_twins = true;
        if (fat_node(fs, twin)->slot <= node->slot)
            return;
        unindex_name(fs, twin);
    }
    node_id *bucket = bucket_for(fs, node->parent, node->name);
    node->next_in_bucket = *bucket;
    *bucket = id;
}

static bool is_attached(const struct fat_node *node)
{
    return node->live && node->parent != NO_NODE;
}

static void index_all_names(struct fat *fs)
{
    for (size_t i = 0; i < fs->buckets.count; i++)
        fs->buckets.items[i] = NO_NODE;
    for (node_id id = 0; id < fs->nodes.count; id++) {
        if (is_attached(fat_node(fs, id)))
            index_name(fs, id);
    }
}

static int save(struct fat *fs, node_id id)
{
    const int status = ARRAY_PUSH(&fs->saved_nodes, ((struct saved_node){id, *fat_node(fs, id)}));
    if (status == 0)
        fat_node(fs, id)->saved_at = (uint32_t)fs->saved_nodes.count;
    return status;
}

int node_touch(struct fat *fs, node_id id)
{
    if (fat_node(fs, id)->saved_at != 0)
        return 0;
    const int status = fat_begin_change(fs);
    return status == 0 ? save(fs, id) : status;
}

static int make_room_for_a_node(struct fat *fs)
{
    if (fs->first_unused_node != NO_NODE)
        return 0;
    if (fs->nodes.count >= fs->buckets.count) {
        const size_t count = fs->buckets.count > 0 ? fs->buckets.count * 4 : FIRST_BUCKETS;
        if (count >= NO_NODE || ARRAY_RESERVE(&fs->buckets, count) != 0)
            return -ENOMEM;
        fs->buckets.count = count;
        index_all_names(fs);
    }
    const struct fat_node unused = {.parent = NO_NODE, .next_in_bucket = NO_NODE};
    const int status = ARRAY_PUSH(&fs->nodes, unused);
    if (status == 0)
        fs->first_unused_node = (node_id)fs->nodes.count - 1;
    return status;
}

int node_add(struct fat *fs, const struct fat_entry *entry, bool loading, node_id *id)
{
    char *name = strdup(entry->name);
    int status = name != NULL ? make_room_for_a_node(fs) : -ENOMEM;
    *id = fs->first_unused_node;
    if (status == 0 && !loading)
        status = node_touch(fs, *id);
    if (status != 0) {
        free(name);
        return status;
    }
    struct fat_node *node = fat_node(fs, *id);
    fs->first_unused_node = node->next_in_bucket;
    *node = (struct fat_node){
        .name = name,
        .parent = NO_NODE,
        .size = entry->size,
        .first = entry->first,
        .created = entry->created,
        .modified = entry->modified,
        .accessed = entry->accessed,
        .live = true,
        .is_directory = entry->is_directory,
        .saved_at = node->saved_at,
    };
    return 0;
}

int node_set_name(struct fat *fs, node_id id, const char *name)
{
    struct fat_node *node = fat_node(fs, id);
    char *copy = strdup(name);
    if (copy == NULL)
        return -ENOMEM;
    if (node->name != fs->saved_nodes.items[node->saved_at - 1].node.name)
        free(node->name);
    node->name = copy;
    return 0;
}

/* The directory has room for the slot. */
static void fill_slot(struct fat *fs, node_id id)
{
    const struct fat_node *node = fat_node(fs, id);
    struct fat_node *directory = fat_node(fs, node->parent);
    while (directory->slots.count <= node->slot)
        directory->slots.items[directory->slots.count++] = NO_NODE;
    directory->slots.items[node->slot] = id;
    directory->children++;
    directory->subdirectories += node->is_directory;
    fs->entries++;
}

int node_attach(struct fat *fs, node_id id, node_id directory, uint32_t slot)
{
    if (ARRAY_RESERVE(&fat_node(fs, directory)->slots, (size_t)slot + 1) != 0)
        return -ENOMEM;
    fat_node(fs, id)->parent = directory;
    fat_node(fs, id)->slot = slot;
    fill_slot(fs, id);
    index_name(fs, id);
    return 0;
}

void node_detach(struct fat *fs, node_id id)
{
    struct fat_node *node = fat_node(fs, id);
    struct fat_node *directory = fat_node(fs, node->parent);
    const bool was_indexed = unindex_name(fs, id);
    directory->slots.items[node->slot] = NO_NODE;
    while (directory->slots.count > 0 &&
           directory->slots.items[directory->slots.count - 1] == NO_NODE)
        directory->slots.count--;
    directory->children--;
    directory->subdirectories -= node->is_directory;
    if (node->slot < directory->lowest_free_slot)
        directory->lowest_free_slot = node->slot;
    fs->entries--;
    node->parent = NO_NODE;

    /* Only the flat formats let a volume with twins be written, and their lists are short. */
    if (!was_indexed || !fs->has_twins || fat_has_directories(fs))
        return;
    for (size_t slot = 0; slot < directory->slots.count; slot++) {
        const node_id other = directory->slots.items[slot];
        if (other != NO_NODE && strcmp(fat_node(fs, other)->name, node->name) == 0)
            index_name(fs, other);
    }
}

static void free_parts(struct fat_node *node)
{
    free(node->name);
    free(node->chain.items);
    free(node->slots.items);
}

static void settle_node(struct fat *fs, struct saved_node *saved, bool keep)
{
    struct fat_node *node = fat_node(fs, saved->id);
    if (node->name != saved->node.name)
        free(keep ? saved->node.name : node->name);
    if (!keep) {
        saved->node.chain = node->chain;
        saved->node.slots = node->slots;
        saved->node.holds = node->holds;
        *node = saved->node;
    }
    node->saved_at = 0;
    if (!node->live) {
        free_parts(node);
        *node = (struct fat_node){.parent = NO_NODE, .next_in_bucket = fs->first_unused_node};
        fs->first_unused_node = saved->id;
    }
}

/* Arrays never shrink, so there is room for what they held before. */
static void derive_again(struct fat *fs)
{
    fs->entries = 0;
    for (node_id id = 0; id < fs->nodes.count; id++) {
        struct fat_node *node = fat_node(fs, id);
        node->chain.count = node->slots.count = 0;
        node->children = node->subdirectories = node->lowest_free_slot = 0;
        if (node->live && node->blocks > node->borrowed)
            fs->owners[node->first] = id + 1;
    }
    for (node_id id = 0; id < fs->nodes.count; id++) {
        if (is_attached(fat_node(fs, id)))
            fill_slot(fs, id);
    }
    index_all_names(fs);
}

void nodes_settle(struct fat *fs, bool keep)
{
    for (size_t i = 0; i < fs->saved_nodes.count; i++)
        settle_node(fs, &fs->saved_nodes.items[i], keep);
    if (!keep && fs->saved_nodes.count > 0)
        derive_again(fs);
    fs->saved_nodes.count = 0;
}

void nodes_free(struct fat *fs)
{
    nodes_settle(fs, true);
    for (node_id id = 0; id < fs->nodes.count; id++)
        free_parts(fat_node(fs, id));
    free(fs->nodes.items);
    free(fs->buckets.items);
    free(fs->saved_nodes.items);
}

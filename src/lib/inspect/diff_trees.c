/* Compares two volumes by their names and contents, whatever their layout. */
#include <inttypes.h>

#include "lib/base/bytes.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/inspect/diff.h"
#include "lib/volume/path.h"
#include "lib/volume/walk.h"

enum {
    CHUNK_BYTES = 32 * 1024,
    /* Files that share blocks can hold far more than their image does. Contents are compared only
     * up to this many times its size; the comparison of bytes still finds every difference. */
    MOST_IMAGES_OF_CONTENT = 8
};

/* One volume is walked, and each of its nodes is sought in the other. */
struct comparison {
    struct volume *walked, *other;
    bool walking_now;
    struct diff_listener listener;
    struct output subject, change;
    uint64_t compared_bytes;
};

static int first_difference(const struct comparison *comparison, node_id id, node_id twin,
                            uint64_t length, uint64_t *at)
{
    uint8_t ours[CHUNK_BYTES];
    uint8_t theirs[CHUNK_BYTES];
    for (*at = 0; *at < length;) {
        const size_t part = (size_t)min_u64(length - *at, CHUNK_BYTES);
        int status = comparison->walked->ops->read(comparison->walked, id, *at, ours, part);
        if (status == 0)
            status = comparison->other->ops->read(comparison->other, twin, *at, theirs, part);
        if (status != 0)
            return status;
        size_t same = memcmp(ours, theirs, part) == 0 ? part : 0;
        while (same < part && ours[same] == theirs[same])
            same++;
        *at += same;
        if (same < part)
            break;
    }
    return 0;
}

static int compare_files(struct comparison *comparison, const struct walk *walk, node_id twin)
{
    const struct node was = volume_stat(comparison->other, twin);
    const bool is_affordable =
        comparison->compared_bytes / MOST_IMAGES_OF_CONTENT < disk_size(comparison->walked->disk);
    const uint64_t common = is_affordable ? min_u64(walk->node.readable, was.readable) : 0;
    uint64_t at;
    const int status = first_difference(comparison, walk->id, twin, common, &at);
    comparison->compared_bytes += at;
    if (walk->node.size != was.size)
        output_format(&comparison->change, "%" PRIu64 " bytes, was %" PRIu64 "%s", walk->node.size,
                      was.size, at < common ? "; " : "");
    if (at < common)
        output_format(&comparison->change, "content differs from byte %" PRIu64, at);
    return status;
}

/* Sets `*twin` to the node of that name and kind in the other volume, if there is one. */
static int compare_node(struct comparison *comparison, const struct walk *walk, node_id directory,
                        node_id *twin)
{
    struct volume *other = comparison->other;
    const struct node *node = &walk->node;
    *twin = other->ops->lookup(other, directory, node->name);
    if (*twin != NO_NODE && volume_stat(other, *twin).is_directory != node->is_directory)
        *twin = NO_NODE;
    /* A name that two siblings share means the first of them. */
    if (comparison->walked->ops->lookup(comparison->walked, node->parent, node->name) != walk->id) {
        *twin = NO_NODE;
        return 0;
    }

    int status = 0;
    comparison->subject.length = comparison->change.length = 0;
    if (*twin == NO_NODE)
        output_text(&comparison->change, comparison->walking_now ? "is new" : "is gone");
    else if (comparison->walking_now && !node->is_directory)
        status = compare_files(comparison, walk, *twin);
    if (status == 0 && comparison->change.length > 0) {
        output_format(&comparison->subject, "%s `%s`", node->is_directory ? "directory" : "file",
                      escaped(node_path(comparison->walked, walk->id).text).text);
        comparison->listener.hear(comparison->listener.context,
                                  (struct difference){output_string(&comparison->subject),
                                                      output_string(&comparison->change)});
    }
    return status;
}

static int compare_one_way(struct comparison comparison)
{
    struct walk walk;
    node_id directory = ROOT_NODE; /* in the other volume */
    int status = 0;
    walk_start(&walk, comparison.walked, ROOT_NODE);
    while (status == 0 && walk_next(&walk)) {
        node_id twin;
        if (walk.id == ROOT_NODE)
            continue;
        if (walk.leaving) {
            directory = volume_stat(comparison.other, directory).parent;
            continue;
        }
        status = compare_node(&comparison, &walk, directory, &twin);
        if (walk.node.is_directory && twin != NO_NODE)
            directory = twin;
        else if (walk.node.is_directory)
            walk_skip(&walk);
    }
    status = first_failure(status, output_close(&comparison.subject));
    status = first_failure(status, output_close(&comparison.change));
    return first_failure(status, walk_end(&walk));
}

int diff_trees(struct volume *was, struct volume *now, struct diff_listener listener)
{
    const int status =
        compare_one_way((struct comparison){.walked = was, .other = now, .listener = listener});
    if (status != 0)
        return status;
    return compare_one_way((struct comparison){
        .walked = now, .other = was, .walking_now = true, .listener = listener});
}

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
    /* In a damaged image, files can share blocks and so hold far more data than the image does.
     * Contents are compared only up to this many times the image's size. The comparison of bytes in
     * diff.c still finds every difference. */
    CONTENT_LIMIT_FACTOR = 8
};

/* One volume is walked, and each of its nodes is looked up in the other. */
struct comparison {
    struct volume *walked, *other;
    bool walking_now;
    struct diff_listener listener;
    struct output subject, change, mismatch;
    uint64_t compared_bytes;
};

static int first_difference(const struct comparison *comparison, node_id id, node_id match,
                            uint64_t length, uint64_t *at)
{
    uint8_t ours[CHUNK_BYTES];
    uint8_t theirs[CHUNK_BYTES];
    for (*at = 0; *at < length;) {
        const size_t part = (size_t)min_u64(length - *at, CHUNK_BYTES);
        int status = comparison->walked->ops->read(comparison->walked, id, *at, ours, part);
        if (status == 0)
            status = comparison->other->ops->read(comparison->other, match, *at, theirs, part);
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

static int compare_files(struct comparison *comparison, const struct walk *walk, node_id match)
{
    const struct node was = volume_stat(comparison->other, match);
    const bool is_within_limit =
        comparison->compared_bytes / CONTENT_LIMIT_FACTOR < disk_size(comparison->walked->disk);
    const uint64_t common = is_within_limit ? min_u64(walk->node.readable, was.readable) : 0;
    uint64_t at;
    const int status = first_difference(comparison, walk->id, match, common, &at);
    comparison->compared_bytes += at;
    if (walk->node.size != was.size) {
        const char *separator = at < common ? "; " : "";
        output_format(&comparison->change, "%" PRIu64 " bytes, was %" PRIu64 "%s", walk->node.size,
                      was.size, separator);
        output_format(&comparison->mismatch, "expected %" PRIu64 " bytes, got %" PRIu64 "%s",
                      was.size, walk->node.size, separator);
    }
    if (at < common) {
        output_format(&comparison->change, "content differs from byte %" PRIu64, at);
        output_format(&comparison->mismatch, "the first wrong byte is byte %" PRIu64, at);
    }
    return status;
}

/* Sets `*match` to the node with the same name and kind in the other volume, if there is one. */
static int compare_node(struct comparison *comparison, const struct walk *walk, node_id directory,
                        node_id *match)
{
    struct volume *other = comparison->other;
    const struct node *node = &walk->node;
    *match = other->ops->lookup(other, directory, node->name);
    if (*match != NO_NODE && volume_stat(other, *match).is_directory != node->is_directory)
        *match = NO_NODE;
    /* If two entries of a directory have the same name, only the first is compared. */
    if (comparison->walked->ops->lookup(comparison->walked, node->parent, node->name) != walk->id) {
        *match = NO_NODE;
        return 0;
    }

    int status = 0;
    comparison->subject.length = comparison->change.length = comparison->mismatch.length = 0;
    if (*match == NO_NODE) {
        output_text(&comparison->change, comparison->walking_now ? "is new" : "is gone");
        output_text(&comparison->mismatch, comparison->walking_now
                                               ? "exists, but is not expected"
                                               : "is expected, but does not exist");
    } else if (comparison->walking_now && !node->is_directory) {
        status = compare_files(comparison, walk, *match);
    }
    if (status == 0 && comparison->change.length > 0) {
        output_format(&comparison->subject, "%s `%s`", node->is_directory ? "directory" : "file",
                      escaped(node_path(comparison->walked, walk->id).text).text);
        comparison->listener.on_difference(
            comparison->listener.context,
            (struct difference){output_string(&comparison->subject),
                                output_string(&comparison->change),
                                output_string(&comparison->mismatch)});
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
        node_id match;
        if (walk.id == ROOT_NODE)
            continue;
        if (walk.leaving) {
            directory = volume_stat(comparison.other, directory).parent;
            continue;
        }
        status = compare_node(&comparison, &walk, directory, &match);
        if (walk.node.is_directory && match != NO_NODE)
            directory = match;
        else if (walk.node.is_directory)
            walk_skip(&walk);
    }
    status = first_failure(status, output_close(&comparison.subject));
    status = first_failure(status, output_close(&comparison.change));
    status = first_failure(status, output_close(&comparison.mismatch));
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

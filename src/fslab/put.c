#include "fslab/copying.h"
#include "lib/base/bytes.h"
#include "lib/volume/path.h"

/* Chooses the directory and name as cp would. */
static int place_tree(struct target *target, struct host_tree *tree, const char *path,
                      const struct transfer_watcher *watcher)
{
    const struct host_entry *top = &tree->entries.items[0];
    struct location to;
    int status = path_locate(target->volume, path, &to);
    if (status == 0 && to.id == NO_NODE && to.wants_directory && !top->is_directory)
        status = -ENOENT;
    if (target_report_failure(target, path, status) != 0)
        return status;
    if (to.id == NO_NODE || !volume_stat(target->volume, to.id).is_directory)
        return import_tree(target->volume, tree, to.directory, to.name, watcher);
    const bool nameless = strlen(top->name) <= 2 && top->name[strspn(top->name, ".")] == '\0';
    return import_tree(target->volume, tree, to.id, nameless ? NULL : top->name, watcher);
}

/* The smallest and largest number of blocks that a tree may need. They differ if the format stores
 * directories in blocks: an entry may then need a block of its own, and space in its directory. */
struct need {
    uint64_t least_blocks, most_blocks;
};

static struct need estimate_need(const struct host_tree *tree, const struct usage *usage)
{
    enum { ENTRIES_PER_BLOCK = 4 }; /* fewer than any format holds */
    struct need need = {0, 0};
    const bool entries_take_blocks = usage->entry_limit == 0;
    for (size_t i = 0; i < tree->entries.count; i++) {
        const struct host_entry *entry = &tree->entries.items[i];
        const uint64_t blocks = divide_up(entry->size, usage->block_bytes);
        need.least_blocks += blocks;
        need.most_blocks +=
            entries_take_blocks ? blocks + 1 : max_u64(blocks, !entry->is_directory);
    }
    if (entries_take_blocks)
        need.most_blocks += 1 + tree->entries.count / ENTRIES_PER_BLOCK;
    return need;
}

/* Returns advice for a copy that did not fit, or NULL if no advice is certain to help. */
static const char *advise(int status, const struct host_tree *tree, const struct usage *before)
{
    const struct need need = estimate_need(tree, before);
    const size_t entries = tree->entries.count;
    /* The top of the tree needs no entry if it merges with a directory. */
    if (need.least_blocks > before->data_blocks ||
        (before->entry_limit > 0 && entries - 1 > before->entry_limit))
        return "this would not fit even if the image were empty";
    const bool entries_fit = before->entry_limit == 0 || entries <= before->entry_limit;
    if (status == -ERR_NO_RUN && (entries == 1 || need.most_blocks <= before->free_blocks))
        return "run 'fslab defrag' to make the free blocks contiguous";
    if (before->entries > 0 && entries_fit && need.most_blocks <= before->data_blocks)
        return "remove some files with 'fslab rm' to make room";
    return NULL;
}

static int run(struct call *call)
{
    const char *host_path = call->operands[1];
    struct stat info;
    if (!has_option(call, OPT_RECURSIVE) && stat(host_path, &info) == 0 && S_ISDIR(info.st_mode)) {
        console_error(call->console, "%s: is a folder; use -r to copy a folder",
                      escaped(host_path).text);
        return EXIT_FAILED;
    }
    struct target target;
    if (!target_open_to_write(&target, call, call->operands[0]))
        return EXIT_FAILED;

    struct copying copying;
    struct host_tree tree = {0};
    struct usage before;
    target.volume->ops->usage(target.volume, &before);
    copying_start(&copying, &target);
    int status = host_tree_scan(&tree, host_path, &copying.watcher);
    if (status == 0)
        status =
            place_tree(&target, &tree, call->arguments.operand_count > 2 ? call->operands[2] : "/",
                       &copying.watcher);
    copying_end(&copying);
    const bool lacks_room =
        status == -ERR_NO_BLOCKS || status == -ERR_NO_RUN || status == -ERR_NO_ENTRIES;
    const char *advice = lacks_room ? advise(status, &tree, &before) : NULL;
    if (advice != NULL)
        console_error(call->console, "%s: %s", escaped(target.path).text, advice);
    host_tree_free(&tree);
    return target_finish(&target, status);
}

const struct verb verb_put = {
    .name = "put",
    .synopsis = "[-r] IMAGE HOST_PATH [PATH]",
    .summary = "Copy a file or folder into an image",
    .details = "If PATH is a directory, the copy goes inside it, as with cp. An existing file\n"
               "with the same name is replaced. To copy only the contents of a folder, write\n"
               "HOST_PATH as 'DIR/.'.\n"
               "If anything does not fit, nothing is copied. On cmput379, a file is padded with\n"
               "zeros to a whole number of blocks.\n",
    .example = "put disk0 notes.txt /notes",
    .options = WRITING_OPTIONS | OPTION(OPT_RECURSIVE),
    .least_operands = 2,
    .most_operands = 3,
    .run = run,
};

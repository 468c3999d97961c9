#include "cmd/fslab/copying.h"
#include "volume/path.h"

/* Chooses the directory and name as cp would. */
static int place_tree(struct target *target, struct host_tree *tree, const char *path,
                      const struct transfer_watcher *watcher)
{
    const struct host_entry *top = &tree->entries.items[0];
    struct location to;
    int status = path_locate(target->volume, path, &to);
    if (status == 0 && to.id == NO_NODE && to.wants_directory && !top->is_directory)
        status = -ENOENT;
    if (target_complain(target, path, status) != 0)
        return status;
    if (to.id == NO_NODE || !volume_stat(target->volume, to.id).is_directory)
        return import_tree(target->volume, tree, to.directory, to.name, watcher);
    const bool nameless = strlen(top->name) <= 2 && top->name[strspn(top->name, ".")] == '\0';
    return import_tree(target->volume, tree, to.id, nameless ? NULL : top->name, watcher);
}

static int run(struct call *call)
{
    const char *host_path = call->operands[1];
    struct stat facts;
    if (!has_option(call, OPT_RECURSIVE) && stat(host_path, &facts) == 0 &&
        S_ISDIR(facts.st_mode)) {
        console_error(call->console, "%s: is a folder; -r copies one", shown(host_path).text);
        return EXIT_FAILED;
    }
    struct target target;
    if (!target_open_to_write(&target, call, call->operands[0]))
        return EXIT_FAILED;

    struct copying copying;
    struct host_tree tree = {0};
    copying_start(&copying, &target);
    int status = host_tree_scan(&tree, host_path, &copying.watcher);
    if (status == 0)
        status =
            place_tree(&target, &tree, call->arguments.operand_count > 2 ? call->operands[2] : "/",
                       &copying.watcher);
    copying_end(&copying);
    host_tree_free(&tree);
    return target_finish(&target, status);
}

const struct verb verb_put = {
    .name = "put",
    .synopsis = "[-r] IMAGE HOST_PATH [PATH]",
    .summary = "Copy a file or folder in: all of it, or none",
    .details = "As with cp, it goes into PATH if that is a directory, and replaces a file of its\n"
               "name. 'DIR/.' copies what is in DIR. A cmput379 file is padded to whole blocks.\n",
    .example = "put disk0 notes.txt /notes",
    .options = WRITING_OPTIONS | OPTION(OPT_RECURSIVE),
    .least_operands = 2,
    .most_operands = 3,
    .run = run,
};

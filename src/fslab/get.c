#include "fslab/copying.h"
#include "lib/volume/path.h"

static int run(struct call *call)
{
    struct target target;
    if (!target_open_to_read(&target, call, call->operands[0]))
        return EXIT_FAILED;
    const char *path = call->operands[1];
    node_id id;
    int status = target_report_failure(&target, path, path_find(target.volume, path, &id));
    if (status == 0 && volume_stat(target.volume, id).is_directory &&
        !has_option(call, OPT_RECURSIVE)) {
        console_error(call->console, "%s: %s: is a directory; -r copies one",
                      escaped(target.path).text, escaped(path).text);
        status = -EISDIR;
    }
    if (status == 0) {
        struct copying copying;
        copying_start(&copying, &target);
        status = export_tree(target.volume, id, call->operands[2], &copying.watcher);
        copying_end(&copying);
    }
    return target_finish(&target, status);
}

const struct verb verb_get = {
    .name = "get",
    .synopsis = "[-r] IMAGE PATH HOST_PATH",
    .summary = "Copy a file or directory out",
    .details =
        "As with cp, it goes into HOST_PATH if that is a folder; the root's entries always\n"
        "do. A name that the host cannot take, such as .. or a/b, is changed and reported.\n"
        "From a damaged image it copies all that it can, and fails if anything may be missing.\n",
    .example = "get -r disk0 / out",
    .options = READING_OPTIONS | OPTION(OPT_RECURSIVE),
    .least_operands = 3,
    .most_operands = 3,
    .run = run,
};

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
        console_error(call->console, "%s: %s: is a directory; use -r to copy a directory",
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
    .summary = "Copy a file or directory out of an image",
    .details = "If HOST_PATH is a folder, the copy goes inside it, as with cp. If PATH is /,\n"
               "the root's entries go directly into HOST_PATH.\n"
               "A name that is not valid on this computer, such as .. or a/b, is changed, and a\n"
               "message gives the new name.\n"
               "If the image is damaged, get copies all that it can read. It exits with 1 if\n"
               "anything may be missing.\n",
    .example = "get -r disk0 / out",
    .options = READING_OPTIONS | OPTION(OPT_RECURSIVE),
    .least_operands = 3,
    .most_operands = 3,
    .run = run,
};

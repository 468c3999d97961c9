#include "lib/inspect/map.h"
#include "fslab/access.h"
#include "lib/cli/save.h"

static int write_svg(const struct target *target, const struct map *map, const char *path)
{
    if (strcmp(path, "-") == 0) {
        map_write_svg(map, target->path, target->call->out);
        return 0;
    }
    struct output picture = {0};
    map_write_svg(map, target->path, &picture);
    return target_report_failure(target, path, save_output(&picture, path, target->path));
}

static int run(struct call *call)
{
    struct target target;
    struct map map;
    if (!target_open_to_read(&target, call, call->operands[0]))
        return EXIT_FAILED;
    int status = target_report_failure(&target, NULL, map_build(target.volume, &map));
    if (status == 0 && has_option(call, OPT_SVG))
        status = write_svg(&target, &map, option_value(call, OPT_SVG));
    if (status == 0 && call->json != NULL) {
        json_open(call->json, NULL, '{');
        map_write_json(&map, call->json);
        json_close(call->json, '}');
    } else if (status == 0 && !has_option(call, OPT_SVG)) {
        map_write_text(&map, wants_colour(), call->out);
    }
    map_free(&map);
    return target_finish(&target, status);
}

const struct verb verb_map = {
    .name = "map",
    .synopsis = "[--svg FILE] IMAGE",
    .summary = "Draw which file owns each block",
    .details = "The map also marks damaged blocks. It uses colour only on a terminal, and only\n"
               "if NO_COLOR is not set. FILE is replaced if it exists.\n",
    .example = "map --svg disk0.svg disk0",
    .options = REPORTING_OPTIONS | OPTION(OPT_SVG),
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};

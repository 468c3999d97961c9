#include <inttypes.h>
#include <stdlib.h>
#include <time.h>

#include "fslab/access.h"
#include "lib/volume/path.h"
#include "lib/volume/walk.h"

struct row {
    node_id id;
    size_t name_at;
    const char *name; /* set after all names are collected, since the buffer may move */
};

struct listing {
    struct call *call;
    struct volume *volume;
    ARRAY(struct row) rows;
    struct output names;
    struct output directory; /* the path of the directory; "" for the root */
};

/* JSON output includes hidden names, because a program can filter them itself. */
static bool is_hidden(const struct call *call, const char *name)
{
    return name[0] == '.' && !has_option(call, OPT_ALL) && call->json == NULL;
}

static void write_time(int64_t seconds, struct output *out)
{
    const time_t when = (time_t)seconds;
    struct tm parts;
    char text[64];
    const bool known = localtime_r(&when, &parts) != NULL &&
                       strftime(text, sizeof text, "%Y-%m-%d %H:%M", &parts) > 0;
    output_format(out, "%-16s ", known ? text : "?");
}

static void write_json(struct listing *listing, const struct node *node)
{
    struct json *json = listing->call->json;
    struct output *path = &listing->directory;
    const size_t directory_length = path->length;
    output_format(path, "/%s", node->name);
    json_open(json, NULL, '{');
    json_text(json, "path", output_string(path));
    json_text(json, "name", node->name);
    json_text(json, "type", node->is_directory ? "directory" : "file");
    json_number(json, "size", (int64_t)node->size);
    json_number(json, "blocks", node->blocks);
    if (node->blocks > 0)
        json_number(json, "first_block", node->first_block);
    if (listing->volume->format->has_times)
        json_number(json, "modified", node->modified);
    json_close(json, '}');
    path->length = directory_length;
}

static void write_row(struct listing *listing, node_id id)
{
    const struct node node = volume_stat(listing->volume, id);
    struct output *out = listing->call->out;
    if (listing->call->json != NULL) {
        write_json(listing, &node);
        return;
    }
    if (has_option(listing->call, OPT_LONG)) {
        output_format(out, "%c %10" PRIu64 " %6" PRIu32 " ", node.is_directory ? 'd' : '-',
                      node.size, node.blocks);
        if (node.blocks > 0)
            output_format(out, "@%-6" PRIu32 " ", node.first_block);
        else
            output_text(out, "-       ");
        if (listing->volume->format->has_times)
            write_time(node.modified, out);
    }
    output_format(out, "%s\n", escaped(node.name).text);
}

static int by_name(const void *one, const void *other)
{
    const struct row *a = one;
    const struct row *b = other;
    const int order = strcmp(a->name, b->name);
    return order != 0 ? order : a->id < b->id ? -1 : 1;
}

static int list_directory(struct listing *listing, node_id directory)
{
    struct volume *volume = listing->volume;
    listing->rows.count = listing->names.length = 0;
    uint64_t cursor = 0;
    for (node_id id; (id = volume->ops->next_child(volume, directory, &cursor)) != NO_NODE;) {
        const struct node node = volume_stat(volume, id);
        if (is_hidden(listing->call, node.name))
            continue;
        if (ARRAY_PUSH(&listing->rows, ((struct row){id, listing->names.length, NULL})) != 0)
            return -ENOMEM;
        output_bytes(&listing->names, node.name, strlen(node.name) + 1);
    }
    if (listing->names.status != 0 || listing->rows.count == 0)
        return listing->names.status;
    for (size_t i = 0; i < listing->rows.count; i++)
        listing->rows.items[i].name = listing->names.bytes + listing->rows.items[i].name_at;
    qsort(listing->rows.items, listing->rows.count, sizeof *listing->rows.items, by_name);
    for (size_t i = 0; i < listing->rows.count; i++)
        write_row(listing, listing->rows.items[i].id);
    return 0;
}

static void set_directory(struct listing *listing, node_id top, const char *beneath)
{
    listing->directory.length = 0;
    output_text(&listing->directory, top == ROOT_NODE ? "" : node_path(listing->volume, top).text);
    output_text(&listing->directory, beneath);
}

static int list_tree(struct listing *listing, node_id top)
{
    const struct call *call = listing->call;
    const bool recursive = has_option(call, OPT_LIST_RECURSIVE);
    struct walk walk;
    int status = 0;
    walk_start(&walk, listing->volume, top);
    while (status == 0 && walk_next(&walk) && (recursive || walk.id == top)) {
        if (!walk.node.is_directory || walk.leaving)
            continue;
        if (walk.id != top && is_hidden(call, walk.node.name)) {
            walk_skip(&walk);
            continue;
        }
        set_directory(listing, top, walk_path(&walk));
        if (recursive && call->json == NULL) {
            output_text(call->out, walk.id == top ? "" : "\n");
            output_safe(call->out, FOR_TERMINAL,
                        walk.id == ROOT_NODE ? "/" : output_string(&listing->directory));
            output_text(call->out, ":\n");
        }
        status = list_directory(listing, walk.id);
    }
    return first_failure(status, walk_end(&walk));
}

static int list(struct call *call, struct volume *volume, node_id id)
{
    struct listing listing = {.call = call, .volume = volume};
    const struct node node = volume_stat(volume, id);
    int status = 0;
    if (call->json != NULL) {
        json_open(call->json, NULL, '{');
        json_open(call->json, "entries", '[');
    }
    if (node.is_directory) {
        status = list_tree(&listing, id);
    } else {
        set_directory(&listing, node.parent, "");
        write_row(&listing, id);
    }
    if (call->json != NULL) {
        json_close(call->json, ']');
        json_close(call->json, '}');
    }
    free(listing.rows.items);
    output_close(&listing.names);
    return first_failure(status, output_close(&listing.directory));
}

static int run(struct call *call)
{
    struct target target;
    if (!target_open_to_read(&target, call, call->operands[0]))
        return EXIT_FAILED;
    const char *path = call->arguments.operand_count > 1 ? call->operands[1] : "/";
    node_id id;
    int status = path_find(target.volume, path, &id);
    if (status == 0)
        status = list(call, target.volume, id);
    return target_finish(&target, target_report_failure(&target, path, status));
}

const struct verb verb_ls = {
    .name = "ls",
    .synopsis = "[-l] [-a] [-R] IMAGE [PATH]",
    .summary = "List a directory",
    .details = "",
    .example = "ls -lR disk0",
    .options = REPORTING_OPTIONS | OPTION(OPT_LONG) | OPTION(OPT_ALL) | OPTION(OPT_LIST_RECURSIVE),
    .least_operands = 1,
    .most_operands = 2,
    .run = run,
};

#include "lib/grade/tree.h"

#include <stdlib.h>
#include <string.h>

#include "lib/base/folder.h"
#include "lib/base/status.h"

struct walk {
    int (*visit)(void *context, const struct tree_entry *entry);
    void *context;
    size_t top_length;
    struct names pending;
};

static int visit_entry(struct walk *walk, const char *folder, const char *name)
{
    char *path = path_join(folder, name);
    if (path == NULL)
        return -ENOMEM;
    const char *after_top = path + walk->top_length;
    struct tree_entry entry = {
        .path = path, .relative = after_top + strspn(after_top, "/"), .name = name};
    int status = lstat(path, &entry.facts) == 0 ? walk->visit(walk->context, &entry)
                 : errno == ENOENT              ? TREE_SKIP_FOLDER
                                                : status_from_errno();
    if (status == 0 && S_ISDIR(entry.facts.st_mode))
        status = names_take(&walk->pending, strdup(path));
    free(path);
    return status == TREE_SKIP_FOLDER ? 0 : status;
}

int tree_walk(const char *top, int (*visit)(void *context, const struct tree_entry *entry),
              void *context)
{
    struct walk walk = {visit, context, strlen(top), {0}};
    int status = names_take(&walk.pending, strdup(top));
    for (size_t next = 0; status == 0 && next < walk.pending.count; next++) {
        struct names names = {0};
        status = folder_list(walk.pending.items[next], &names);
        status = status == -ENOENT && next > 0 ? 0 : status;
        for (size_t i = 0; status == 0 && i < names.count; i++)
            status = visit_entry(&walk, walk.pending.items[next], names.items[i]);
        names_free(&names);
    }
    names_free(&walk.pending);
    return status == TREE_STOP ? 0 : status;
}

int tree_size_add(struct tree_size *size, const struct tree_entry *entry, uint64_t most_bytes)
{
    size->bytes += S_ISREG(entry->facts.st_mode) ? (uint64_t)entry->facts.st_size : 0;
    return ++size->entries > MOST_TREE_ENTRIES || size->bytes > most_bytes ? -EFBIG : 0;
}

struct measuring {
    struct tree_size size;
    uint64_t most_bytes;
};

static int measure(void *context, const struct tree_entry *entry)
{
    struct measuring *measuring = context;
    return tree_size_add(&measuring->size, entry, measuring->most_bytes);
}

int tree_check_size(const char *top, uint64_t most_bytes)
{
    return tree_walk(top, measure, &(struct measuring){.most_bytes = most_bytes});
}

#include "cmput379/format/repair_common.h"

#include <stdio.h>

#include "lib/base/escape.h"

void repair_report(const struct repair *repair, unsigned index, const struct rule *kind,
                   const char *format, ...)
{
    char sentence[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    report_add(repair->changes, kind, (struct place){.has_entry = true, .entry = index},
               "inode %u `%s`: %s", index, escaped(inode_name(&repair->super, index).text).text,
               sentence);
}

bool repair_is_suspect(const struct repair *repair, unsigned index)
{
    for (size_t i = 0; i < repair->changes->findings.count; i++) {
        const struct place *place = &repair->changes->findings.items[i].place;
        if (place->has_entry && place->entry == index)
            return true;
    }
    return repair->is_new_file[index];
}

static bool name_is_used(const struct superblock *super, struct name name)
{
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        if (inode_get(super, index).used && strcmp(inode_name(super, index).text, name.text) == 0)
            return true;
    }
    return false;
}

struct name repair_unused_name(const struct repair *repair, const char *prefix)
{
    for (unsigned number = 1;; number++) {
        char suffix[16];
        char text[sizeof suffix + NAME_BYTES];
        const int room = NAME_BYTES - snprintf(suffix, sizeof suffix, "~%u", number);
        snprintf(text, sizeof text, "%.*s%s", room, prefix, suffix);
        if (!name_is_used(&repair->super, name_from(text)))
            return name_from(text);
    }
}

unsigned repair_add_file(struct repair *repair, const char *prefix, unsigned parent,
                         struct extent blocks)
{
    /* Avoid a free inode that other inodes still have as their parent: stage 4 may restore it. */
    unsigned index = 0;
    while (index < INODE_COUNT && (!all_zero(repair->super.inodes[index], INODE_BYTES) ||
                                   inode_count_children(&repair->super, index) > 0))
        index++;
    if (index == NO_INODE)
        index = inode_find_free(&repair->super);
    if (index == NO_INODE)
        return index;
    inode_set_name(&repair->super, index, repair_unused_name(repair, prefix));
    inode_put(&repair->super, index,
              (struct inode){true, false, (uint8_t)(blocks.end - blocks.first),
                             (uint8_t)blocks.first, (uint8_t)parent});
    repair->is_new_file[index] = true;
    return index;
}

#include "lib/fat/findings.h"

#include <stdio.h>

#include "lib/volume/path.h"

bool fat_has_rule(const struct fat *fs, enum fat_rule rule)
{
    return format_has_rule(fs->volume.format, rule);
}

PRINTF_LIKE(6, 0)
static void add(struct fat *fs, struct report *report, const struct rule *rule, node_id id,
                struct blocks blocks, const char *format, va_list arguments)
{
    char sentence[2048];
    struct node_path path;
    struct place place = {.first_block = blocks.first, .block_count = blocks.count};
    vsnprintf(sentence, sizeof sentence, format, arguments);
    if (id != NO_NODE) {
        path = node_path(&fs->volume, id);
        place.path = path.text;
        place.has_entry = id != ROOT_NODE;
        place.entry = fat_node(fs, id)->slot;
    }
    report_add(report, rule, place, "%s", sentence);
}

void fat_report(struct fat *fs, enum fat_rule rule, node_id id, struct blocks blocks,
                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(fs, &fs->findings, &fat_rules[rule], id, blocks, format, arguments);
    va_end(arguments);
    if (id != NO_NODE && fat_rules[rule].severity == SEVERITY_DAMAGE)
        fat_node(fs, id)->damaged = true;
}

void fat_report_bad_name(struct fat *fs, node_id id, const char *fault)
{
    fat_node(fs, id)->misnamed = true;
    fat_report(fs, FAT_BAD_NAME, id, NO_BLOCKS, "its name %s", fault);
}

bool fat_has_finding(const struct fat *fs, enum fat_rule rule)
{
    for (size_t i = 0; i < fs->findings.findings.count; i++) {
        if (fs->findings.findings.items[i].rule == &fat_rules[rule])
            return true;
    }
    return false;
}

bool fat_header_is_sound(const struct fat *fs)
{
    return !fat_has_finding(fs, FAT_BAD_SUPERBLOCK) && !fat_has_finding(fs, FAT_RESERVED_ENTRY);
}

void fat_report_bad_geometry(struct fat *fs, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(fs, &fs->findings, &fat_rules[FAT_BAD_SUPERBLOCK], NO_NODE, NO_BLOCKS, format, arguments);
    va_end(arguments);
    fs->volume.has_no_geometry = true;
}

void fat_tell(struct fat *fs, struct report *changes, const struct rule *kind, node_id id,
              const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add(fs, changes, kind, id, NO_BLOCKS, format, arguments);
    va_end(arguments);
}

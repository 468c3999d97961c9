#include "lib/fat/findings.h"

#include "lib/volume/path.h"

bool fat_has_rule(const struct fat *fs, enum fat_rule rule)
{
    return format_has_rule(fs->volume.format, rule);
}

bool fat_name_is_valid(const struct fat *fs, const char *name)
{
    return name[0] != '\0' && strlen(name) <= fs->volume.format->longest_name &&
           fs->dialect->allows_name(name);
}

void fat_vreport(struct fat *fs, struct report *report, const struct rule *rule, node_id id,
                 struct blocks blocks, const char *format, va_list arguments)
{
    struct node_path path;
    struct place place = {
        .first_block = blocks.first, .block_count = blocks.count, .byte_in_block = blocks.at};
    if (id != NO_NODE) {
        path = node_path(&fs->volume, id);
        place.path = path.text;
        place.has_entry = id != ROOT_NODE;
        place.entry = fat_node(fs, id)->slot;
        place.has_node = true;
        place.node = id;
    }
    report_vadd(report, rule, place, format, arguments);
}

void fat_report(struct fat *fs, enum fat_rule rule, node_id id, struct blocks blocks,
                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fat_vreport(fs, &fs->findings, &fat_rules[rule], id, blocks, format, arguments);
    va_end(arguments);
}

void fat_report_bad_name(struct fat *fs, node_id id, const char *fault)
{
    fat_report(fs, FAT_BAD_NAME, id, NO_BLOCKS, "its name %s", fault);
}

void fat_mark_damaged_nodes(struct fat *fs)
{
    for (size_t i = 0; i < fs->findings.findings.count; i++) {
        const struct finding *finding = &fs->findings.findings.items[i];
        if (!finding->place.has_node || finding->rule->severity != SEVERITY_DAMAGE)
            continue;
        struct fat_node *node = fat_node(fs, finding->place.node);
        node->damaged = true;
        /* A valid name whose stored length is wrong also breaks this rule, but keeps its name. */
        if (finding->rule == &fat_rules[FAT_BAD_NAME] && !fat_name_is_valid(fs, node->name))
            node->needs_rename = true;
    }
}

bool fat_has_finding(const struct fat *fs, enum fat_rule rule)
{
    for (size_t i = 0; i < fs->findings.findings.count; i++) {
        if (fs->findings.findings.items[i].rule == &fat_rules[rule])
            return true;
    }
    return false;
}

bool fat_superblock_is_valid(const struct fat *fs)
{
    return !fat_has_finding(fs, FAT_BAD_SUPERBLOCK) && !fat_has_finding(fs, FAT_RESERVED_ENTRY);
}

void fat_reject_geometry(struct fat *fs, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fat_vreport(fs, &fs->findings, &fat_rules[FAT_BAD_SUPERBLOCK], NO_NODE, NO_BLOCKS, format,
                arguments);
    va_end(arguments);
    fs->volume.has_bad_superblock = true;
}

#include "lib/fat/repair_common.h"

#include <stdio.h>

#include "lib/fat/findings.h"
#include "lib/fat/nodes.h"

void fat_report_change(const struct fat_repair *repair, node_id id, const struct rule *kind,
                       const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fat_vreport(repair->fs, repair->changes, kind, id, NO_BLOCKS, format, arguments);
    va_end(arguments);
}

void repair_make_name_unique(struct fat_repair *repair, node_id directory, char name[NAME_CAPACITY])
{
    const struct fat *fs = repair->fs;
    char prefix[NAME_CAPACITY];
    snprintf(prefix, sizeof prefix, "%s", name[0] != '\0' ? name : "rec");
    for (char *slash; fat_has_directories(fs) && (slash = strchr(prefix, '/')) != NULL;)
        *slash = '_';
    while (!fat_name_is_valid(fs, name) || node_lookup(fs, directory, name) != NO_NODE) {
        char suffix[16];
        const size_t length = (size_t)snprintf(suffix, sizeof suffix, "~%u", ++repair->last_number);
        const size_t kept = strnlen(prefix, fs->volume.format->longest_name - length);
        memcpy(name, prefix, kept);
        memcpy(name + kept, suffix, length + 1);
    }
}

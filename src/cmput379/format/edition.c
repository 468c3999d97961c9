#include "cmput379/format/edition.h"

#include <stdlib.h>

#define CODES_SINCE_2024                                                                         \
    [CHECK_INODE_STATE] = 1, [CHECK_START_BLOCK] = 2, [CHECK_DIRECTORY] = 3, [CHECK_PARENT] = 4, \
    [CHECK_NAMES] = 5, [CHECK_FREE_LIST] = 6, [CHECK_LENGTH] = 6

const struct edition editions[EDITION_COUNT] = {
    {
        .year = "2019",
        .codes = {[CHECK_LENGTH] = 1,
                  [CHECK_FREE_LIST] = 1,
                  [CHECK_NAMES] = 2,
                  [CHECK_INODE_STATE] = 3,
                  [CHECK_START_BLOCK] = 4,
                  [CHECK_DIRECTORY] = 5,
                  [CHECK_PARENT] = 6},
        .has_resize = true,
    },
    {.year = "2024", .codes = {CODES_SINCE_2024}, .prints_blocks_word = true, .has_resize = true},
    {.year = "2025",
     .codes = {CODES_SINCE_2024, [CHECK_OWN_PARENT] = 4, [CHECK_NAME_START] = 1},
     .prints_blocks_word = true},
};

const char *edition_year(const char *option)
{
    if (option != NULL)
        return option;
    const char *year = getenv("FS_EDITION");
    return year != NULL && year[0] != '\0' ? year : editions[0].year;
}

const struct edition *edition_find(const char *year)
{
    for (size_t i = 0; i < EDITION_COUNT; i++) {
        if (strcmp(year, editions[i].year) == 0)
            return &editions[i];
    }
    return NULL;
}

unsigned edition_code(const struct edition *edition, const struct rule *rule)
{
    return edition->codes[rule->course_check];
}

const struct finding *edition_mount_error(const struct edition *edition,
                                          const struct report *report)
{
    const struct finding *lowest = NULL;
    for (size_t i = 0; i < report->findings.count; i++) {
        const struct finding *finding = &report->findings.items[i];
        const unsigned code = edition_code(edition, finding->rule);
        if (finding->rule->course_check == CHECK_LENGTH)
            return finding;
        if (code != 0 && (lowest == NULL || code < edition_code(edition, lowest->rule)))
            lowest = finding;
    }
    return lowest;
}

unsigned edition_mount_code(const struct edition *edition, const struct report *report)
{
    const struct finding *error = edition_mount_error(edition, report);
    return error != NULL ? edition_code(edition, error->rule) : 0;
}

/* Compares the rows that L prints. */
#include <stdio.h>

#include "cmput379/grading/compare.h"

struct listings {
    const struct scenario *scenario;
    const struct printed *expected, *got;
    struct mismatch *mismatch;
};

/* The row with this name that has `earlier` such rows before it, or NULL. */
static const struct printed_line *find_row(const struct printed *printed, const char *name,
                                           size_t earlier)
{
    for (size_t i = 0; i < printed->lines.count; i++) {
        const struct printed_line *line = &printed->lines.items[i];
        if (line->kind == LISTING_ROW && strcmp(line->name, name) == 0 && earlier-- == 0)
            return line;
    }
    return NULL;
}

/* The row of `other` that stands for a row of `own`, or NULL. */
static const struct printed_line *partner(const struct printed *own, const struct printed_line *row,
                                          const struct printed *other)
{
    size_t earlier = 0;
    while (find_row(own, row->name, earlier) != row)
        earlier++;
    return find_row(other, row->name, earlier);
}

static bool is_on_a_disk(const struct scenario *scenario, const char *name)
{
    for (size_t disk = 0; disk < SCENARIO_DISKS; disk++) {
        const struct superblock *super = (const struct superblock *)scenario->disks[disk];
        for (unsigned index = 0; super != NULL && index < INODE_COUNT; index++) {
            if (strcmp(inode_name(super, index).text, name) == 0)
                return true;
        }
    }
    return false;
}

/* Debugging output such as "size 3" looks like a row too, but has no entry's name. */
static bool is_real_row(const struct listings *listings, const struct printed_line *line)
{
    return line->kind == LISTING_ROW && (find_row(listings->expected, line->name, 0) != NULL ||
                                         is_on_a_disk(listings->scenario, line->name));
}

static bool is_dot_row(const struct printed_line *row)
{
    return strcmp(row->name, ".") == 0 || strcmp(row->name, "..") == 0;
}

/* Only for our own rows, whose format is exact. */
static bool is_file_row(const struct printed_line *row)
{
    return row->text[row->length - 2] == 'B';
}

/* The first line of stdout that is neither an error nor one of our rows, or NULL. */
static const struct printed_line *stray_line(const struct listings *listings)
{
    for (size_t i = 0; i < listings->got->lines.count; i++) {
        const struct printed_line *line = &listings->got->lines.items[i];
        if (!line->on_stderr && !line_is_error(line) && !is_real_row(listings, line))
            return line;
    }
    return NULL;
}

static bool has_no_row(const struct listings *listings)
{
    for (size_t i = 0; i < listings->got->lines.count; i++) {
        if (is_real_row(listings, &listings->got->lines.items[i]))
            return false;
    }
    return lines_differ(listings->mismatch,
                        "stdout has no listing:", find_row(listings->expected, ".", 0),
                        stray_line(listings));
}

static bool names_differ(const struct listings *listings)
{
    const struct printed *expected = listings->expected;
    const struct printed *got = listings->got;
    for (size_t i = 0; i < expected->lines.count; i++) {
        const struct printed_line *row = &expected->lines.items[i];
        if (row->kind == LISTING_ROW && !is_dot_row(row) && partner(expected, row, got) == NULL)
            return lines_differ(listings->mismatch, "The listing lacks a row:", row,
                                stray_line(listings));
    }
    for (size_t i = 0; i < got->lines.count; i++) {
        const struct printed_line *row = &got->lines.items[i];
        if (is_real_row(listings, row) && !is_dot_row(row) && partner(got, row, expected) == NULL)
            return lines_differ(listings->mismatch, "The listing has a row too many:", NULL, row);
    }
    return false;
}

/* Rows that only one side has are left out. */
static bool order_differs(const struct listings *listings)
{
    const struct printed *expected = listings->expected;
    const struct printed *got = listings->got;
    const struct printed_line *theirs = got->lines.items;
    for (size_t i = 0; i < expected->lines.count; i++) {
        const struct printed_line *ours = &expected->lines.items[i];
        if (ours->kind != LISTING_ROW || partner(expected, ours, got) == NULL)
            continue;
        while (theirs->kind != LISTING_ROW || partner(got, theirs, expected) == NULL)
            theirs++;
        if (strcmp(theirs->name, ours->name) != 0)
            return lines_differ(listings->mismatch, "A row is in the wrong place:", ours, theirs);
        theirs++;
    }
    return false;
}

static enum aspect aspect_of_number(const struct printed_line *row)
{
    if (is_dot_row(row))
        return row->name[1] == '\0' ? ON_DOT_COUNT : ON_DOTDOT_COUNT;
    return is_file_row(row) ? ON_FILE_SIZES : ON_DIRECTORY_COUNTS;
}

static bool numbers_differ(const struct listings *listings, enum aspect aspect)
{
    for (size_t i = 0; i < listings->expected->lines.count; i++) {
        const struct printed_line *ours = &listings->expected->lines.items[i];
        if (ours->kind != LISTING_ROW || aspect_of_number(ours) != aspect)
            continue;
        const struct printed_line *theirs = partner(listings->expected, ours, listings->got);
        if (theirs == NULL || theirs->number != ours->number)
            return lines_differ(
                listings->mismatch,
                theirs != NULL ? "A row has the wrong number:" : "The listing lacks a row:", ours,
                theirs);
    }
    return false;
}

/* Each row is compared with the right format of its own number, so a wrong number costs nothing
 * here. */
static bool formats_differ(const struct listings *listings, bool of_files)
{
    for (size_t i = 0; i < listings->expected->lines.count; i++) {
        const struct printed_line *ours = &listings->expected->lines.items[i];
        if (ours->kind != LISTING_ROW || is_file_row(ours) != of_files)
            continue;
        const struct printed_line *theirs = partner(listings->expected, ours, listings->got);
        if (theirs == NULL && is_dot_row(ours))
            continue;
        char text[64];
        const int length =
            snprintf(text, sizeof text, "%-5s %3ld%s\n", ours->name,
                     (theirs != NULL ? theirs : ours)->number, of_files ? " KB" : "");
        const struct printed_line right = {.text = text, .length = (size_t)length};
        if (theirs == NULL || theirs->length != right.length ||
            memcmp(theirs->text, text, right.length) != 0)
            return lines_differ(listings->mismatch, "A row is not in the exact format:", &right,
                                theirs);
    }
    return false;
}

static bool has_extra_output(const struct listings *listings)
{
    /* With an error expected, another line on stderr may be that error in unknown words. */
    const bool expects_errors = listings->expected->streams[1].length > 0;
    const struct printed_line *extra = stray_line(listings);
    for (size_t i = 0; extra == NULL && !expects_errors && i < listings->got->lines.count; i++) {
        const struct printed_line *line = &listings->got->lines.items[i];
        extra = line->on_stderr && line->kind == OTHER_TEXT ? line : NULL;
    }
    return extra != NULL && lines_differ(listings->mismatch,
                                         extra->on_stderr ? "stderr has an extra line:"
                                                          : "stdout has an extra line:",
                                         NULL, extra);
}

bool listings_differ(enum aspect aspect, const struct scenario *scenario,
                     const struct printed *expected, const struct printed *got,
                     struct mismatch *mismatch)
{
    const struct listings listings = {scenario, expected, got, mismatch};
    switch (aspect) {
    case ON_ANY_ROW:
        return has_no_row(&listings);
    case ON_ROW_NAMES:
        return names_differ(&listings);
    case ON_ROW_ORDER:
        return order_differs(&listings);
    case ON_FILE_SIZES:
    case ON_DIRECTORY_COUNTS:
    case ON_DOT_COUNT:
    case ON_DOTDOT_COUNT:
        return numbers_differ(&listings, aspect);
    case ON_FILE_FORMAT:
    case ON_DIRECTORY_FORMAT:
        return formats_differ(&listings, aspect == ON_FILE_FORMAT);
    case ON_EXTRA_OUTPUT:
        return has_extra_output(&listings);
    default:
        return false;
    }
}

/* Compares error messages, and the output as a whole. */
#include "cmput379/grading/compare.h"
#include "lib/grade/mismatch.h"

/* A generated script has at most one error on each of its lines. */
enum { MOST_ERRORS = 512 };

/* Which of the program's lines stands for each of our errors. */
struct pairing {
    const struct printed_line *expected[MOST_ERRORS], *got[MOST_ERRORS]; /* `got` may be NULL */
    size_t count;
    const struct printed_line *surplus; /* its first error that stands for none of ours */
};

bool lines_differ(struct mismatch *mismatch, const char *title, const struct printed_line *expected,
                  const struct printed_line *got)
{
    output_format(&mismatch->text, "%s\n", title);
    mismatch_write(&mismatch->text, expected != NULL ? expected->text : NULL,
                   expected != NULL ? expected->length : 0, got != NULL ? got->text : NULL,
                   got != NULL ? got->length : 0);
    return true;
}

static bool is_paired(const struct pairing *pairing, const struct printed_line *line)
{
    for (size_t i = 0; i < pairing->count; i++) {
        if (pairing->got[i] == line)
            return true;
    }
    return false;
}

static bool is_blank(const struct printed_line *line)
{
    size_t spaces = 0;
    while (spaces < line->length && strchr(" \t\r\n", line->text[spaces]) != NULL)
        spaces++;
    return spaces == line->length;
}

static const struct printed_line *find_unpaired(const struct pairing *pairing,
                                                const struct printed *got, enum line_kind kind)
{
    for (size_t i = 0; i < got->lines.count; i++) {
        const struct printed_line *line = &got->lines.items[i];
        const bool may_be_error = kind != OTHER_TEXT || (line->on_stderr && !is_blank(line));
        if (line->kind == kind && may_be_error && !is_paired(pairing, line))
            return line;
    }
    return NULL;
}

/* An error of the same kind is the best partner, then one in unknown words, then any line on
 * stderr. */
static void pair_errors(const struct printed *expected, const struct printed *got,
                        struct pairing *pairing)
{
    pairing->count = 0;
    for (size_t i = 0; i < expected->lines.count && pairing->count < MOST_ERRORS; i++) {
        if (line_is_error(&expected->lines.items[i])) {
            pairing->expected[pairing->count] = &expected->lines.items[i];
            pairing->got[pairing->count++] = NULL;
        }
    }
    for (unsigned round = 0; round < 3; round++) {
        for (size_t i = 0; i < pairing->count; i++) {
            const enum line_kind kinds[] = {pairing->expected[i]->kind, UNKNOWN_ERROR, OTHER_TEXT};
            if (pairing->got[i] == NULL)
                pairing->got[i] = find_unpaired(pairing, got, kinds[round]);
        }
    }
    pairing->surplus = NULL;
    for (size_t i = 0; pairing->surplus == NULL && i < got->lines.count; i++) {
        if (line_is_error(&got->lines.items[i]) && !is_paired(pairing, &got->lines.items[i]))
            pairing->surplus = &got->lines.items[i];
    }
}

static bool kinds_differ(const struct pairing *pairing, struct mismatch *mismatch)
{
    const struct printed_line *missing = NULL;
    for (size_t i = pairing->count; i-- > 0;)
        missing = pairing->got[i] == NULL ? pairing->expected[i] : missing;
    if (missing == NULL && pairing->surplus == NULL)
        return false;
    mismatch->expected_kind = missing != NULL ? missing->kind : OTHER_TEXT;
    mismatch->got_kind = pairing->surplus != NULL ? pairing->surplus->kind : OTHER_TEXT;
    const char *title = missing == NULL ? "The program printed an error that it should not print:"
                        : pairing->surplus == NULL ? "An error message is missing:"
                                                   : "The program printed the wrong error:";
    return lines_differ(mismatch, title, missing, pairing->surplus);
}

static bool codes_differ(const struct pairing *pairing, struct mismatch *mismatch)
{
    for (size_t i = 0; i < pairing->count; i++) {
        if (pairing->expected[i]->kind == INCONSISTENT_ERROR && pairing->got[i] != NULL &&
            pairing->got[i]->number != pairing->expected[i]->number)
            return lines_differ(mismatch, "The error code is wrong:", pairing->expected[i],
                                pairing->got[i]);
    }
    return false;
}

static const struct printed_line *last_command_error(const struct printed *printed)
{
    const struct printed_line *best = NULL;
    for (size_t i = 0; i < printed->lines.count; i++) {
        const struct printed_line *line = &printed->lines.items[i];
        const bool may_be_one = line->kind == COMMAND_ERROR || line->kind == UNKNOWN_ERROR ||
                                (line->kind == OTHER_TEXT && line->on_stderr && line->number >= 0);
        if (may_be_one && (best == NULL || line->kind >= best->kind))
            best = line;
    }
    return best;
}

static bool line_numbers_differ(const struct printed *expected, const struct printed *got,
                                struct mismatch *mismatch)
{
    const struct printed_line *ours = last_command_error(expected);
    const struct printed_line *theirs = last_command_error(got);
    return ours != NULL && (theirs == NULL || theirs->number != ours->number) &&
           lines_differ(mismatch, "The last Command Error has the wrong line number:", ours,
                        theirs);
}

static bool disk_names_differ(const struct pairing *pairing, struct mismatch *mismatch)
{
    for (size_t i = 0; i < pairing->count; i++) {
        for (size_t disk = 0; pairing->got[i] != NULL && disk < SCENARIO_DISKS; disk++) {
            const struct disk_name name = scenario_disk_name(disk);
            if (pairing->expected[i]->kind == pairing->got[i]->kind &&
                line_contains(pairing->got[i], name.text) &&
                !line_contains(pairing->expected[i], name.text))
                return lines_differ(mismatch,
                                    "The message names the wrong disk:", pairing->expected[i],
                                    pairing->got[i]);
        }
    }
    return false;
}

static bool has_command_error(const struct printed *got, struct mismatch *mismatch)
{
    for (size_t i = 0; i < got->lines.count; i++) {
        if (got->lines.items[i].kind == COMMAND_ERROR)
            return lines_differ(mismatch, "The program refused a valid line:", NULL,
                                &got->lines.items[i]);
    }
    return false;
}

static bool is_same_text(const struct printed_line *one, const struct printed_line *other)
{
    return one->length == other->length && memcmp(one->text, other->text, one->length) == 0;
}

static bool wordings_differ(const struct pairing *pairing, const struct printed *got,
                            struct mismatch *mismatch)
{
    for (size_t i = 0; i < pairing->count; i++) {
        const struct printed_line *ours = pairing->expected[i];
        const struct printed_line *theirs =
            pairing->got[i] != NULL ? pairing->got[i] : pairing->surplus;
        bool is_printed = false;
        for (size_t k = 0; k < got->lines.count; k++)
            is_printed |= got->lines.items[k].on_stderr && is_same_text(ours, &got->lines.items[k]);
        if (is_printed)
            continue;
        if (theirs != NULL && is_same_text(ours, theirs))
            return lines_differ(mismatch, "The message went to stdout. On stderr:", ours, NULL);
        return lines_differ(mismatch, "The message is not exactly right:", ours, theirs);
    }
    return false;
}

static const struct printed_line *line_of_stream(const struct printed *printed, bool on_stderr,
                                                 size_t number)
{
    size_t first = 0;
    while (first < printed->lines.count && printed->lines.items[first].on_stderr != on_stderr)
        first++;
    const bool exists = first + number < printed->lines.count &&
                        printed->lines.items[first + number].on_stderr == on_stderr;
    return exists ? &printed->lines.items[first + number] : NULL;
}

static bool streams_differ(const struct printed *expected, const struct printed *got,
                           bool on_stderr, struct mismatch *mismatch)
{
    for (size_t number = 0;; number++) {
        const struct printed_line *ours = line_of_stream(expected, on_stderr, number);
        const struct printed_line *theirs = line_of_stream(got, on_stderr, number);
        if (ours == NULL && theirs == NULL)
            return false;
        if (ours == NULL || theirs == NULL || !is_same_text(ours, theirs))
            return lines_differ(
                mismatch,
                on_stderr ? "A line of stderr differs:" : "A line of stdout differs:", ours,
                theirs);
    }
}

bool errors_differ(enum aspect aspect, const struct printed *expected, const struct printed *got,
                   struct mismatch *mismatch)
{
    if (aspect == ON_LINE_NUMBER)
        return line_numbers_differ(expected, got, mismatch);
    if (aspect == ON_NO_COMMAND_ERROR)
        return has_command_error(got, mismatch);
    if (aspect == ON_ALL_OUTPUT)
        return streams_differ(expected, got, false, mismatch) ||
               streams_differ(expected, got, true, mismatch);
    if (!(aspect & (ON_ERRORS | ON_ERROR_CODE | ON_DISK_NAME | ON_WORDING)))
        return false;
    struct pairing pairing;
    pair_errors(expected, got, &pairing);
    return aspect == ON_ERRORS       ? kinds_differ(&pairing, mismatch)
           : aspect == ON_ERROR_CODE ? codes_differ(&pairing, mismatch)
           : aspect == ON_DISK_NAME  ? disk_names_differ(&pairing, mismatch)
                                     : wordings_differ(&pairing, got, mismatch);
}

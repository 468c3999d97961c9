/* Decides what each file of a folder is for. A file that looks like a script or an expected
 * result is either used, or equal to a file that is used, or named in a message. */
#include "lib/grade/case.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"

struct candidate {
    const char *name;
    struct file_role is;
    char *image; /* for ROLE_IMAGE */
    bool is_used;
};

struct reading {
    struct cases *cases;
    struct test_case *test_case;
    ARRAY(struct candidate) candidates;
};

#define REPORT(reading, list, name, ...)                                                        \
    cases_report((reading)->cases, &(reading)->cases->list, (reading)->test_case->folder, name, \
                 __VA_ARGS__)

static bool is_result(enum role role)
{
    return role == ROLE_STDOUT || role == ROLE_STDERR || role == ROLE_IMAGE;
}

/* The file that an expected image with an unusual name belongs to, or NULL. */
static const char *find_start_image(const struct test_case *test_case,
                                    const struct candidate *expected)
{
    const struct names *files = &test_case->files;
    const char *stem = expected->name + expected->is.image_start;
    const size_t length = expected->is.image_length;
    const char *found = NULL;
    for (size_t i = 0; i < files->count; i++) {
        const char *file = files->items[i];
        if (strncasecmp(file, stem, length) != 0 ||
            (file[length] != '\0' &&
             strcasecmp(file + length, expected->name + expected->is.extension_start) != 0))
            continue;
        const enum role role = file_role_of(file, test_case->course->variant_file).role;
        if ((role == ROLE_NONE || role == ROLE_UNCLEAR) &&
            (found == NULL || strncmp(file, stem, length) == 0))
            found = file;
    }
    return found;
}

static void name_image(struct reading *reading, struct candidate *candidate)
{
    const char *start = find_start_image(reading->test_case, candidate);
    if (start == NULL && candidate->is.rank != RANK_USUAL) {
        candidate->is.role = ROLE_UNCLEAR;
        return;
    }
    candidate->image =
        start != NULL ? strdup(start) : strndup(candidate->name, candidate->is.image_length);
    if (candidate->image == NULL)
        reading->cases->status = -ENOMEM;
}

/* Tells an image with a name such as input_disk from a script. */
static bool is_binary(const struct reading *reading, const char *name)
{
    struct text text = {0};
    const bool binary = text_read(&text, reading->test_case->folder, name, TEXT_SCRIPT) == 0 &&
                        holds_byte(&text.clean, '\0');
    text_free(&text);
    return binary;
}

static void add_candidate(struct reading *reading, const char *name)
{
    struct candidate candidate = {
        .name = name, .is = file_role_of(name, reading->test_case->course->variant_file)};
    if (candidate.is.role == ROLE_NONE || candidate.is.role == ROLE_SYSTEM)
        return;
    char *path = path_join(reading->test_case->folder, name);
    struct stat facts;
    const bool exists = path != NULL && stat(path, &facts) == 0;
    const bool is_needed = candidate.is.role != ROLE_UNCLEAR && !candidate.is.is_backup;
    if (path == NULL)
        reading->cases->status = -ENOMEM;
    else if (!exists && is_needed && lstat(path, &facts) == 0)
        REPORT(reading, problems, name, "it is a link to a file that does not exist");
    else if (exists && is_needed && !S_ISREG(facts.st_mode) &&
             (!S_ISDIR(facts.st_mode) || candidate.is.role == ROLE_VARIANT))
        REPORT(reading, problems, name, "it is not a regular file");
    free(path);
    if (exists ? !S_ISREG(facts.st_mode) : candidate.is.role != ROLE_UNCLEAR)
        return;

    if (candidate.is.role == ROLE_IMAGE)
        name_image(reading, &candidate);
    if (candidate.is.role == ROLE_SCRIPT && is_binary(reading, name))
        candidate.is.rank = RANK_UNLIKELY;
    if (ARRAY_PUSH(&reading->candidates, candidate) != 0) {
        reading->cases->status = -ENOMEM;
        free(candidate.image);
    }
}

/* Of all files with the same role as this one, returns the one to use, or NULL. A backup of a
 * script is run if there is no other script. A backup of anything else is never used. */
static const struct candidate *best_for_role(const struct reading *reading,
                                             const struct candidate *candidate)
{
    const struct candidate *best = NULL;
    for (size_t i = 0; i < reading->candidates.count; i++) {
        const struct candidate *other = &reading->candidates.items[i];
        if (other->is.role != candidate->is.role || other->is.role == ROLE_UNCLEAR ||
            (other->is.is_backup && other->is.role != ROLE_SCRIPT) ||
            (other->is.role == ROLE_IMAGE && strcmp(other->image, candidate->image) != 0))
            continue;
        if (best == NULL || other->is.rank > best->is.rank)
            best = other;
    }
    return best;
}

static void use(struct reading *reading, struct candidate *candidate)
{
    struct test_case *test_case = reading->test_case;
    const enum role role = candidate->is.role;
    candidate->is_used = true;
    if (role == ROLE_SCRIPT) {
        test_case->script = candidate->name;
    } else if (role == ROLE_VARIANT) {
        test_case->variant_file = candidate->name;
    } else if (role != ROLE_IMAGE) {
        test_case->streams[role == ROLE_STDERR] = candidate->name;
    } else {
        const struct expected_image image = {candidate->name, strdup(candidate->image)};
        if (image.image == NULL || ARRAY_PUSH(&test_case->images, image) != 0) {
            reading->cases->status = -ENOMEM;
            free(image.image);
        }
    }
}

static bool have_same_content(const struct reading *reading, const struct candidate *one,
                              const struct candidate *other)
{
    const char *folder = reading->test_case->folder;
    const enum text_kind kind =
        one->is.role == ROLE_IMAGE || reading->test_case->is_exact ? TEXT_EXACT : TEXT_OUTPUT;
    struct text texts[2] = {0};
    const bool same = text_read(&texts[0], folder, one->name, kind) == 0 &&
                      text_read(&texts[1], folder, other->name, kind) == 0 &&
                      same_bytes(&texts[0].clean, &texts[1].clean);
    text_free(&texts[0]);
    text_free(&texts[1]);
    return same;
}

/* Whether a file with an unclear name may be an expected result that the case otherwise lacks. A
 * file such as disk1_expected.hex, beside disk1_expected, is only a note. */
static bool may_be_missing_result(const struct reading *reading, const struct candidate *unclear)
{
    for (size_t i = 0; i < reading->candidates.count; i++) {
        const struct candidate *other = &reading->candidates.items[i];
        const size_t length = strlen(other->name);
        if (other->is_used && is_result(other->is.role) &&
            strncmp(unclear->name, other->name, length) == 0 && unclear->name[length] == '.')
            return false;
    }
    const char *const *streams = reading->test_case->streams;
    return unclear->is.says_expected ||
           (streams[0] == NULL && strstr(unclear->name, "stdout") != NULL) ||
           (streams[1] == NULL && strstr(unclear->name, "stderr") != NULL);
}

static void report_unused(struct reading *reading, const struct candidate *unused)
{
    const struct candidate *used = best_for_role(reading, unused);
    if (used != NULL && have_same_content(reading, used, unused))
        return;
    if (unused->is.is_backup)
        REPORT(reading, warnings, unused->name, "not used, since it looks like a backup");
    else if (used != NULL && used->is.rank > unused->is.rank)
        REPORT(reading, warnings, unused->name, "not used; %s is used instead",
               escaped(used->name).text);
    else if (used != NULL)
        REPORT(reading, problems, unused->name,
               "it differs from %s, and a case can use only one of the two; remove the other",
               escaped(used->name).text);
    else if (may_be_missing_result(reading, unused))
        REPORT(reading, problems, unused->name,
               "it looks like an expected result, but it is not clear of what; call it "
               "stdout_expected, stderr_expected or IMAGE_expected, or move it away");
    else
        REPORT(reading, warnings, unused->name,
               "not compared; if it is an expected result, call it stdout_expected, "
               "stderr_expected or IMAGE_expected");
}

/* This is an error if a name has "expected" in it, since a comparison would surely be missed. */
static void report_missing_script(struct reading *reading, bool in_case)
{
    const struct test_case *test_case = reading->test_case;
    const char *slash = strrchr(test_case->folder, '/');
    const struct file_role folder =
        file_role_of(slash != NULL ? slash + 1 : test_case->folder, NULL);
    bool has_results = in_case && (is_result(folder.role) || folder.role == ROLE_UNCLEAR);
    bool is_certain = in_case && folder.says_expected;
    for (size_t i = 0; i < reading->candidates.count; i++) {
        const struct file_role *file = &reading->candidates.items[i].is;
        has_results |= is_result(file->role) || file->says_expected;
        is_certain |= is_result(file->role) && file->says_expected && !file->is_backup;
    }
    if (is_certain)
        REPORT(reading, problems, NULL,
               "it has expected results but no script; they must be in the same folder as a "
               "script named input*, *-input or cmd");
    else if (has_results)
        REPORT(reading, warnings, NULL,
               "skipped, since it seems to have expected results but no script");
    else if (test_case->variant_file != NULL)
        REPORT(reading, warnings, test_case->variant_file,
               "not used; it counts only in the same folder as a script");
}

bool case_read(struct cases *cases, struct test_case *test_case, bool in_case)
{
    struct reading reading = {cases, test_case, {0}};
    for (size_t i = 0; i < test_case->files.count; i++) {
        test_case->is_exact |= strcmp(test_case->files.items[i], EXACT_FILE) == 0;
        add_candidate(&reading, test_case->files.items[i]);
    }
    struct candidate *const candidates = reading.candidates.items;
    const size_t count = cases->status == 0 ? reading.candidates.count : 0;
    for (size_t i = 0; i < count; i++) {
        if (best_for_role(&reading, &candidates[i]) == &candidates[i])
            use(&reading, &candidates[i]);
    }
    const bool has_results = test_case->streams[0] != NULL || test_case->streams[1] != NULL ||
                             test_case->images.count > 0;
    for (size_t i = 0; test_case->script != NULL && i < count; i++) {
        if (!candidates[i].is_used && (has_results || candidates[i].is.role != ROLE_SCRIPT))
            report_unused(&reading, &candidates[i]);
    }
    if (test_case->script == NULL)
        report_missing_script(&reading, in_case);
    else if (!has_results)
        REPORT(&reading, warnings, NULL, "skipped, since it has a script but no expected results");

    for (size_t i = 0; i < reading.candidates.count; i++)
        free(reading.candidates.items[i].image);
    free(reading.candidates.items);
    return test_case->script != NULL && has_results;
}

void case_free(struct test_case *test_case)
{
    for (size_t i = 0; i < test_case->images.count; i++)
        free(test_case->images.items[i].image);
    free(test_case->images.items);
    free(test_case->folder);
    names_free(&test_case->files);
    names_free(&test_case->doubts);
}

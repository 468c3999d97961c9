#include "cmput379/grading/course_case.h"

#include <stdio.h>
#include <stdlib.h>

#include "cmput379/grading/course.h"
#include "cmput379/simulator/parser.h"
#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/grade/placeholder.h"

#define DIGITS "0123456789"

/* The course's own cases come in folders named for their year. */
static const struct edition *edition_in_path(const char *folder)
{
    const struct edition *edition = NULL;
    char *path = realpath(folder, NULL);
    for (char *slash; path != NULL && edition == NULL && (slash = strrchr(path, '/')) != NULL;
         *slash = '\0')
        edition = edition_find(slash + 1);
    free(path);
    return edition;
}

/* The one year in a text such as "Fall 2025". NULL if it has none, an unknown one, or two. */
static const struct edition *edition_in_text(const char *text)
{
    const struct edition *found = NULL;
    for (size_t length; *(text += strcspn(text, DIGITS)) != '\0'; text += length) {
        char year[sizeof "2019"] = "";
        length = strspn(text, DIGITS);
        if (length != sizeof year - 1)
            continue;
        const struct edition *edition = edition_find(memcpy(year, text, length));
        if (edition == NULL || (found != NULL && found != edition))
            return NULL;
        found = edition;
    }
    return found;
}

static const struct edition *edition_in_file(struct cases *cases, const struct test_case *test_case)
{
    const char *file = test_case->variant_file;
    struct text text = {0};
    char *path = path_join(test_case->folder, file);
    const int status =
        path != NULL ? text_read(&text, test_case->folder, file, TEXT_SCRIPT) : -ENOMEM;
    const char *placeholder = status == 0 ? placeholder_kind(path) : NULL;
    const struct edition *edition = edition_in_text(output_string(&text.clean));
    if (status != 0)
        cases_report(cases, &cases->problems, test_case->folder, file, "%s", status_text(status));
    else if (placeholder != NULL)
        cases_report(cases, &cases->problems, test_case->folder, file, "it is %s", placeholder);
    else if (edition == NULL)
        cases_report(cases, &cases->problems, test_case->folder, file,
                     "it must name one edition: " EDITION_YEARS);
    text_free(&text);
    free(path);
    return edition;
}

static const struct edition *choose_edition(struct cases *cases, struct test_case *test_case,
                                            struct edition_choice choice)
{
    const bool has_file = test_case->variant_file != NULL;
    const struct edition *own = choice.is_fixed ? NULL
                                : has_file      ? edition_in_file(cases, test_case)
                                                : edition_in_path(test_case->folder);
    const struct edition *edition = own != NULL ? own : choice.edition;
    test_case->variant = edition->year;
    test_case->variant_source = own == NULL ? choice.source
                                : has_file  ? "from the file '" EDITION_FILE "'"
                                            : "from a folder's name";
    return edition;
}

/* What is needed to check the disks of one case. */
struct inspection {
    struct cases *cases;
    struct test_case *test_case;
    const char *errors; /* what stderr should hold; NULL if the case does not say */
    struct names seen;  /* the images that have been checked */
};

#define REPORT(inspection, list, name, ...) \
    cases_report((inspection)->cases, list, (inspection)->test_case->folder, name, __VA_ARGS__)

/* Whether the case expects M to refuse the disk, so that whatever is wrong with it is on purpose.
 */
static bool expects_refusal(const struct inspection *inspection, const char *name)
{
    char missing[DISK_NAME_BYTES + 32];
    char damaged[DISK_NAME_BYTES + 32];
    snprintf(missing, sizeof missing, "find disk %s\n", name);
    snprintf(damaged, sizeof damaged, " in %s is inconsistent", name);
    return inspection->errors != NULL && (strstr(inspection->errors, missing) != NULL ||
                                          strstr(inspection->errors, damaged) != NULL);
}

/* Why a file that is not of a disk's length cannot be meant as one, to follow "it is"; or NULL. */
static const char *name_conversion(const struct output *bytes)
{
    size_t pairs = 0;
    for (size_t i = 1; i < bytes->length; i++)
        pairs += bytes->bytes[i - 1] == '\r' && bytes->bytes[i] == '\n';
    if (bytes->length > IMAGE_BYTES && bytes->length - pairs <= IMAGE_BYTES)
        return "a disk whose LF bytes were turned into CRLF; mark it as binary in .gitattributes, "
               "and check it out again";
    if (bytes->length > IMAGE_BYTES &&
        (begins_with(bytes, "\xFF\xFE") || begins_with(bytes, "\xEF\xBB\xBF") ||
         begins_with(bytes, "\xEF\xBF\xBD")))
        return "a disk that PowerShell or an editor has saved as text; copy the original again";
    return NULL;
}

static bool is_text(const struct output *bytes)
{
    for (size_t i = 0; i < bytes->length; i++) {
        if (bytes->bytes[i] == '\0' || (uint8_t)bytes->bytes[i] == 0x80)
            return false;
    }
    return true;
}

/* Reports what stands in for an image. Returns the file's length, or -1 if it is missing. */
static off_t check_image(struct inspection *inspection, const char *name, bool may_be_broken)
{
    struct cases *cases = inspection->cases;
    char *path = path_join(inspection->test_case->folder, name);
    struct stat facts;
    const bool exists = path != NULL && stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
    bool is_new = true;
    for (size_t i = 0; i < inspection->seen.count; i++)
        is_new &= strcmp(inspection->seen.items[i], name) != 0;
    if (path == NULL || (is_new && names_take(&inspection->seen, strdup(name)) != 0))
        cases->status = -ENOMEM;

    struct output bytes = {0};
    if (is_new && exists && facts.st_size != IMAGE_BYTES &&
        output_read_file(&bytes, path, (size_t)2 * IMAGE_BYTES + 1) == 0) {
        const char *kind = placeholder_kind(path);
        kind = kind != NULL ? kind : name_conversion(&bytes);
        if (kind != NULL)
            REPORT(inspection, &cases->problems, name, "it is %s", kind);
        else if (!may_be_broken && is_text(&bytes))
            REPORT(inspection, inspection->errors != NULL ? &cases->problems : &cases->warnings,
                   name, "it is %s, not a disk", bytes.length == 0 ? "an empty file" : "text");
    }
    output_close(&bytes);
    free(path);
    return exists ? facts.st_size : -1;
}

/* The scratch copy has nothing from outside the folder, nor from behind a link to a folder. */
static bool is_copied(const char *folder, const char *name)
{
    bool copied = true;
    for (const char *slash = name; copied && (slash = strchr(slash, '/')) != NULL; slash++) {
        struct output path = {0};
        struct stat facts;
        output_format(&path, "%s/%.*s", folder, (int)(slash - name), name);
        copied = lstat(output_string(&path), &facts) == 0 && S_ISDIR(facts.st_mode);
        output_close(&path);
    }
    return copied && strncmp(name, "../", 3) != 0;
}

static void check_mounted_disk(struct inspection *inspection, const char *name)
{
    struct test_case *test_case = inspection->test_case;
    const size_t seen_before = inspection->seen.count;
    const bool is_refused = expects_refusal(inspection, name);
    const bool exists = check_image(inspection, name, is_refused) >= 0;
    if (inspection->seen.count == seen_before || is_refused)
        return;
    if (!exists && inspection->errors != NULL)
        REPORT(inspection, &test_case->doubts, name,
               "the script mounts this disk, but there is no such file");
    else if (exists && !is_copied(test_case->folder, name))
        REPORT(inspection, &test_case->doubts, name,
               "the script mounts this disk, but it is outside the case's folder; copy it in");
}

static void check_script(struct inspection *inspection, const struct edition *edition,
                         struct output *script)
{
    struct parser parser = {0};
    for (size_t start = 0, length; start < script->length; start += length + 1) {
        const char *line = script->bytes + start;
        const char *end = memchr(line, '\n', script->length - start);
        length = end != NULL ? (size_t)(end - line) : script->length - start;
        parser_feed(&parser, (const uint8_t *)line, length);
        const enum line_fault fault = parser_finish(&parser, edition);
        if (fault == LINE_VALID && parser.command.letter == 'M' && parser.command.text[0] != '/')
            check_mounted_disk(inspection, parser.command.text);
        parser_restart(&parser);
    }
}

/* A command error names the script, so renaming the script changes what is printed. */
static void check_script_name(struct inspection *inspection)
{
    static const char words[] = "Command Error: ";
    const char *script = inspection->test_case->script;
    const char *error = inspection->errors != NULL ? strstr(inspection->errors, words) : NULL;
    const char *name = error != NULL ? error + strlen(words) : NULL;
    if (name != NULL && (strncmp(name, script, strlen(script)) != 0 || name[strlen(script)] != ','))
        REPORT(inspection, &inspection->test_case->doubts, script,
               "the expected errors call this script '%s'; give it that name",
               escaped_bytes(name, strcspn(name, ",\n")).text);
}

static void check_expected_image(struct inspection *inspection, struct expected_image expected)
{
    struct names *doubts = &inspection->test_case->doubts;
    const bool is_refused = expects_refusal(inspection, expected.image);
    const off_t before = check_image(inspection, expected.image, is_refused);
    const off_t after = check_image(inspection, expected.file, true);
    if (before < 0)
        REPORT(inspection, doubts, expected.file,
               "it is what an image named %s should become, but the case has no such image",
               escaped(expected.image).text);
    else if (before != after)
        REPORT(inspection, doubts, expected.file,
               "it has %lld bytes and %s has %lld, but no command changes the length of a disk; "
               "one of the two is damaged, or only a placeholder",
               (long long)after, escaped(expected.image).text, (long long)before);
}

static void check_case(struct cases *cases, struct test_case *test_case,
                       struct edition_choice choice)
{
    const struct edition *edition = choose_edition(cases, test_case, choice);
    struct inspection inspection = {cases, test_case, NULL, {0}};
    struct text script = {0};
    struct text errors = {0};
    /* A file that cannot be read is among the problems already. */
    if (test_case->streams[1] != NULL &&
        text_read(&errors, test_case->folder, test_case->streams[1], TEXT_OUTPUT) == 0)
        inspection.errors = output_string(&errors.clean);
    if (text_read(&script, test_case->folder, test_case->script, TEXT_SCRIPT) == 0)
        check_script(&inspection, edition, &script.clean);
    check_script_name(&inspection);
    for (size_t i = 0; i < test_case->images.count; i++)
        check_expected_image(&inspection, test_case->images.items[i]);
    text_free(&script);
    text_free(&errors);
    names_free(&inspection.seen);
}

int course_check_cases(struct cases *cases, struct edition_choice choice)
{
    for (size_t i = 0; cases->status == 0 && i < cases->count; i++)
        check_case(cases, &cases->items[i], choice);
    return cases->status;
}

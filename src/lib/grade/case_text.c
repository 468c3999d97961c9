/* Checks that a case's script and expected streams were not damaged or changed by other tools. */
#include <stdlib.h>

#include "lib/base/escape.h"
#include "lib/base/status.h"
#include "lib/grade/case.h"
#include "lib/grade/placeholder.h"

int case_read_text(const struct test_case *test_case, const char *file, struct text *text)
{
    const enum text_kind kind = file == test_case->script ? TEXT_SCRIPT : TEXT_OUTPUT;
    return text_read(text, test_case->folder, file, test_case->is_exact ? TEXT_EXACT : kind);
}

/* If the file is damaged beyond repair, returns words to put after "it is". Otherwise NULL. */
static const char *name_damage(struct text *text)
{
    const struct output *raw = &text->raw;
    if (raw->length >= 4 &&
        (memcmp(raw->bytes, "\xFF\xFE\0\0", 4) == 0 || memcmp(raw->bytes, "\0\0\xFE\xFF", 4) == 0))
        return "in UTF-32; save it as UTF-8";
    if (begins_with(raw, "\x1F\x8B") || begins_with(raw, "PK\3\4"))
        return "compressed; unpack it, or save it as plain text";
    if (strstr(output_string(&text->clean), "FullyQualifiedErrorId") != NULL)
        return "PowerShell's report of an error, not what the program printed; make it again in "
               "another shell";
    return NULL;
}

/* An editor may have added an empty line or a trailing space by accident. The author may also have
 * wanted it, so it gets a warning and is not removed. */
static void check_spacing(struct cases *cases, const struct test_case *test_case, const char *file,
                          const struct output *text)
{
    size_t line = 1;
    for (size_t i = 0; i < text->length; i++) {
        const bool ends_line = i + 1 == text->length || text->bytes[i + 1] == '\n';
        const bool is_empty = text->bytes[i] == '\n' && (i == 0 || text->bytes[i - 1] == '\n');
        if (is_empty || (ends_line && (text->bytes[i] == ' ' || text->bytes[i] == '\t'))) {
            cases_report(cases, &cases->warnings, test_case->folder, file,
                         "line %zu %s, which can make a correct program fail", line,
                         is_empty ? "is empty" : "ends with a space or a tab");
            return;
        }
        line += text->bytes[i] == '\n';
    }
}

static void check_file(struct cases *cases, struct test_case *test_case, const char *file,
                       struct output *changes)
{
    struct text text = {0};
    char *path = path_join(test_case->folder, file);
    const int status = path != NULL ? case_read_text(test_case, file, &text) : -ENOMEM;
    const char *damage = status == 0 ? placeholder_kind(path) : NULL;
    if (damage == NULL && !test_case->is_exact)
        damage = name_damage(&text);
    if (status != 0)
        cases_report(cases, &cases->problems, test_case->folder, file, "%s", status_text(status));
    else if (damage != NULL)
        cases_report(cases, &cases->problems, test_case->folder, file, "it is %s", damage);
    else if (text.change != NULL)
        output_format(changes, "%s%s has %s", changes->length > 0 ? ", " : "", escaped(file).text,
                      text.change);
    const bool space_counts = file == test_case->script || !test_case->ignores_space;
    if (status == 0 && damage == NULL && !test_case->is_exact && space_counts)
        check_spacing(cases, test_case, file, &text.clean);
    if (status == 0 && file == test_case->script && text.clean.length == 0)
        cases_report(cases, &test_case->doubts, test_case->folder, file, "the script is empty");
    text_free(&text);
    free(path);
}

/* iCloud replaces a file X that it has moved off the disk with .X.icloud. */
static void check_for_cloud_files(struct cases *cases, const struct test_case *test_case)
{
    for (size_t i = 0; i < test_case->files.count; i++) {
        const char *file = test_case->files.items[i];
        if (file[0] == '.' && strcmp(strrchr(file, '.'), ".icloud") == 0)
            cases_report(cases, &cases->problems, test_case->folder, file,
                         "it is an iCloud placeholder; download the real file");
    }
}

void case_check_text(struct cases *cases, struct test_case *test_case)
{
    const char *const files[] = {test_case->script, test_case->streams[0], test_case->streams[1]};
    struct output changes = {0};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (files[i] != NULL)
            check_file(cases, test_case, files[i], &changes);
    }
    if (changes.length > 0)
        cases_report(cases, &cases->warnings, test_case->folder, NULL,
                     "%s; a clean copy is used, unless you add a file named " EXACT_FILE,
                     output_string(&changes));
    cases->status = first_failure(cases->status, output_close(&changes));
    check_for_cloud_files(cases, test_case);
}

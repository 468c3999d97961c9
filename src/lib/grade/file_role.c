#include "lib/grade/file_role.h"

#include <ctype.h>
#include <string.h>

enum { NAME_BYTES = 1024 };

#define SEPARATORS "_-. "
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Something must come before the suffix. */
static bool ends_with(const char *text, const char *suffix)
{
    return strlen(text) > strlen(suffix) &&
           strcmp(text + strlen(text) - strlen(suffix), suffix) == 0;
}

static bool equals(const char *text, const char *word)
{
    return strcmp(text, word) == 0;
}

static bool contains(const char *text, const char *word)
{
    return strstr(text, word) != NULL;
}

static bool has_word(const char *text, const char *word)
{
    for (const char *at = text; (at = strstr(at, word)) != NULL; at++) {
        if ((at == text || !isalpha((unsigned char)at[-1])) &&
            !isalpha((unsigned char)at[strlen(word)]))
            return true;
    }
    return false;
}

/* Returns the first of the words that matches, or NULL. */
static const char *any(bool (*matches)(const char *text, const char *word), const char *text,
                       const char *const *words)
{
    while (*words != NULL && !matches(text, *words))
        words++;
    return *words;
}

static void cut_suffixes(char *text, const char *const *suffixes)
{
    for (const char *suffix; (suffix = any(ends_with, text, suffixes)) != NULL;)
        text[strlen(text) - strlen(suffix)] = '\0';
}

static bool is_system_file(const char *lower)
{
    return any(starts_with, lower, WORDS("._", ".#", ".~lock.", "~$", ".fslab-")) ||
           any(equals, lower, WORDS("__macosx", ".appledouble", ".ds_store", ".git", ".svn")) ||
           any(equals, lower, WORDS("thumbs.db", "desktop.ini")) ||
           any(ends_with, lower, WORDS(".swp", ".swo", "zone.identifier", ".fslab-journal"));
}

/* Cuts what editors and file managers add to the name of a copy. Returns whether there was any. */
static bool cut_backup_mark(char *lower)
{
    const size_t length = strlen(lower);
    const char *const *copies = WORDS(" - copy", " copy", " (", ".~");
    const char *copy = ends_with(lower, "_result") || ends_with(lower, "_expected")
                           ? NULL
                           : any(contains, lower + (length > 0), copies);
    if (copy != NULL)
        *strstr(lower + 1, copy) = '\0';
    cut_suffixes(lower, WORDS("~", "#", ".bak", ".backup", ".orig", ".old", ".save", ".tmp"));
    return strlen(lower) < length;
}

static bool find_stream(const char *name, const char *stem, struct file_role *found)
{
    const char *stream = any(contains, stem, WORDS("stdout", "stderr"));
    if (stream == NULL)
        return false;
    char rest[NAME_BYTES];
    size_t length = 0;
    const char *place = strstr(stem, stream);
    for (const char *at = stem; *at != '\0'; at++) {
        if ((at < place || at >= place + strlen(stream)) && strchr(SEPARATORS, *at) == NULL)
            rest[length++] = *at;
    }
    rest[length] = '\0';
    /* A bare "stdout" ranks lower, because a student's own run often leaves one. */
    if (any(equals, rest, WORDS("expected", "expect", "exp", "sample", "golden", "correct")))
        found->rank = RANK_BEST;
    else if (any(equals, rest, WORDS("", "result")))
        found->rank = equals(name, stream) ? RANK_USUAL : RANK_VARIANT;
    else
        return false;
    found->role = equals(stream, "stdout") ? ROLE_STDOUT : ROLE_STDERR;
    return true;
}

static bool find_image(const char *name, const char *stem, struct file_role *found)
{
    const char *const *marks = WORDS("expected", "results", "result");
    const char *last = any(ends_with, stem, marks);
    const char *mark = last != NULL ? last : any(starts_with, stem, marks);
    if (mark == NULL || strlen(stem) < strlen(mark) + 2)
        return false;
    const size_t length = strlen(stem) - strlen(mark) - 1;
    if (strchr(SEPARATORS, stem[last != NULL ? length : strlen(mark)]) == NULL)
        return false;
    found->role = ROLE_IMAGE;
    found->rank = any(ends_with, name, WORDS("_expected", "_result")) ? RANK_USUAL : RANK_VARIANT;
    found->image_start = last != NULL ? 0 : strlen(mark) + 1;
    found->image_length = length;
    found->extension_start = strlen(stem);
    return true;
}

static bool find_script(const char *name, const char *stem, struct file_role *found)
{
    const bool is_usual =
        starts_with(name, "input") || ends_with(name, "-input") || equals(name, "cmd");
    const bool is_variant = starts_with(stem + (stem[0] == '#'), "input") || equals(stem, "cmd") ||
                            any(ends_with, stem, WORDS("-input", "_input", ".input"));
    const bool is_other_kind = any(ends_with, stem,
                                   WORDS(".c", ".h", ".cc", ".cpp", ".o", ".d", ".py", ".sh", ".md",
                                         ".html", ".pdf", ".zip", ".gz")) != NULL;
    if (!is_usual && (!is_variant || is_other_kind))
        return false;
    found->role = ROLE_SCRIPT;
    found->rank = found->is_backup || is_other_kind                       ? RANK_UNLIKELY
                  : any(equals, name, WORDS("input", "input.txt", "cmd")) ? RANK_BEST
                  : is_usual                                              ? RANK_USUAL
                                                                          : RANK_VARIANT;
    return true;
}

struct file_role file_role_of(const char *name, const char *variant_file)
{
    char stem[NAME_BYTES] = "";
    for (size_t i = 0; name[i] != '\0' && i + 1 < sizeof stem; i++)
        stem[i] = (char)tolower((unsigned char)name[i]);
    if (is_system_file(stem))
        return (struct file_role){.role = ROLE_SYSTEM};

    struct file_role found = {.says_expected = contains(stem, "expect")};
    found.is_backup = cut_backup_mark(stem);
    cut_suffixes(stem, WORDS(" ", ".txt", ".log", ".img", ".bin", ".dat"));
    if (find_stream(name, stem, &found) || find_image(name, stem, &found) ||
        find_script(name, stem, &found))
        return found;
    if (variant_file != NULL && equals(stem, variant_file)) {
        found.role = ROLE_VARIANT;
        found.rank = RANK_USUAL;
    } else if (found.says_expected || any(contains, stem, WORDS("stdout", "stderr")) ||
               (!equals(stem, "a.out") &&
                any(has_word, stem,
                    WORDS("out", "err", "output", "error", "errors", "result", "results", "exp",
                          "golden", "correct", "answer", "ans", "final", "after")))) {
        found.role = ROLE_UNCLEAR;
    }
    return found;
}

#include "lib/grade/executable.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "lib/base/escape.h"
#include "lib/base/folder.h"
#include "lib/base/status.h"
#include "lib/grade/placeholder.h"
#include "lib/grade/scratch.h"
#include "lib/grade/text.h"

enum { HEAD_BYTES = 4096 };

#define BUILD_IT_HERE "; build it again on this machine"

static char *search_path(const char *name)
{
    const char *list = getenv("PATH");
    for (const char *at = list != NULL ? list : "/bin:/usr/bin";; at++) {
        const size_t length = strcspn(at, ":");
        struct output path = {0};
        struct stat facts;
        output_format(&path, "%.*s%s%s", (int)length, at, length > 0 ? "/" : "", name);
        const char *text = output_string(&path);
        char *found = stat(text, &facts) == 0 && S_ISREG(facts.st_mode) && access(text, X_OK) == 0
                          ? strdup(text)
                          : NULL;
        output_close(&path);
        at += length;
        if (found != NULL || *at == '\0')
            return found;
    }
}

int executable_find(const char *name, char **path, bool *searched_path)
{
    struct stat facts;
    *searched_path =
        strchr(name, '/') == NULL && (stat(name, &facts) != 0 || S_ISDIR(facts.st_mode));
    *path = *searched_path ? search_path(name) : strdup(name);
    if (*path == NULL)
        return *searched_path ? -ENOENT : -ENOMEM;
    /* It will run in another folder, so its path must not stay relative. */
    if ((*path)[0] != '/') {
        char *here = realpath(".", NULL);
        char *absolute = here != NULL ? path_join(here, *path) : NULL;
        free(here);
        free(*path);
        *path = absolute;
    }
    if (*path == NULL || access(*path, X_OK) != 0 || stat(*path, &facts) != 0)
        return status_from_errno();
    return S_ISDIR(facts.st_mode) ? -EISDIR : 0;
}

static bool is_shell_text(const char *path, const struct output *head)
{
    return head->length > 0 && (uint8_t)head->bytes[0] < 0x7F && !holds_byte(head, '\0') &&
           !holds_byte(head, '\r') && !begins_with(head, "#!") && !begins_with(head, "MZ") &&
           placeholder_kind(path) == NULL;
}

bool executable_needs_shell(const char *path)
{
    struct output head = {0};
    const bool needs = output_read_file(&head, path, HEAD_BYTES) == 0 && is_shell_text(path, &head);
    output_close(&head);
    return needs;
}

/* A number in an ELF file's own byte order; 0 if it lies outside `head`. */
static uint64_t elf_number(const struct output *head, uint64_t at, unsigned width)
{
    enum { BYTE_ORDER_AT = 5, BIG_ENDIAN_FILE = 2 };
    if (head->length <= BYTE_ORDER_AT || at > head->length || width > head->length - at)
        return 0;
    const bool is_big = head->bytes[BYTE_ORDER_AT] == BIG_ENDIAN_FILE;
    uint64_t number = 0;
    for (unsigned i = 0; i < width; i++)
        number = number << 8 | (uint8_t)head->bytes[at + (is_big ? i : width - 1 - i)];
    return number;
}

/* Looks in the program headers for a part that is cut off, or for a missing loader that kept
 * it from starting. */
static void explain_elf_segments(const char *path, struct output *head, bool started,
                                 struct output *cause)
{
    enum { CLASS_AT = 4, CLASS_64 = 2, ENTRY_AT = 24, LOADABLE = 1, INTERPRETER = 3 };
    const unsigned word = elf_number(head, CLASS_AT, 1) == CLASS_64 ? 8 : 4;
    const uint64_t table = elf_number(head, ENTRY_AT + word, word);
    const uint64_t entry_bytes = elf_number(head, ENTRY_AT + 3 * word + 6, 2);
    const uint64_t entries = elf_number(head, ENTRY_AT + 3 * word + 8, 2);
    struct stat facts;
    const uint64_t size = stat(path, &facts) == 0 ? (uint64_t)facts.st_size : UINT64_MAX;
    for (uint64_t i = 0; i < entries && cause->length == 0; i++) {
        const uint64_t at = table + i * entry_bytes;
        const uint64_t type = elf_number(head, at, 4);
        const uint64_t offset = elf_number(head, at + word, word);
        const uint64_t length = elf_number(head, at + (uint64_t)4 * word, word);
        const char *loader = offset < head->length ? output_string(head) + offset : NULL;
        if (type == LOADABLE && length > 0 && (offset > size || length > size - offset))
            output_text(cause, "the file is cut short" BUILD_IT_HERE);
        else if (type == INTERPRETER && !started && loader != NULL && access(loader, F_OK) != 0)
            output_format(cause, "it needs the loader %s, which is missing" BUILD_IT_HERE,
                          escaped(loader).text);
    }
}

static void explain_elf(const char *path, struct output *head, struct output *cause)
{
    enum { TYPE_AT = 16, MACHINE_AT = 18, OBJECT_FILE = 1 };
    /* As uname names them. */
    static const struct {
        unsigned number;
        const char *name;
    } processors[] = {{3, "i686"},    {21, "ppc64"},    {22, "s390x"},   {40, "arm"},
                      {62, "x86_64"}, {183, "aarch64"}, {243, "riscv64"}};
    struct utsname here;
    for (size_t i = 0; i < COUNT_OF(processors); i++) {
        const char *name = processors[i].name;
        if (processors[i].number == elf_number(head, MACHINE_AT, 2) && uname(&here) >= 0 &&
            strncmp(here.machine, name, strlen(name)) != 0) {
            output_format(cause, "it was built for another processor (%s, not %s)" BUILD_IT_HERE,
                          name, escaped(here.machine).text);
            return;
        }
    }
    if (elf_number(head, TYPE_AT, 2) == OBJECT_FILE)
        output_text(cause, "it is an object file; link it into a program");
    else
        explain_elf_segments(path, head, false, cause);
    if (cause->length == 0)
        output_text(cause, "it is damaged, or was built for another system" BUILD_IT_HERE);
}

static void explain_interpreter_line(struct output *head, struct output *cause)
{
    const char *line = output_string(head) + strlen("#!");
    line += strspn(line, " \t");
    char *interpreter = strndup(line, strcspn(line, " \t\n"));
    if (line[strcspn(line, "\r\n")] == '\r')
        output_text(cause, "its #! line ends with CRLF, as on Windows; save it with LF line ends");
    else if (interpreter != NULL && access(interpreter, X_OK) != 0)
        output_format(cause, "its #! line names the interpreter '%s', which is missing",
                      escaped(interpreter).text);
    free(interpreter);
}

static void explain_refusal(const char *path, struct output *head, struct output *cause)
{
    const char *placeholder = placeholder_kind(path);
    if (placeholder != NULL)
        output_format(cause, "it is %s", placeholder);
    else if (begins_with(head, "\177ELF"))
        explain_elf(path, head, cause);
    else if (begins_with(head, "\xCF\xFA\xED\xFE") || begins_with(head, "\xCE\xFA\xED\xFE") ||
             begins_with(head, "\xCA\xFE\xBA\xBE"))
        output_text(cause, "it was built for macOS (Mach-O)" BUILD_IT_HERE);
    else if (begins_with(head, "MZ"))
        output_text(cause, "it was built for Windows" BUILD_IT_HERE);
    else if (begins_with(head, "#!"))
        explain_interpreter_line(head, cause);
    else if (begins_with(head, "\xEF\xBB\xBF") || begins_with(head, "\xFF\xFE"))
        output_text(cause, "it starts with a byte-order mark; save it as UTF-8 without one");
    else if (head->length == 0)
        output_text(cause, "it is empty, or cannot be read");
    else if (!holds_byte(head, '\0'))
        output_text(cause, "it is text without a #! line; is it the source, not the program?");
    if (cause->length == 0)
        output_text(cause, "the system would not start it; is it built, and a program?");
}

/* The loader, env and the shell start well, and then complain on the first line of stderr. */
static void quote_complaint(const struct launch *launch, int end, struct output *cause)
{
    static const struct {
        const char *words;
        bool needs_shell_status; /* a program might say this too */
    } complaints[] = {
        {"error while loading shared libraries", false},
        {"Error loading shared library", false},
        {"symbol lookup error", false},
        {"Error relocating", false},
        {"not found (required by", false},
        {"Library not loaded", false},
        {"Could not open '/lib", false},
        {"not found", true},
        {"No such file or directory", true},
        {"Exec format error", true},
        {"cannot execute", true},
        {"Permission denied", true},
    };
    struct output errors = {0};
    int64_t length;
    read_left_file(launch->stream_paths[1], HEAD_BYTES, &errors, &length);
    errors.length = strcspn(output_string(&errors), "\n");
    for (size_t i = 0; i < COUNT_OF(complaints) && cause->length == 0; i++) {
        if (strstr(output_string(&errors), complaints[i].words) != NULL &&
            (end == RUN_EXITED_NOT_FOUND || !complaints[i].needs_shell_status))
            output_format(cause, "something that it needs is missing or unusable: %s",
                          escaped(output_string(&errors)).text);
    }
    if (cause->length > 0 && launch->confinement->is_on)
        output_text(cause, " (a confined program can read only its own files and the system's)");
    output_close(&errors);
}

bool executable_explain(const struct launch *launch, int end, struct output *cause)
{
    if (end == RUN_EXITED)
        return false;
    const bool shell_gave_up = end == RUN_EXITED_NOT_FOUND || end == RUN_EXITED_MISUSE;
    struct output head = {0};
    output_read_file(&head, launch->program, HEAD_BYTES);
    if (end == RUN_NOT_STARTED || (shell_gave_up && launch->needs_shell))
        explain_refusal(launch->program, &head, cause);
    else if (shell_gave_up && begins_with(&head, "#!"))
        explain_interpreter_line(&head, cause);
    else if (end >= RUN_SIGNALLED && begins_with(&head, "\177ELF"))
        explain_elf_segments(launch->program, &head, true, cause);
    if (cause->length == 0)
        quote_complaint(launch, end, cause);
    output_close(&head);
    return cause->length > 0;
}

/* The faults that $BUG can name. `student_fs --list` prints the table for the suites. */
#include "student.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

struct fault {
    const char *name;
    const char *topic; /* of `fslab grade`, or "shared" for code that several commands use */
    /* "idle": a command does nothing. "wording": one message or the spacing of L is wrong.
     * Otherwise "logic", "noise" (extra or misdirected output), "crash" or "hang". */
    const char *kind;
    const char *editions;
};

#define ALL "2019,2024,2025"
#define WITH_RESIZE "2019,2024"

static const struct fault faults[] = {
    {"parse-says-nothing", "parse", "idle", ALL},
    {"misworded-command-error", "parse", "wording", ALL},
    {"unknown-command-ignored", "parse", "logic", ALL},
    {"command-by-first-letter", "parse", "logic", ALL},
    {"extra-argument-allowed", "parse", "logic", ALL},
    {"extra-argument-of-list-allowed", "parse", "logic", ALL},
    {"missing-number-allowed", "parse", "logic", ALL},
    {"missing-name-crashes", "parse", "crash", ALL},
    {"long-name-allowed", "parse", "logic", ALL},
    {"word-as-number-allowed", "parse", "logic", ALL},
    {"large-size-allowed", "parse", "logic", ALL},
    {"large-block-allowed", "parse", "logic", ALL},
    {"negative-block-allowed", "parse", "logic", ALL},
    {"bare-buffer-allowed", "parse", "logic", ALL},
    {"lines-count-from-zero", "parse", "logic", ALL},
    {"lines-count-errors-only", "parse", "logic", ALL},
    {"command-error-stops", "parse", "logic", ALL},
    {"command-error-names-input", "parse", "logic", ALL},
    {"last-line-dropped", "parse", "logic", ALL},
    {"last-line-chopped", "parse", "logic", ALL},
    {"long-line-split", "parse", "logic", ALL},
    {"resize-still-accepted", "parse", "logic", "2025"},

    {"mount-does-nothing", "mount", "idle", ALL},
    {"mount-only-reports", "mount", "logic", ALL},
    {"misworded-no-disk", "mount", "wording", ALL},
    {"misworded-inconsistent", "mount", "wording", ALL},
    {"misworded-not-mounted", "mount", "wording", ALL},
    {"mount-keeps-directory", "mount", "logic", ALL},
    {"mount-clears-buffer", "mount", "logic", ALL},
    {"mount-only-once", "mount", "logic", ALL},
    {"mount-creates-missing-disk", "mount", "logic", ALL},
    {"mount-despite-damage", "mount", "logic", ALL},
    {"missing-disk-crashes", "mount", "crash", ALL},
    {"long-disk-name-cut", "mount", "logic", ALL},
    {"failed-mount-resets-directory", "mount", "logic", ALL},
    {"failed-mount-unmounts", "mount", "logic", ALL},
    {"failed-mount-keeps-superblock", "mount", "logic", ALL},
    {"failed-mount-keeps-name", "mount", "logic", ALL},
    {"not-mounted-said-once", "mount", "logic", ALL},
    {"buffer-needs-no-mount", "mount", "logic", ALL},
    {"check-no-list", "mount", "logic", ALL},
    {"check-no-names", "mount", "logic", ALL},
    {"check-no-state", "mount", "logic", ALL},
    {"check-no-start", "mount", "logic", ALL},
    {"check-no-directory", "mount", "logic", ALL},
    {"check-no-parent", "mount", "logic", ALL},
    {"check-misses-last-block", "mount", "logic", ALL},
    {"check-misses-sharing", "mount", "logic", ALL},
    {"check-misses-leak", "mount", "logic", ALL},
    {"check-misses-unmarked", "mount", "logic", ALL},
    {"check-misses-last-inode", "mount", "logic", ALL},
    {"check-names-in-root-only", "mount", "logic", ALL},
    {"check-names-of-one-type", "mount", "logic", ALL},
    {"check-free-name-only", "mount", "logic", ALL},
    {"check-free-ignores-name", "mount", "logic", ALL},
    {"check-allows-no-name", "mount", "logic", ALL},
    {"check-allows-leading-zero", "mount", "logic", "2025"},
    {"check-allows-start-zero", "mount", "logic", ALL},
    {"check-allows-high-start", "mount", "logic", ALL},
    {"check-allows-directory-size", "mount", "logic", ALL},
    {"check-allows-directory-start", "mount", "logic", ALL},
    {"check-allows-reserved-parent", "mount", "logic", ALL},
    {"check-allows-file-parent", "mount", "logic", ALL},
    {"check-allows-free-parent", "mount", "logic", ALL},
    {"check-allows-own-parent", "mount", "logic", "2025"},
    {"check-by-inode", "mount", "logic", ALL},
    {"check-list-last", "mount", "logic", "2019"},
    {"check-list-first", "mount", "logic", "2024,2025"},
    {"check-largest-code", "mount", "logic", ALL},
    {"check-reports-every-code", "mount", "logic", ALL},
    {"check-codes-of-other-edition", "mount", "logic", ALL},
    {"refuses-name-in-two-directories", "mount", "logic", ALL},
    {"refuses-similar-names", "mount", "logic", ALL},
    {"refuses-start-in-last-block", "mount", "logic", ALL},
    {"refuses-last-inode-as-parent", "mount", "logic", ALL},
    {"refuses-later-parent", "mount", "logic", ALL},

    {"create-does-nothing", "create", "idle", ALL},
    {"create-only-reports", "create", "idle", ALL},
    {"misworded-no-inode", "create", "wording", ALL},
    {"misworded-exists", "create", "wording", ALL},
    {"misworded-no-room", "create", "wording", ALL},
    {"exists-on-stdout", "create", "noise", ALL},
    {"create-prints-debugging", "parse", "noise", ALL},
    {"create-crashes", "create", "crash", ALL},
    {"create-not-saved", "create", "logic", ALL},
    {"last-inode", "create", "logic", ALL},
    {"create-name-first", "create", "logic", ALL},
    {"create-room-first", "create", "logic", ALL},
    {"create-allows-duplicate", "create", "logic", ALL},
    {"create-allows-dots", "create", "logic", ALL},
    {"create-allows-other-type", "create", "logic", ALL},
    {"create-after-last-inode", "create", "logic", ALL},
    {"create-after-last-block", "create", "logic", ALL},
    {"create-best-fit", "create", "logic", ALL},
    {"create-skips-exact-fit", "create", "logic", ALL},
    {"create-leaves-list", "create", "logic", ALL},
    {"create-always-in-root", "create", "logic", ALL},
    {"create-cuts-name", "create", "logic", ALL},
    {"create-directory-with-start", "create", "logic", ALL},
    {"failed-create-takes-inode", "create", "logic", ALL},

    {"delete-does-nothing", "delete", "idle", ALL},
    {"delete-only-reports", "delete", "idle", ALL},
    {"misworded-no-entry", "delete", "wording", ALL},
    {"delete-crashes", "delete", "crash", ALL},
    {"delete-directory-hangs", "delete", "hang", ALL},
    {"delete-not-saved", "delete", "logic", ALL},
    {"delete-shallow", "delete", "logic", ALL},
    {"delete-forwards-only", "delete", "logic", ALL},
    {"delete-first-child-only", "delete", "logic", ALL},
    {"delete-leaves-data", "delete", "logic", ALL},
    {"delete-leaves-nested-data", "delete", "logic", ALL},
    {"delete-leaves-list", "delete", "logic", ALL},
    {"delete-leaves-name", "delete", "logic", ALL},
    {"delete-zeroes-too-much", "delete", "logic", ALL},
    {"delete-from-any-directory", "delete", "logic", ALL},
    {"delete-missing-is-silent", "delete", "logic", ALL},

    {"read-does-nothing", "read", "idle", ALL},
    {"read-only-reports", "read", "idle", ALL},
    {"read-crashes", "read", "crash", ALL},
    {"read-as-string", "read", "logic", ALL},
    {"read-first-block-only", "read", "logic", ALL},
    {"read-past-end", "read", "logic", ALL},
    {"failed-read-clears-buffer", "read", "logic", ALL},

    {"write-does-nothing", "write", "idle", ALL},
    {"write-only-reports", "write", "idle", ALL},
    {"write-crashes", "write", "crash", ALL},
    {"write-as-string", "write", "logic", ALL},
    {"write-first-block-only", "write", "logic", ALL},
    {"write-past-end", "write", "logic", ALL},
    {"write-clears-buffer", "write", "logic", ALL},

    {"buffer-does-nothing", "buffer", "idle", ALL},
    {"buffer-keeps-tail", "buffer", "logic", ALL},
    {"buffer-first-word-only", "buffer", "logic", ALL},
    {"buffer-cuts-long-word", "buffer", "logic", ALL},
    {"buffer-keeps-newline", "buffer", "logic", ALL},
    {"buffer-loses-last-byte", "buffer", "logic", ALL},
    {"buffer-starts-dirty", "buffer", "logic", ALL},

    {"ls-does-nothing", "ls", "idle", ALL},
    {"list-trailing-space", "ls", "wording", ALL},
    {"list-narrow-columns", "ls", "wording", ALL},
    {"ls-prints-debugging", "parse", "noise", ALL},
    {"ls-crashes", "ls", "crash", ALL},
    {"list-counts-files-only", "ls", "logic", ALL},
    {"list-counts-without-dots", "ls", "logic", ALL},
    {"list-counts-recursively", "ls", "logic", ALL},
    {"list-parent-count", "ls", "logic", ALL},
    {"list-misses-last-inode", "ls", "logic", ALL},
    {"list-stops-at-free-inode", "ls", "logic", ALL},
    {"list-directories-first", "ls", "logic", ALL},
    {"list-omits-dots", "ls", "logic", ALL},
    {"list-name-overruns", "ls", "logic", ALL},

    {"resize-does-nothing", "resize", "idle", WITH_RESIZE},
    {"resize-only-reports", "resize", "idle", WITH_RESIZE},
    {"misworded-cannot-expand", "resize", "wording", WITH_RESIZE},
    {"resize-crashes", "resize", "crash", WITH_RESIZE},
    {"resize-always-moves", "resize", "logic", WITH_RESIZE},
    {"resize-never-moves", "resize", "logic", WITH_RESIZE},
    {"resize-loses-data", "resize", "logic", WITH_RESIZE},
    {"resize-leaves-data", "resize", "logic", WITH_RESIZE},
    {"resize-overruns-neighbour", "resize", "logic", WITH_RESIZE},
    {"resize-misses-last-block", "resize", "logic", WITH_RESIZE},
    {"resize-same-size-fails", "resize", "logic", WITH_RESIZE},
    {"grow-leaves-list", "resize", "logic", WITH_RESIZE},
    {"shrink-leaves-data", "resize", "logic", WITH_RESIZE},
    {"shrink-leaves-list", "resize", "logic", WITH_RESIZE},
    {"failed-resize-frees", "resize", "logic", WITH_RESIZE},

    {"defrag-does-nothing", "defrag", "idle", ALL},
    {"defrag-hangs", "defrag", "hang", ALL},
    {"defrag-misses-last-block", "defrag", "logic", ALL},
    {"defrag-overlap", "defrag", "logic", ALL},
    {"defrag-leaves-data", "defrag", "logic", ALL},
    {"defrag-loses-data", "defrag", "logic", ALL},
    {"defrag-leaves-list", "defrag", "logic", ALL},
    {"defrag-by-inode", "defrag", "logic", ALL},
    {"defrag-this-directory-only", "defrag", "logic", ALL},
    {"defrag-one-file-only", "defrag", "logic", ALL},

    {"cd-does-nothing", "cd", "idle", ALL},
    {"cd-only-reports", "cd", "idle", ALL},
    {"misworded-no-directory", "cd", "wording", ALL},
    {"cd-crashes", "cd", "crash", ALL},
    {"cd-up-goes-to-root", "cd", "logic", ALL},
    {"cd-refuses-dot", "cd", "logic", ALL},
    {"cd-enters-file", "cd", "logic", ALL},
    {"cd-to-any-directory", "cd", "logic", ALL},
    {"failed-cd-goes-to-root", "cd", "logic", ALL},

    {"misworded-no-file", "shared", "wording", ALL},
    {"misworded-no-block", "shared", "wording", ALL},
    {"errors-on-stdout", "shared", "noise", ALL},
    {"debugging-on-stdout", "shared", "noise", ALL},
    {"debugging-on-stderr", "shared", "noise", ALL},
    {"crash-at-exit", "shared", "crash", ALL},
    {"last-block", "shared", "logic", ALL},
    {"name-prefix", "shared", "logic", ALL},
    {"name-four-letters", "shared", "logic", ALL},
    {"name-anywhere", "shared", "logic", ALL},
    {"five-letter-name-refused", "shared", "logic", ALL},
    {"directory-as-file", "shared", "logic", ALL},
    {"block-past-end", "shared", "logic", ALL},
    {"block-zero-refused", "shared", "logic", ALL},
    {"not-mounted-before-command-error", "shared", "logic", ALL},
    {"short-line-buffer", "shared", "logic", ALL},
};

enum { FAULTS = sizeof faults / sizeof faults[0] };

static const char *chosen[FAULTS];
static int chosen_count;

static const char *known_name(const char *name, size_t length)
{
    for (int i = 0; i < FAULTS; i++) {
        if (strlen(faults[i].name) == length && strncmp(faults[i].name, name, length) == 0)
            return faults[i].name;
    }
    return NULL;
}

bool choose_faults(const char *names)
{
    while (*names != '\0') {
        const size_t length = strcspn(names, ",");
        const char *name = known_name(names, length);
        if (name == NULL) {
            fprintf(stderr, "student_fs: there is no fault '%.*s'; see --list\n", (int)length,
                    names);
            return false;
        }
        if (!bug(name))
            chosen[chosen_count++] = name;
        names += length + (names[length] == ',');
    }
    return true;
}

void list_faults(void)
{
    for (int i = 0; i < FAULTS; i++)
        printf("%s %s %s %s\n", faults[i].name, faults[i].topic, faults[i].kind,
               faults[i].editions);
}

bool bug(const char *name)
{
    for (int i = 0; i < chosen_count; i++) {
        if (strcmp(chosen[i], name) == 0)
            return true;
    }
    return false;
}

bool command_bug(char letter, const char *what)
{
    static const char *const topics[] = {
        ['M'] = "mount",  ['C'] = "create", ['D'] = "delete", ['R'] = "read",   ['W'] = "write",
        ['B'] = "buffer", ['L'] = "ls",     ['E'] = "resize", ['O'] = "defrag", ['Y'] = "cd"};
    char name[64];
    snprintf(name, sizeof name, "%s-%s", topics[(unsigned char)letter], what);
    return bug(name);
}

void crash(void)
{
    signal(SIGSEGV, SIG_DFL);
    raise(SIGSEGV);
}

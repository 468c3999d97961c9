/* The faults that DEFAULT_BUG or $BUG can name. Compiled alone with -DLIST_FAULTS, this file is a
 * program that prints the table for the suites. */
#include "student.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* `fslab grade` does not pass $BUG on, so its suite compiles the faults in. */
#ifndef DEFAULT_BUG
#define DEFAULT_BUG ""
#endif

struct fault {
    const char *name;
    const char *topic; /* of `fslab grade`, or "shared" for code that several topics use */
    /* "idle": the topic's main function is a stub. "wording": only the text on stdout is wrong.
     * Otherwise "logic", "crash" (which includes a call of exit) or "hang". */
    const char *kind;
};

static const struct fault faults[] = {
    {"mount-does-nothing", "mount", "idle"},
    {"mount-always-fails", "mount", "idle"},
    {"umount-does-nothing", "mount", "logic"},
    {"umount-always-fails", "mount", "logic"},
    {"missing-disk-crashes", "mount", "crash"},
    {"missing-disk-accepted", "mount", "logic"},
    {"mount-ignores-signature", "mount", "logic"},
    {"mount-checks-signature-prefix", "mount", "logic"},
    {"mount-ignores-total", "mount", "logic"},
    {"mount-allows-small-total", "mount", "logic"},
    {"mount-refuses-exactly-full-fat", "mount", "logic"},
    {"mount-skips-root", "mount", "logic"},
    {"mount-loads-first-fat-block", "mount", "logic"},
    {"umount-skips-fat", "mount", "logic"},
    {"umount-skips-root", "mount", "logic"},
    {"umount-saves-first-fat-block", "mount", "logic"},
    {"umount-allows-open-file", "mount", "logic"},
    {"umount-needs-no-mount", "mount", "logic"},
    {"umount-leaves-disk-open", "mount", "logic"},
    {"refused-umount-closes-files", "mount", "logic"},

    {"info-does-nothing", "info", "idle"},
    {"info-always-fails", "info", "idle"},
    {"misworded-info", "info", "wording"},
    {"info-trailing-space", "info", "wording"},
    {"info-needs-no-mount", "info", "logic"},
    {"info-one-more-free-block", "info", "logic"},
    {"info-counts-fat-padding", "info", "logic"},
    {"info-counts-first-fat-block", "info", "logic"},
    {"info-counts-empty-files-as-free", "info", "logic"},

    {"create-does-nothing", "create", "idle"},
    {"create-always-fails", "create", "idle"},
    {"create-needs-no-mount", "create", "logic"},
    {"create-allows-duplicate", "create", "logic"},
    {"create-allows-16-characters", "create", "logic"},
    {"create-cuts-long-name", "create", "logic"},
    {"create-refuses-15-characters", "create", "logic"},
    {"create-127-files", "create", "logic"},
    {"create-129th-succeeds", "create", "logic"},
    {"create-first-block-zero", "create", "logic"},
    {"create-takes-block", "create", "logic"},
    {"create-needs-free-block", "create", "logic"},
    {"create-after-last-entry", "create", "logic"},

    {"delete-does-nothing", "delete", "idle"},
    {"delete-always-fails", "delete", "idle"},
    {"delete-exits", "delete", "crash"},
    {"delete-empty-file-crashes", "delete", "crash"},
    {"delete-needs-no-mount", "delete", "logic"},
    {"delete-missing-succeeds", "delete", "logic"},
    {"delete-allows-open-file", "delete", "logic"},
    {"delete-refused-while-any-open", "delete", "logic"},
    {"delete-keeps-blocks", "delete", "logic"},
    {"delete-keeps-last-block", "delete", "logic"},
    {"delete-assumes-contiguous", "delete", "logic"},

    {"ls-does-nothing", "ls", "idle"},
    {"ls-always-fails", "ls", "idle"},
    {"misworded-ls", "ls", "wording"},
    {"ls-trailing-space", "ls", "wording"},
    {"ls-needs-no-mount", "ls", "logic"},
    {"ls-stops-at-gap", "ls", "logic"},
    {"ls-misses-last-entry", "ls", "logic"},
    {"ls-skips-empty-files", "ls", "logic"},
    {"ls-shows-disk-block", "ls", "logic"},

    {"open-does-nothing", "descriptors", "idle"},
    {"open-always-fails", "descriptors", "idle"},
    {"close-does-nothing", "descriptors", "logic"},
    {"close-always-fails", "descriptors", "logic"},
    {"stat-does-nothing", "descriptors", "logic"},
    {"stat-always-fails", "descriptors", "logic"},
    {"lseek-does-nothing", "descriptors", "logic"},
    {"lseek-always-fails", "descriptors", "logic"},
    {"open-prints-debugging", "descriptors", "wording"},
    {"open-needs-no-mount", "descriptors", "logic"},
    {"open-creates-missing-file", "descriptors", "logic"},
    {"open-31-descriptors", "descriptors", "logic"},
    {"open-33-descriptors", "descriptors", "logic"},
    {"open-repeats-descriptor", "descriptors", "logic"},
    {"open-keeps-old-offset", "descriptors", "logic"},
    {"offsets-shared", "descriptors", "logic"},
    {"size-cached-per-descriptor", "descriptors", "logic"},
    {"close-allows-closed", "descriptors", "logic"},
    {"stat-allows-closed", "descriptors", "logic"},
    {"lseek-allows-closed", "descriptors", "logic"},
    {"lseek-allows-past-end", "descriptors", "logic"},
    {"lseek-refuses-end", "descriptors", "logic"},
    {"lseek-returns-offset", "descriptors", "logic"},

    {"read-does-nothing", "read", "idle"},
    {"read-always-fails", "read", "idle"},
    {"read-crashes", "read", "crash"},
    {"read-overruns", "read", "logic"},
    {"read-adds-terminator", "read", "logic"},
    {"read-allows-closed", "read", "logic"},
    {"read-keeps-offset", "read", "logic"},
    {"read-returns-count-asked", "read", "logic"},
    {"read-limit-ignores-offset", "read", "logic"},
    {"read-mid-block-runs-to-block-end", "read", "logic"},
    {"read-at-end-fails", "read", "logic"},
    {"read-skips-in-every-block", "read", "logic"},
    {"read-assumes-contiguous", "read", "logic"},
    {"read-as-string", "read", "logic"},

    {"write-does-nothing", "write", "idle"},
    {"write-always-fails", "write", "idle"},
    {"write-hangs", "write", "hang"},
    {"write-allows-closed", "write", "logic"},
    {"write-keeps-offset", "write", "logic"},
    {"write-as-string", "write", "logic"},
    {"write-truncates", "write", "logic"},
    {"write-past-end-adds-count", "write", "logic"},
    {"write-past-end-keeps-size", "write", "logic"},
    {"write-boundary-append", "write", "logic"},
    {"write-boundary-append-crashes", "write", "crash"},
    {"write-extra-block", "write", "logic"},
    {"write-nothing-takes-block", "write", "logic"},
    {"write-across-blocks-relinks", "write", "logic"},
    {"write-across-blocks-clears-tail", "write", "logic"},
    {"write-next-fit", "write", "logic"},
    {"write-best-fit", "write", "logic"},
    {"write-prefers-higher-block", "write", "logic"},
    {"write-never-lower-block", "write", "logic"},
    {"write-link-within-fat-block", "write", "logic"},

    {"full-disk-hangs", "full-disk", "hang"},
    {"full-disk-first-write-crashes", "full-disk", "crash"},
    {"full-disk-first-write-takes-block-zero", "full-disk", "logic"},
    {"full-disk-fails", "full-disk", "logic"},
    {"full-disk-returns-count-asked", "full-disk", "logic"},
    {"full-disk-all-or-nothing", "full-disk", "logic"},
    {"full-disk-size-counts-asked", "full-disk", "logic"},
    {"full-disk-offset-counts-asked", "full-disk", "logic"},
    {"full-disk-forgets-size", "full-disk", "logic"},
    {"full-disk-refuses-overwrite", "full-disk", "logic"},
    {"full-disk-misses-last-block", "full-disk", "logic"},
    {"full-disk-one-block-too-many", "full-disk", "logic"},

    {"errors-on-stdout", "shared", "wording"},
    {"stays-mounted", "shared", "logic"},
    {"negative-descriptor-crashes", "shared", "crash"},
    {"size-16-bits", "shared", "logic"},
    {"offset-16-bits", "shared", "logic"},
    {"name-prefix", "shared", "logic"},
    {"name-ignores-case", "shared", "logic"},
    {"lookup-stops-at-gap", "shared", "logic"},
    {"chain-ends-at-second-fat-block", "shared", "logic"},
    {"data-one-block-early", "shared", "logic"},
};

enum { FAULTS = sizeof faults / sizeof faults[0] };

static const char *chosen[FAULTS];
static int chosen_count;

static bool is_chosen(const char *name)
{
    for (int i = 0; i < chosen_count; i++) {
        if (strcmp(chosen[i], name) == 0)
            return true;
    }
    return false;
}

static const char *known_name(const char *name, size_t length)
{
    for (int i = 0; i < FAULTS; i++) {
        if (strlen(faults[i].name) == length && strncmp(faults[i].name, name, length) == 0)
            return faults[i].name;
    }
    fprintf(stderr, "student_libfs: there is no fault '%.*s'\n", (int)length, name);
    abort();
}

static void choose_faults(const char *names)
{
    while (*names != '\0') {
        const size_t length = strcspn(names, ",");
        const char *name = known_name(names, length);
        if (!is_chosen(name))
            chosen[chosen_count++] = name;
        names += length + (names[length] == ',');
    }
}

bool bug(const char *name)
{
    static bool started;
    if (!started) {
        const char *names = getenv("BUG");
        choose_faults(names != NULL ? names : DEFAULT_BUG);
        started = true;
    }
    return is_chosen(name);
}

void hang_if(bool condition)
{
    if (!condition)
        return;
    for (;;)
        sleep(1);
}

static bool call_bug(const char *call, const char *what)
{
    char name[64];
    snprintf(name, sizeof name, "%s-%s", call, what);
    return bug(name);
}

bool is_stub(const char *call, int *result)
{
    crash_if(call_bug(call, "crashes"));
    hang_if(call_bug(call, "hangs"));
    if (call_bug(call, "prints-debugging"))
        printf("DEBUG: in fs_%s\n", call);
    *result = call_bug(call, "always-fails") ? -1 : 0;
    return *result != 0 || call_bug(call, "does-nothing");
}

#ifdef LIST_FAULTS
int main(void)
{
    for (int i = 0; i < FAULTS; i++)
        printf("%s %s %s\n", faults[i].name, faults[i].topic, faults[i].kind);
    return 0;
}
#endif

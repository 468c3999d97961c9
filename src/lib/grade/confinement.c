#define _GNU_SOURCE /* setgroups, syscall */
#include "lib/grade/confinement.h"

#include <fcntl.h>
#include <grp.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

#include "lib/base/escape.h"
#include "lib/base/folder.h"
#include "lib/base/status.h"
#include "lib/grade/landlock.h"
#include "lib/grade/seccomp.h"
#include "lib/grade/tree.h"

#ifndef __linux__
extern char **environ;
#endif

/* A confined user's number is one of these plus our process id, so no two workers share one. A
 * container without root on its host has only numbers below 65536. */
enum { HIGH_USERS = 1900000000, LOW_USERS = 61184, LOW_USER_COUNT = 4096 };
/* It only stops a fork bomb between two of the supervisor's counts. Threads count too. */
enum { MOST_TASKS = 512 };

/* The sanitizers and valgrind need /proc. Landlock still hides other processes' memory,
 * environment and open files there. */
static const char *const system_folders[] = {
    "/usr", "/bin", "/sbin", "/lib", "/lib64", "/etc", "/opt", "/proc", "/sys", "/nix/store", NULL};

/* Returns NULL if the path is in none of them. */
static const char *system_folder_of(const char *path)
{
    const char *const *folder = system_folders;
    while (*folder != NULL && !path_is_inside(path, *folder))
        folder++;
    return *folder;
}

static bool become_user(uid_t user)
{
    const struct rlimit tasks = {MOST_TASKS, MOST_TASKS};
    /* This fails only where a lower limit is already in force. */
    setrlimit(RLIMIT_NPROC, &tasks);
    return setgroups(0, NULL) == 0 && setgid((gid_t)user) == 0 && setuid(user) == 0;
}

/* Without its capabilities, even root is bound by the modes of files. */
static void give_up_privileges(void)
{
#ifdef __linux__
    const uint32_t header[2] = {0x20080522 /* version 3 */, 0};
    const uint32_t none[6] = {0};
    syscall(SYS_capset, header, none);
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
#endif
}

/* Returns the exit status of `probe` in a child process, which is 0 if nothing works. */
static int ask_child(int (*probe)(const struct confinement *),
                     const struct confinement *confinement, int *answer)
{
    int ending;
    const pid_t child = fork();
    if (child == 0)
        _exit(probe(confinement));
    while (child > 0 && waitpid(child, &ending, 0) < 0) {
        if (errno != EINTR)
            return status_from_errno();
    }
    *answer = child > 0 && WIFEXITED(ending) ? WEXITSTATUS(ending) : 0;
    return child > 0 ? 0 : status_from_errno();
}

static int probe_user(const struct confinement *confinement)
{
    return become_user(confinement->user) && access(confinement->readable, X_OK) == 0;
}

static int probe_landlock(const struct confinement *confinement)
{
    const unsigned version = landlock_version();
    give_up_privileges();
    const struct file_rights rights = {system_folders, confinement->readable, NULL};
    return version > 0 && landlock_enter(version, rights) ? (int)version : 0;
}

static int probe_seccomp(const struct confinement *confinement)
{
    (void)confinement;
    give_up_privileges();
    return seccomp_enter(0);
}

static int choose_user(struct confinement *confinement, const char *scratch)
{
    const uid_t own = (uid_t)getpid();
    const uid_t candidates[] = {HIGH_USERS + own, LOW_USERS + own % LOW_USER_COUNT};
    int works = 0;
    int status = 0;
    for (size_t i = 0; status == 0 && !works && i < COUNT_OF(candidates); i++) {
        confinement->user = candidates[i];
        if (chown(scratch, 0, (gid_t)confinement->user) == 0 && chmod(scratch, 0710) == 0)
            status = ask_child(probe_user, confinement, &works);
    }
    confinement->user = works ? confinement->user : 0;
    return status;
}

int confinement_start(struct confinement *confinement, const char *scratch, const char *readable)
{
    *confinement = (struct confinement){.is_on = true, .readable = readable};
    int landlock = 0;
    int has_seccomp = 0;
    int status = geteuid() == 0 ? choose_user(confinement, scratch) : 0;
    if (status == 0)
        status = ask_child(probe_landlock, confinement, &landlock);
    if (status == 0)
        status = ask_child(probe_seccomp, confinement, &has_seccomp);
    confinement->landlock = landlock <= LANDLOCK_SIGNALS ? (unsigned)landlock : 0;
    confinement->has_seccomp = has_seccomp == 1;
    return status;
}

static int give_entry(void *context, const struct tree_entry *entry)
{
    const uid_t user = *(const uid_t *)context;
    return lchown(entry->path, user, (gid_t)user) == 0 ? 0 : status_from_errno();
}

int confinement_hand_over(const struct confinement *confinement, const char *folder)
{
    uid_t user = confinement->user;
    if (user == 0)
        return 0;
    const int status = give_entry(&user, &(struct tree_entry){.path = folder});
    return status == 0 ? tree_walk(folder, give_entry, &user) : status;
}

/* An open descriptor would let the program past every other barrier. */
static void close_others_at_exec(void)
{
#ifdef __linux__
    enum { CLOSE_RANGE = 436, AT_EXEC = 4 };
    if (syscall(CLOSE_RANGE, STDERR_FILENO + 1, ~0U, AT_EXEC) == 0)
        return;
#endif
    for (int fd = STDERR_FILENO + 1; fd < 1024; fd++)
        fcntl(fd, F_SETFD, FD_CLOEXEC);
}

bool confinement_enter(const struct confinement *confinement, const char *writable, bool is_build)
{
    const uid_t user = confinement->user;
    const unsigned landlock = confinement->landlock;
    const struct file_rights rights = {system_folders, confinement->readable, writable};
    const unsigned options = (landlock > 0 && landlock < LANDLOCK_TRUNCATE ? REFUSE_TRUNCATE : 0) |
                             (user == 0 && !is_build ? IGNORE_METADATA : 0);
    close_others_at_exec();
    umask(022);
    if (user != 0 && (fchown(STDOUT_FILENO, user, (gid_t)user) != 0 ||
                      fchown(STDERR_FILENO, user, (gid_t)user) != 0 || !become_user(user)))
        return false;
    give_up_privileges();
    return (landlock == 0 || landlock_enter(landlock, rights)) &&
           (!confinement->has_seccomp || seccomp_enter(options));
}

bool confinement_clean_environment(const struct confinement *confinement, const char *temporary)
{
    static char *nothing[] = {NULL};
    const bool loses_files = confinement->landlock > 0 || confinement->user != 0;
    const char *inherited = getenv("PATH");
    char *folders = strdup(inherited != NULL ? inherited : "/usr/bin:/bin");
    struct output path = {0};
    char *rest = NULL;
    for (const char *folder = folders != NULL ? strtok_r(folders, ":", &rest) : NULL;
         folder != NULL; folder = strtok_r(NULL, ":", &rest)) {
        if (folder[0] == '/' && (!loses_files || system_folder_of(folder) != NULL))
            output_format(&path, "%s%s", path.length > 0 ? ":" : "", folder);
    }
    environ = nothing;
    const bool is_set = folders != NULL && setenv("PATH", output_string(&path), 1) == 0 &&
                        setenv("TMPDIR", temporary, 1) == 0;
    free(folders);
    return output_close(&path) == 0 && is_set;
}

/* Adds one item to a list of what is, or is not, enforced. */
PRINTF_LIKE(3, 4)
static void add_item(struct output *list, const char *separator, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    output_text(list, list->length > 0 ? separator : "");
    output_vformat(list, format, arguments);
    va_end(arguments);
}

static void describe_files(const struct confinement *confinement, bool builds,
                           const char *const *secrets, struct output *gaps)
{
    if (confinement->landlock == 0) {
        add_item(gaps, "; ", "it can read and write %s, because this system has no Landlock",
                 confinement->user != 0 ? "all files that every user can" : "all of your files");
        return;
    }
    for (; *secrets != NULL; secrets++) {
        char *path = realpath(*secrets, NULL);
        const char *folder = path != NULL ? system_folder_of(path) : NULL;
        if (folder != NULL)
            add_item(gaps, "; ", "it can read %s, which is inside %s", escaped(path).text, folder);
        free(path);
    }
    if (confinement->user == 0 && (builds || !confinement->has_seccomp))
        add_item(gaps, "; ", "%s can change the modes and times of your files",
                 confinement->has_seccomp ? "its build" : "it");
    if (!confinement->has_seccomp && confinement->landlock < LANDLOCK_TRUNCATE)
        add_item(gaps, "; ", "it can make any file empty that it has the right to write");
}

void confinement_describe(const struct confinement *confinement, bool builds,
                          const char *const *secrets, struct output *out)
{
    if (!confinement->is_on) {
        output_text(out, "Not confined: it can do all that you can.");
        return;
    }
    const bool has_user = confinement->user != 0;
    const bool covers_signals = has_user || confinement->landlock >= LANDLOCK_SIGNALS;
    const bool has_proc = access("/proc/self/stat", R_OK) == 0;
    struct output gaps = {0};
    describe_files(confinement, builds, secrets, &gaps);
    if (!confinement->has_seccomp)
        add_item(&gaps, "; ", "it can use the network%s, because seccomp is not available",
                 confinement->landlock >= LANDLOCK_TCP ? ", except for TCP" : "");
    if (!covers_signals)
        add_item(&gaps, "; ", "it can send signals to your other processes");
    if (!has_proc)
        add_item(&gaps, "; ", "its memory and processes have no limit, because there is no /proc");
    if (!has_user && geteuid() == 0)
        add_item(&gaps, "; ", "it runs as root, because no other user can be used in $TMPDIR");
    output_format(out, "Confined: %s%s%s%s%sfile size, environment.",
                  confinement->landlock > 0 ? "files, " : "",
                  confinement->has_seccomp ? "network, " : "", covers_signals ? "signals, " : "",
                  has_user ? "user, " : "", has_proc ? "memory, processes, " : "");
    if (gaps.length > 0)
        output_format(out, " Not confined: %s.", output_string(&gaps));
    out->status = first_failure(out->status, output_close(&gaps));
}

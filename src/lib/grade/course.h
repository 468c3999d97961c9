/* lib/grade runs a student's program, and judges what it leaves. It knows no course. A course that
 * can be graded describes itself with the struct below.
 *
 * Running a program:
 *
 *   runner.h       makes many runs, several at once, each in a folder (scratch.h, tree.h)
 *   launcher.h     a small process that starts them
 *   supervisor.h   makes one run, and stops it if it hangs. It uses signals.h and processes.h.
 *   confinement.h  keeps it away from the user's files, the network and other processes
 *   tool.h         runs a tool of the host, such as the linker
 *   executable.h   says why a program cannot run on this machine
 *
 * `fslab test` runs cases that are stored in folders:
 *
 *   case.h         what a case is. file_role.h, text.h and placeholder.h help to read one.
 *   judge.h        compares the results with the expected ones, and explains a difference
 *   mismatch.h     shows an expected line above a wrong one, and marks the difference
 *   wrong_line.h   finds the script line after which a disk is first wrong
 *
 * `fslab grade` and `fslab hunt` make their cases in memory:
 *
 *   scenario.h     a case in memory. out_folder.h saves one without replacing a user's files.
 *   trial.h        one run of a scenario
 *   check.h        a scenario that tries one rule. grader.h runs all the checks.
 *   marking.h      turns their results into marks.h, for rubric.h and marks_report.h
 *   hunt.h         looks for one scenario that fails. shrink.h makes it small. */
#ifndef FSLAB_LIB_GRADE_COURSE_H
#define FSLAB_LIB_GRADE_COURSE_H

#include "lib/volume/format.h"

struct blame_rules;
struct check;
struct disk;
struct file_set;
struct grader;
struct launch;
struct runner;
struct scenario;
struct shrinking;
struct test_case;
struct topic;
struct trial;

/* How a course's solutions are built from their sources. */
struct recipe {
    const char *product;         /* the file that make builds */
    const char *main_target;     /* or NULL for a plain `make` */
    const char *folder;          /* the name of the Makefile's folder, if the handout fixes it */
    const char *starter_program; /* the only compiled file that a fresh build keeps; or NULL */
    const char *archive;  /* how the name of the archive of `make compress` starts; or NULL */
    bool has_all_targets; /* it must have compile, clean and compress, and a readme */
};

struct course {
    const char *title;           /* as people write the course's name */
    const struct format *format; /* of its images */

    /* An assignment may have several variants. A case names its own in a file of this name, which
     * is also the name of fslab's option. The program is told it in this environment variable. Both
     * are NULL if there is only one variant. */
    const char *variant_file;
    const char *variant_variable;

    const struct recipe *recipe;
    /* Whether a built file is for this course. NULL if its files cannot be told from others. */
    bool (*takes_file)(const char *path);
    /* Gives an open runner the program for what a student built. After -ERR_NOT_BUILT the student
     * is at fault. After -ENOEXEC the file is not for this machine, and after -ERR_NO_TOOL the
     * machine lacks something. The runner's `cause` explains all three. */
    int (*load)(struct runner *runner, const char *path);
    double timeout; /* the default for one check or random scenario, in seconds */

    /* Stored cases. */

    /* Writes which line of the case's script prints the byte at `offset` of an expected stream: 0
     * for stdout, 1 for stderr. It writes nothing if it cannot tell. */
    void (*name_script_line)(const struct test_case *test_case, int stream,
                             const struct output *expected, size_t offset, struct output *out);
    /* Runs the first `length` bytes of `script` in the course's own simulator, on copies of the
     * case's disks. Opens what the image named `image` then holds, for the caller to close.
     * NULL if a part of a script leaves no image that can be judged. */
    int (*simulate)(const struct test_case *test_case, const char *script, size_t length,
                    const char *image, struct disk **result);
    /* Writes how the image `name` in `folder` differs from the expected one, or nothing if it is
     * right. It closes `expected`, even if it fails. NULL if every byte counts. */
    int (*judge_image)(struct disk *expected, const char *folder, const char *name,
                       struct output *out);
    /* Adds what a saved scenario needs besides its script and disks. */
    int (*add_case_files)(const struct scenario *scenario, struct file_set *files);

    /* Checks. */

    const struct topic *topics;
    size_t topic_count;
    /* The list ends with NULL, and each table with a check that has no name. */
    const struct check *const *check_tables;
    /* Returns 0 if the variant does not have the check. */
    unsigned (*count_ways)(const struct check *check, const char *variant);
    /* Builds one way of the check into an empty scenario, and gives the aspects to compare. */
    int (*build_check)(const struct check *check, uint64_t seed, unsigned way,
                       struct scenario *scenario, unsigned *aspects);
    const struct blame_rules *blame;

    /* Trials. */

    /* Compares what the run left with the reference, and sets `mismatch` and `notes`. `outcome`
     * already says how the run ended. */
    int (*judge)(struct trial *trial, const struct launch *launch);
    /* These three write whole lines for a student: the disks and the script; what went wrong; and
     * the commands that debug the case in `folder`. */
    int (*explain_scenario)(const struct scenario *scenario, struct output *out);
    void (*explain_result)(const struct trial *trial, const struct grader *grader,
                           struct output *out);
    void (*explain_debugging)(const struct grader *grader, const char *folder, struct output *out);
    bool debugs_every_failure; /* and not only a crash or a hang */

    /* Random scenarios. */

    /* Fills an empty scenario. The same seed and number give the same one on every machine. */
    int (*generate)(struct scenario *scenario, uint64_t seed, uint64_t number);
    unsigned all_aspects; /* what to compare in such a scenario */
    size_t closing_lines; /* that end each of them, and make its effect on the disks show */
    /* The check whose rule a failed trial breaks. */
    const struct check *(*rule_of)(const struct trial *trial);
    /* Sets `*fair` to false if the scenario tests an open point, and is not allowed to. */
    int (*is_fair)(const struct scenario *scenario, bool *fair);
    /* Makes a copy in which the reference has already run the first `count` lines. The copy starts
     * with the disks that they leave, and with a few lines that restore the rest of the state. */
    int (*run_ahead)(const struct scenario *from, size_t count, struct scenario *to);
    /* Offers simpler disks to shrink_try. */
    void (*shrink_disks)(struct shrinking *shrinking);
};

/* `courses` ends with NULL. Returns the one that takes the file, or else the first. */
static inline const struct course *course_of_file(const struct course *const *courses,
                                                  const char *path)
{
    for (const struct course *const *course = courses; *course != NULL; course++) {
        if ((*course)->takes_file != NULL && (*course)->takes_file(path))
            return *course;
    }
    return courses[0];
}

#endif

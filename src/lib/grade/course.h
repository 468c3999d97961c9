/* lib/grade runs a student's program on cases, and judges what it leaves. It knows no course. A
 * course that can be graded describes itself with the struct below.
 *
 * Read the folder in this order:
 *
 *   case.h         what a case is. file_role.h, text.h and placeholder.h help to read one.
 *   runner.h       runs the cases, several at once, each in a folder from scratch.h
 *   supervisor.h   runs the program once, and stops it if it hangs. See also signals.h.
 *   executable.h   says why a program cannot run on this machine
 *   judge.h        compares the results with the expected ones, and explains a difference
 *   mismatch.h     shows an expected line above a wrong one, and marks the difference
 *   wrong_line.h   finds the script line after which a disk is first wrong
 *   marks.h        the checks and scores of `fslab grade`, with rubric.h and marks_report.h
 *   out_folder.h   writes cases into a user's folder, without replacing the user's files */
#ifndef FSLAB_LIB_GRADE_COURSE_H
#define FSLAB_LIB_GRADE_COURSE_H

#include "lib/volume/format.h"

struct disk;
struct test_case;

struct course {
    const struct format *format; /* of its images */

    /* An assignment may have several variants. A case names its own in a file of this name, and the
     * program is told it in this environment variable. */
    const char *variant_file;
    const char *variant_variable;

    /* Writes which line of the case's script prints the byte at `offset` of an expected stream: 0
     * for stdout, 1 for stderr. It writes nothing if it cannot tell. */
    void (*name_script_line)(const struct test_case *test_case, int stream,
                             const struct output *expected, size_t offset, struct output *out);

    /* Runs the first `length` bytes of `script` in the course's own simulator, on copies of the
     * case's disks. Opens what the image named `image` then holds, for the caller to close. */
    int (*simulate)(const struct test_case *test_case, const char *script, size_t length,
                    const char *image, struct disk **result);
};

#endif

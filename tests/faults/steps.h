/* A program of steps stands for a caller that outlives a failure: a library's, or the kernel. Each
 * step is at most one transaction on the image "d".
 *
 *   PROGRAM COUNT   makes the first COUNT steps, and stops at one that fails, printing its number
 *   PROGRAM again   makes them all, and one that fails once more */
#ifndef FSLAB_TESTS_FAULTS_STEPS_H
#define FSLAB_TESTS_FAULTS_STEPS_H

enum step_result { STEP_FAILED, STEP_DONE, NO_SUCH_STEP };

enum step_result take_step(int number);

#endif

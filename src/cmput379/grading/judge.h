/* Compares what a student's program left with what our simulator does. */
#ifndef FSLAB_CMPUT379_GRADING_JUDGE_H
#define FSLAB_CMPUT379_GRADING_JUDGE_H

#include "lib/grade/trial.h"

/* The `notes` of a trial. */
enum {
    REFUSED_A_LINE = 1 << 0, /* the program printed a Command Error, and we printed none */
    GAVE_UP = 1 << 1, /* it exited with a failure, and with a message that is not the course's */
    ENDS_WITH_A_DISK = 1 << 2, /* our simulator has a disk mounted when the script ends */
    DISK_IS_REFUSED = 1 << 3   /* blame.c found that M alone already goes wrong on the disk */
};

int judge_trial(struct trial *trial, const struct launch *launch);

#endif

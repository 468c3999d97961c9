/* Tells a student about a failure. The first three functions are those of struct course. */
#ifndef FSLAB_ECS150_GRADING_EXPLAIN_H
#define FSLAB_ECS150_GRADING_EXPLAIN_H

#include "lib/grade/grader.h"
#include "lib/volume/volume.h"

int explain_calls(const struct scenario *scenario, struct output *out);
void explain_wrong_call(const struct trial *trial, const struct grader *grader, struct output *out);
void explain_main_program(const struct grader *grader, const char *folder, struct output *out);

/* Writes a file's blocks in the order of its chain, such as "blocks 7, 2-4". */
void write_chain(struct volume *volume, node_id id, struct output *out);

#endif

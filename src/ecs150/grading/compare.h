/* Finds the first difference between an expected result and the library's, in the given aspects.
 * Each function returns the aspect that differs, or 0. If one differs, it also writes the rest of a
 * sentence, and then expected beside got. */
#ifndef FSLAB_ECS150_GRADING_COMPARE_H
#define FSLAB_ECS150_GRADING_COMPARE_H

#include "ecs150/grading/aspect.h"
#include "lib/disk/disk.h"

/* What fs_info or fs_ls printed. The sentence's subject is the call. */
unsigned printed_differs(enum function function, unsigned aspects, struct output *expected,
                         struct output *got, struct output *out);

/* Compares the image `name` in `folder` with the expected one, and sets `*aspect`. It ignores what
 * the handout leaves open, and writes a whole sentence. It closes `expected`, even if it fails. */
int image_differs(unsigned aspects, struct disk *expected, const char *folder, const char *name,
                  struct output *out, unsigned *aspect);

/* Shows both byte strings, with a mark at their first difference. */
void write_data_mismatch(const char *expected, const char *got, size_t length, struct output *out);

#endif

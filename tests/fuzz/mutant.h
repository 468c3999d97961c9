/* What the fuzzers share. A mutant is a busy sample image, cut or edited as the input says. The
 * edits go to bytes that belong to some field, since most of an image is data. */
#ifndef FSLAB_TESTS_FUZZ_MUTANT_H
#define FSLAB_TESTS_FUZZ_MUTANT_H

#include "support/samples.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What is left of the fuzzer's input. */
struct input {
    const uint8_t *bytes;
    size_t length;
};

/* 0 once the input is used up. */
uint8_t take_byte(struct input *input);

/* One of the samples of that format, or with NULL of any. */
const struct sample *take_sample(struct input *input, const char *format);

/* The image that the sample's mutants start from. It lasts, and must not be changed. */
struct volume *original_of(const struct sample *sample);

/* Only one can be open at a time. It is false if the format refuses to open it. */
bool take_mutant(struct input *input, const struct sample *sample, size_t most_edits,
                 struct image *image);

/* Expects that a repair makes it clean, and that it can then be written and packed. */
void expect_mendable(struct image *image);

/* For a library, which takes only files: runs `use` on the rest of the input, with a mutant at
 * `path` in the working directory. A clean image must stay clean, and any other mendable. */
void use_mutant_file(struct input *input, const char *format, const char *path,
                     void (*use)(struct input *input));

#endif

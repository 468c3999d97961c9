/* Small images of every format, for the tests that all of them must pass. */
#ifndef FSLAB_TESTS_SUPPORT_SAMPLES_H
#define FSLAB_TESTS_SUPPORT_SAMPLES_H

#include "fslab/courses.h"
#include "lib/base/random.h"

struct sample {
    const char *name;
    const char *format;
    uint64_t bytes;
    uint16_t cluster_bytes; /* for a CS 3620 disk that mkfs would not make; else 0 */
};

/* Up to a NULL name. */
extern const struct sample samples[];

struct image sample_blank(const struct sample *sample);
/* With files of several sizes, some in pieces, and where the format has them, nested directories
 * and one that takes several blocks. Every block of content is different and not zero. */
struct image sample_busy(const struct sample *sample);

void fill_with_noise(uint8_t *bytes, size_t length, struct random *random);
/* Makes a file of noise, without committing. */
int add_noise_file(struct volume *volume, node_id directory, const char *name, size_t size,
                   uint64_t seed);
node_id must_find(struct volume *volume, const char *path);

#endif

/* The journal's place on the host: beside the image, under the image's real name and a suffix.
 * Where there is no such file, or there can be none, these succeed with `*store` NULL. */
#ifndef FSLAB_DISK_JOURNAL_FILE_H
#define FSLAB_DISK_JOURNAL_FILE_H

#include <sys/types.h>

#include "disk/device.h"

#define JOURNAL_SUFFIX ".fslab-journal"

int journal_file_open(const char *path, bool writable, struct device **store);
int journal_file_create(const char *path, mode_t image_mode, bool sync, struct device **store);

#endif

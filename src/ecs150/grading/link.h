/* Links a student's libfs.a with the driver, by the host's cc. */
#ifndef FSLAB_ECS150_GRADING_LINK_H
#define FSLAB_ECS150_GRADING_LINK_H

#include "lib/grade/runner.h"

/* The Makefile makes these from the files in driver/. Each ends with a NUL. */
extern const unsigned char ecs150_driver_source[], ecs150_helpers_source[];

/* Whether the file is a static library, or is named like one. */
bool is_library(const char *path);
/* The `load` of struct course. */
int link_driver(struct runner *runner, const char *library);
/* Adds the options that cc needs for this library, such as a sanitizer's, each after a space. */
void write_link_options(const char *library, struct output *out);

#endif

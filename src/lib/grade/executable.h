/* Finds the program to be tested, and explains why it cannot run on this machine. fslab always
 * tries to run the program first, and looks for a cause only if that fails. It does not reject a
 * program for another processor in advance, because an emulator may be able to run it. */
#ifndef FSLAB_LIB_GRADE_EXECUTABLE_H
#define FSLAB_LIB_GRADE_EXECUTABLE_H

#include "lib/base/output.h"
#include "lib/grade/supervisor.h"

/* `*path` is absolute, and the caller frees it. A name without a slash is sought in the working
 * directory, and then on PATH, which sets `*searched_path`. */
int executable_find(const char *name, char **path, bool *searched_path);

/* Whether it is plain text without a #! line, which is for the shell to run. */
bool executable_needs_shell(const char *path);

/* If a run that ended like this shows that the program cannot run here, writes the cause and
 * returns true. */
bool executable_explain(const struct launch *launch, int end, struct output *cause);

#endif

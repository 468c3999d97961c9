/* Everything that the simulator prints. */
#ifndef FSLAB_CMPUT379_SIMULATOR_MESSAGES_H
#define FSLAB_CMPUT379_SIMULATOR_MESSAGES_H

#include "cmput379/simulator/session.h"

enum message {
    SAY_COMMAND_ERROR,
    SAY_NO_DISK,
    SAY_INCONSISTENT,
    SAY_NOT_MOUNTED,
    SAY_NO_INODE,
    SAY_EXISTS,
    SAY_CANNOT_ALLOCATE,
    SAY_NO_ENTRY,
    SAY_NO_FILE,
    SAY_NO_BLOCK,
    SAY_CANNOT_EXPAND,
    SAY_NO_DIRECTORY,
    SAY_BAD_ARGUMENT, /* only a C caller can get this one */
    MESSAGE_COUNT
};

/* Prints the course's line for an error. `name` and `number` fill its blanks. */
void say(struct session *session, enum message message, const char *name, int64_t number);
/* Starts a line that is not the course's: "fs: FILE: ". */
void say_about_file(struct session *session, const char *file);
/* Reports a failure that is not the script's doing, and marks the session. */
void say_host_failure(struct session *session, const char *file, int status);
/* The listing of the working directory. */
void say_listing(struct session *session);

#endif

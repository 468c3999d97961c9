/* Prints the course's error messages, the listing of L, and I/O errors. */
#ifndef FSLAB_CMPUT379_SIMULATOR_MESSAGES_H
#define FSLAB_CMPUT379_SIMULATOR_MESSAGES_H

#include "cmput379/simulator/session.h"

enum message {
    MESSAGE_COMMAND_ERROR,
    MESSAGE_NO_DISK,
    MESSAGE_INCONSISTENT,
    MESSAGE_NOT_MOUNTED,
    MESSAGE_NO_INODE,
    MESSAGE_EXISTS,
    MESSAGE_CANNOT_ALLOCATE,
    MESSAGE_NO_ENTRY,
    MESSAGE_NO_FILE,
    MESSAGE_NO_BLOCK,
    MESSAGE_CANNOT_EXPAND,
    MESSAGE_NO_DIRECTORY,
    MESSAGE_BAD_ARGUMENT, /* only from a C program, never from a script */
    MESSAGE_COUNT
};

/* Prints one of the course's errors, with `name` and `number` where the message has them. */
void print_error(struct session *session, enum message message, const char *name, int64_t number);
/* Prints "fs: FILE: ", which starts each message that is not one of the course's. */
void print_file_prefix(struct session *session, const char *file);
/* Prints an error that the script did not cause, such as an I/O error, and sets `host_failed`. */
void handle_host_failure(struct session *session, const char *file, int status);
/* Prints the output of L. */
void print_listing(struct session *session);

#endif

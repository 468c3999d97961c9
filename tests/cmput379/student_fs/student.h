/* A plain CMPUT 379 simulator that shares no code with the product, for `test`, `hunt` and `grade`
 * to be tried on. It is right in every edition, but decides each open point otherwise than we do;
 * comments that start with "Open:" say how. $BUG names faults to put in, separated by commas.
 *
 *   faults.c     the table of faults
 *   main.c       reads and parses the script
 *   commands.c   every command but M
 *   mount.c      M and the consistency checks
 *   messages.c   the twelve error messages */
#ifndef TESTS_STUDENT_H
#define TESTS_STUDENT_H

#include <stdbool.h>
#include <stdint.h>

enum { BLOCK = 1024, BLOCKS = 128, INODES = 126, ROOT = 127, FLAG = 128, NAME = 5 };

struct inode {
    char name[NAME];
    uint8_t size, start, parent;
};

/* The arrays reach past the end of the image, so that no fault or damage leads outside them. */
union disk {
    struct {
        uint8_t list[16];
        struct inode inodes[FLAG];
    };
    uint8_t blocks[3 * BLOCKS][BLOCK];
};

#define USED(inode) ((inode)->size >= FLAG)
#define IS_DIRECTORY(inode) ((inode)->parent >= FLAG)
#define SIZE(inode) ((inode)->size % FLAG)
#define PARENT(inode) ((inode)->parent % FLAG)
#define EACH_INODE(in, each) \
    for (struct inode * (each) = (in).inodes; (each) < (in).inodes + INODES; (each)++)

struct command {
    char letter;
    const char *text; /* a name, or the characters of B */
    int number;
};

enum message {
    COMMAND_ERROR,
    NO_DISK,
    INCONSISTENT,
    NOT_MOUNTED,
    NO_INODE,
    EXISTS,
    NO_ROOM,
    NO_ENTRY,
    NO_FILE,
    NO_BLOCK,
    CANNOT_EXPAND,
    NO_DIRECTORY
};

extern int edition;
extern union disk disk;
extern char mounted[BLOCK]; /* the disk's name, or empty */
extern int cwd;
extern uint8_t buffer[BLOCK];

/* Returns false, after saying why, if a name in the list is unknown. */
bool choose_faults(const char *names);
void list_faults(void);
bool bug(const char *name);
/* Whether the fault "COMMAND-what" is chosen, where COMMAND is the topic of the letter. */
bool command_bug(char letter, const char *what);
/* Dies of SIGSEGV, also under a sanitizer that would catch the signal. */
void crash(void);

void report(enum message message, const char *name, int number);

bool is_marked(const union disk *in, int block);
bool same_name(const char one[NAME], const char other[NAME], int length);
void mount(const char *name);
/* Runs any command but M on the mounted disk, and saves the disk. */
void run(const struct command *command);

#endif

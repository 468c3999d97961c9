/* The twelve error messages, each with a wrong wording for its fault. */
#include "student.h"

#include <stdio.h>

/* In the texts, @ stands for the name, # for the number and $ for the mounted disk. */
static const struct {
    const char *right, *fault, *wrong;
} messages[] = {
    [COMMAND_ERROR] = {"Command Error: @, #", "misworded-command-error", "Command error: @ #"},
    [NO_DISK] = {"Error: Cannot find disk @", "misworded-no-disk", "Could not open the file."},
    [INCONSISTENT] = {"Error: File system in @ is inconsistent (error code: #)",
                      "misworded-inconsistent", "Error: File system in @ is inconsistant (code #)"},
    [NOT_MOUNTED] = {"Error: No file system is mounted", "misworded-not-mounted",
                     "Please mount a disk first!"},
    [NO_INODE] = {"Error: Superblock in disk $ is full, cannot create @", "misworded-no-inode",
                  "Error: out of inodes"},
    [EXISTS] = {"Error: File or directory @ already exists", "misworded-exists",
                "Error: File or directory @ already exists."},
    [NO_ROOM] = {"Error: Cannot allocate # on $", "misworded-no-room",
                 "Error: Cannot allocate # KB on $"},
    [NO_ENTRY] = {"Error: File or directory @ does not exist", "misworded-no-entry",
                  "Error: File @ does not exist"},
    [NO_FILE] = {"Error: File @ does not exist", "misworded-no-file", "@: no such file"},
    [NO_BLOCK] = {"Error: @ does not have block #", "misworded-no-block",
                  "Error: File @ does not have block #"},
    [CANNOT_EXPAND] = {"Error: File @ cannot expand to size #", "misworded-cannot-expand",
                       "Not enough space"},
    [NO_DIRECTORY] = {"Error: Directory @ does not exist", "misworded-no-directory",
                      "Error: Directory  @ does not exist "},
};

void report(enum message message, const char *name, int number)
{
    const bool misdirected =
        bug("errors-on-stdout") || (message == EXISTS && bug("exists-on-stdout"));
    FILE *stream = misdirected ? stdout : stderr;
    const char *text = messages[message].right;
    if (bug(messages[message].fault))
        text = messages[message].wrong;
    else if (message == NO_ROOM && edition != 2019)
        text = "Error: Cannot allocate # blocks on $";
    for (; *text != '\0'; text++) {
        if (*text == '@' || *text == '$')
            fputs(*text == '@' ? name : mounted, stream);
        else if (*text == '#')
            fprintf(stream, "%d", number);
        else
            fputc(*text, stream);
    }
    fputc('\n', stream);
}

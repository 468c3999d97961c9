#include "cmput379/simulator/messages.h"

#include "lib/base/escape.h"
#include "lib/base/status.h"

/* Blanks: %s the name, %d the number, %m the mounted disk, %b the word that editions differ on. */
static const char *const patterns[MESSAGE_COUNT] = {
    [SAY_COMMAND_ERROR] = "Command Error: %s, %d\n",
    [SAY_NO_DISK] = "Error: Cannot find disk %s\n",
    [SAY_INCONSISTENT] = "Error: File system in %s is inconsistent (error code: %d)\n",
    [SAY_NOT_MOUNTED] = "Error: No file system is mounted\n",
    [SAY_NO_INODE] = "Error: Superblock in disk %m is full, cannot create %s\n",
    [SAY_EXISTS] = "Error: File or directory %s already exists\n",
    [SAY_CANNOT_ALLOCATE] = "Error: Cannot allocate %d%b on %m\n",
    [SAY_NO_ENTRY] = "Error: File or directory %s does not exist\n",
    [SAY_NO_FILE] = "Error: File %s does not exist\n",
    [SAY_NO_BLOCK] = "Error: %s does not have block %d\n",
    [SAY_CANNOT_EXPAND] = "Error: File %s cannot expand to size %d\n",
    [SAY_NO_DIRECTORY] = "Error: Directory %s does not exist\n",
    [SAY_BAD_ARGUMENT] = "Error: Invalid argument to %s\n",
};

void say(struct session *session, enum message message, const char *name, int64_t number)
{
    struct output *err = session->err;
    const char *rest = patterns[message];
    for (const char *blank; (blank = strchr(rest, '%')) != NULL; rest = blank + 2) {
        output_bytes(err, rest, (size_t)(blank - rest));
        if (blank[1] == 's')
            output_text(err, name);
        else if (blank[1] == 'd')
            output_number(err, number, 0);
        else if (blank[1] == 'm')
            output_text(err, session->disk_name);
        else if (session->edition->says_blocks)
            output_text(err, " blocks");
    }
    output_text(err, rest);
}

void say_about_file(struct session *session, const char *file)
{
    output_format(session->err, "%s: %s: ", session->program != NULL ? session->program : "fs",
                  escaped(file).text);
}

void say_host_failure(struct session *session, const char *file, int status)
{
    say_about_file(session, file);
    disk_describe_failure(file, status, session->err);
    output_char(session->err, '\n');
    session->host_failed = true;
}

/* "%-5s %3d", then " KB" for a file. */
static void list_row(struct output *out, struct name name, unsigned number, bool is_file)
{
    char row[] = "         \n\0\0";
    for (size_t i = 0; name.text[i] != '\0'; i++)
        row[i] = name.text[i];
    char *const number_end = row + NAME_BYTES + 4;
    for (char *digit = number_end; number > 0 || digit == number_end; number /= 10)
        *--digit = (char)('0' + number % 10);
    if (is_file)
        memcpy(number_end, " KB\n", sizeof " KB\n" - 1);
    output_bytes(out, row, (size_t)(number_end - row) + (is_file ? 4 : 1));
}

void say_listing(struct session *session)
{
    enum { DOT_ENTRIES = 2 };
    const struct superblock *super = &session->fs->super;
    const unsigned here = session->directory;
    uint8_t child_counts[ROOT_INODE + 1] = {0};
    uint8_t listed[INODE_COUNT];
    unsigned count = 0;
    for (unsigned index = 0; index < INODE_COUNT; index++) {
        const struct inode inode = inode_get(super, index);
        if (!inode.used)
            continue;
        child_counts[inode.parent]++;
        if (inode.parent == here)
            listed[count++] = (uint8_t)index;
    }

    const unsigned above = here == ROOT_INODE ? here : inode_get(super, here).parent;
    list_row(session->out, (struct name){"."}, child_counts[here] + DOT_ENTRIES, false);
    list_row(session->out, (struct name){".."}, child_counts[above] + DOT_ENTRIES, false);
    for (unsigned i = 0; i < count; i++) {
        const struct inode inode = inode_get(super, listed[i]);
        const unsigned number = is_file(inode) ? inode.size : child_counts[listed[i]] + DOT_ENTRIES;
        list_row(session->out, inode_name(super, listed[i]), number, is_file(inode));
    }
}

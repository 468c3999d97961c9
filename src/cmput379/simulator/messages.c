#include "cmput379/simulator/messages.h"

#include "lib/base/escape.h"
#include "lib/base/status.h"

/* %s is the name, %d is the number, and %m is the name of the mounted disk. %b is " blocks" in the
 * editions that print that word. */
static const char *const patterns[MESSAGE_COUNT] = {
    [MESSAGE_COMMAND_ERROR] = "Command Error: %s, %d\n",
    [MESSAGE_NO_DISK] = "Error: Cannot find disk %s\n",
    [MESSAGE_INCONSISTENT] = "Error: File system in %s is inconsistent (error code: %d)\n",
    [MESSAGE_NOT_MOUNTED] = "Error: No file system is mounted\n",
    [MESSAGE_NO_INODE] = "Error: Superblock in disk %m is full, cannot create %s\n",
    [MESSAGE_EXISTS] = "Error: File or directory %s already exists\n",
    [MESSAGE_CANNOT_ALLOCATE] = "Error: Cannot allocate %d%b on %m\n",
    [MESSAGE_NO_ENTRY] = "Error: File or directory %s does not exist\n",
    [MESSAGE_NO_FILE] = "Error: File %s does not exist\n",
    [MESSAGE_NO_BLOCK] = "Error: %s does not have block %d\n",
    [MESSAGE_CANNOT_EXPAND] = "Error: File %s cannot expand to size %d\n",
    [MESSAGE_NO_DIRECTORY] = "Error: Directory %s does not exist\n",
    [MESSAGE_BAD_ARGUMENT] = "Error: Invalid argument to %s\n",
};

void print_error(struct session *session, enum message message, const char *name, int64_t number)
{
    struct output *err = session->err;
    const char *rest = patterns[message];
    for (const char *percent; (percent = strchr(rest, '%')) != NULL; rest = percent + 2) {
        output_bytes(err, rest, (size_t)(percent - rest));
        if (percent[1] == 's')
            output_text(err, name);
        else if (percent[1] == 'd')
            output_number(err, number, 0);
        else if (percent[1] == 'm')
            output_text(err, session->disk_name);
        else if (session->edition->prints_blocks_word)
            output_text(err, " blocks");
    }
    output_text(err, rest);
}

void print_file_prefix(struct session *session, const char *file)
{
    output_format(session->err, "%s: %s: ", session->program != NULL ? session->program : "fs",
                  escaped(file).text);
}

void handle_host_failure(struct session *session, const char *file, int status)
{
    print_file_prefix(session, file);
    disk_describe_failure(file, status, session->err);
    output_char(session->err, '\n');
    session->host_failed = true;
}

/* Prints what printf would for "%-5s %3d", followed by " KB" for a file. This is faster. */
static void print_row(struct output *out, struct name name, unsigned number, bool is_file)
{
    enum { NUMBER_AT = NAME_BYTES + 1, UNIT_AT = NUMBER_AT + 3, ROW_BYTES = UNIT_AT + 4 };
    if (out->capacity - out->length <= ROW_BYTES && !output_make_room(out, ROW_BYTES))
        return;
    char *row = out->bytes + out->length;
    for (size_t i = 0; i < NUMBER_AT; i++)
        row[i] = (char)(name.text[i] | (name.text[i] == '\0') * ' ');
    row[NUMBER_AT] = (char)(' ' + (number >= 100) * ('0' - ' ' + number / 100));
    row[NUMBER_AT + 1] = (char)(' ' + (number >= 10) * ('0' - ' ' + number / 10 % 10));
    row[NUMBER_AT + 2] = (char)('0' + number % 10);
    memcpy(row + UNIT_AT, is_file ? " KB\n" : "\n   ", ROW_BYTES - UNIT_AT);
    out->length += is_file ? ROW_BYTES : UNIT_AT + 1;
}

void print_listing(struct session *session)
{
    enum { DOT_ENTRIES = 2 };
    const struct superblock *super = &session->fs->super;
    const unsigned current = session->directory;
    uint8_t child_counts[ROOT_INODE + 1] = {0};
    uint8_t listed[INODE_COUNT];
    unsigned count = 0;
    for (unsigned index = 0, end = inodes_end(super); index < end; index++) {
        const struct inode inode = inode_get(super, index);
        /* Without branches, which the processor could not predict here. */
        child_counts[inode.parent] = (uint8_t)(child_counts[inode.parent] + inode.used);
        listed[count] = (uint8_t)index;
        count += inode.used & (inode.parent == current);
    }

    const unsigned parent = current == ROOT_INODE ? current : inode_get(super, current).parent;
    print_row(session->out, (struct name){"."}, child_counts[current] + DOT_ENTRIES, false);
    print_row(session->out, (struct name){".."}, child_counts[parent] + DOT_ENTRIES, false);
    for (unsigned i = 0; i < count; i++) {
        const struct inode inode = inode_get(super, listed[i]);
        const unsigned number = is_file(inode) ? inode.size : child_counts[listed[i]] + DOT_ENTRIES;
        print_row(session->out, inode_name(super, listed[i]), number, is_file(inode));
    }
}

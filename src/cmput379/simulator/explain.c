#include "cmput379/simulator/explain.h"

#include <inttypes.h>

#include "lib/base/escape.h"

void explain(struct session *session, const char *format, ...)
{
    if (!session->explain)
        return;
    va_list arguments;
    va_start(arguments, format);
    output_text(session->err, "  why: ");
    output_vformat(session->err, format, arguments);
    output_char(session->err, '\n');
    va_end(arguments);
}

void explain_line(struct session *session, enum line_fault fault, const struct command *command)
{
    const struct syntax *syntax = command->syntax;
    switch (fault) {
    case LINE_VALID:
    case LINE_BLANK:
        break;
    case LINE_UNKNOWN_COMMAND:
        explain(session, "the first word is not a command; the commands are M C D R W B L%s O Y",
                session->edition->has_resize ? " E" : "");
        break;
    case LINE_NOT_IN_EDITION:
        explain(session, "the %s edition has no %c", session->edition->year, command->letter);
        break;
    case LINE_TOO_FEW_ARGUMENTS:
    case LINE_TOO_MANY_ARGUMENTS:
        explain(session, "too %s arguments; the form is: %s",
                fault == LINE_TOO_FEW_ARGUMENTS ? "few" : "many", syntax->usage);
        break;
    case LINE_LONG_NAME:
    case LINE_LONG_TEXT:
        explain(session, "the %s has %" PRIu64 " bytes, but the limit is %zu",
                fault == LINE_LONG_NAME ? "name" : "text", command->length,
                operand_limit(syntax->operand));
        break;
    case LINE_NUL_IN_NAME:
        explain(session, "the name contains a NUL byte");
        break;
    case LINE_NOT_A_NUMBER:
    case LINE_NUMBER_OUT_OF_RANGE:
        explain(session, "the %s is %s from %u to %d", syntax->number,
                fault == LINE_NOT_A_NUMBER ? "not a decimal number" : "outside the range",
                syntax->minimum, LAST_BLOCK);
        break;
    }
}

/* Returns true if `size` blocks would fit after O. O puts all the free blocks after the last file,
 * so only the last file can also count its `own` blocks. */
static bool fits_after_defrag(const struct superblock *super, struct extent own, unsigned size)
{
    bool is_last = true;
    for (unsigned block = own.end; block < BLOCK_COUNT; block++)
        is_last = is_last && !block_is_marked(super, block);
    return size <= blocks_count_free(super) + (is_last ? own.end - own.first : 0);
}

static void explain_no_room(struct session *session, unsigned index, int size)
{
    const struct superblock *super = &session->fs->super;
    const struct extent own =
        index != NO_INODE ? inode_extent(inode_get(super, index)) : (struct extent){0, 0};
    struct superblock without_file = *super;
    blocks_mark(&without_file, own, false);
    const bool defrag_helps = disk_write_error(session_disk(session)) == 0 &&
                              fits_after_defrag(super, own, (unsigned)size);
    explain(session,
            "the file needs %d free block%s in a row; %sthe longest free run is %u, and the total "
            "free is %u%s",
            size, size == 1 ? "" : "s", index != NO_INODE ? "counting its own blocks, " : "",
            blocks_longest_free(&without_file), blocks_count_free(&without_file),
            defrag_helps ? " (O would make room)" : "");
}

void explain_refusal(struct session *session, enum message message, struct name name, int number)
{
    if (!session->explain)
        return;
    const struct superblock *super = &session->fs->super;
    const unsigned index = inode_find(super, session->directory, name);
    const struct escaped directory_path = escaped(inode_path(super, session->directory).text);
    const struct escaped escaped_name = escaped(name.text);

    if (message == MESSAGE_NO_INODE) {
        explain(session, "all %d inodes are in use%s", INODE_COUNT,
                disk_write_error(session_disk(session)) == 0 ? "; delete something with D" : "");
    } else if (message == MESSAGE_CANNOT_ALLOCATE || message == MESSAGE_CANNOT_EXPAND) {
        explain_no_room(session, index, number);
    } else if (name_is_reserved(name)) {
        explain(session, "`%s` is a reserved name, which only Y accepts", escaped_name.text);
    } else if (index == NO_INODE) {
        explain(session, "the working directory, %s, has no entry `%s`", directory_path.text,
                escaped_name.text);
    } else if (message == MESSAGE_NO_BLOCK) {
        explain(session, "`%s` has size %u, and its blocks are numbered from 0", escaped_name.text,
                inode_get(super, index).size);
    } else {
        explain(session, "`%s` in %s is a %s (inode %u)", escaped_name.text, directory_path.text,
                is_file(inode_get(super, index)) ? "file" : "directory", index);
    }
}

#include "cmput379/grading/open_points.h"

#include "cmput379/simulator/parser.h"
#include "lib/base/status.h"

/* Whether the file ends up in the same place if its own blocks count as free, and if they do not.
 */
static bool resize_is_specified(const struct superblock *super, unsigned index, unsigned size)
{
    const struct extent own = inode_extent(inode_get(super, index));
    struct superblock without = *super;
    blocks_mark(&without, own, false);
    return blocks_are_free(super, (struct extent){own.end, own.first + size}) ||
           blocks_find_free(super, size) == blocks_find_free(&without, size);
}

bool line_is_specified(const struct session *session, const char *line)
{
    struct parser parser = {0};
    const struct command *command = &parser.command;
    parser_feed(&parser, (const uint8_t *)line, strlen(line));
    if (session->fs == NULL || parser_finish(&parser, session->edition) != LINE_VALID)
        return true;
    if (command->letter == 'Y')
        return session->directory != ROOT_INODE || strcmp(command->text, "..") != 0;
    if (command->letter != 'E')
        return true;
    const struct superblock *super = &session->fs->super;
    const unsigned index = inode_find(super, session->directory, name_from(command->text));
    return index == NO_INODE || !is_file(inode_get(super, index)) ||
           resize_is_specified(super, index, (unsigned)command->number);
}

int scenario_is_fair(const struct scenario *scenario, bool *fair)
{
    struct memory_session memory;
    int status = scenario_start_session(scenario, &memory);
    *fair = true;
    for (size_t i = 0; status == 0 && *fair && !scenario->open_points && i < scenario->lines.count;
         i++) {
        *fair = line_is_specified(&memory.session, scenario->lines.items[i]);
        status = scenario_run_line(&memory, scenario->lines.items[i]);
    }
    return first_failure(status, memory_session_end(&memory));
}

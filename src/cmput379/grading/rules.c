#include "cmput379/grading/rules.h"

#include "cmput379/format/check.h"
#include "cmput379/grading/checks.h"
#include "cmput379/grading/printed.h"
#include "cmput379/simulator/parser.h"

enum { ANY = ON_EVERYTHING };

/* A row fits a failure whose last command is one of `commands`, and that differs in one of the
 * aspects or is about that error. The first row that fits is taken. Besides the handout's letters,
 * ? is an invalid line, s is an E that shrinks a file, m an E that moves it, and r a W after R. */
static const struct row {
    const char *commands;
    unsigned aspects;
    enum line_kind error;
    const char *check;
} rows[] = {
    {"?", ON_LINE_NUMBER, 0, "parse/line-number"},
    {"?", ON_WORDING, 0, "parse/message"},
    {"?", ANY, 0, "parse/reports-errors"},
    {NULL, 0, COMMAND_ERROR, "parse/valid-lines"},
    {NULL, ON_EXTRA_OUTPUT, 0, "parse/no-extra-output"},
    {NULL, 0, NOT_MOUNTED_ERROR, "mount/every-command-needs-disk"},

    {"M", 0, MISSING_ERROR, "mount/missing-disk"},
    {"M", ON_DISKS, 0, "mount/changes-nothing"},
    {"M", ON_WORDING, 0, "mount/inconsistent-message"},
    {"M", ON_ERROR_CODE, 0, "mount/order-list-names"},
    {"M", ANY, 0, VALID_DISK_CHECK},

    {"C", 0, NO_INODE_ERROR, "create/no-inode"},
    {"C", 0, EXISTS_ERROR, "create/file-exists"},
    {"C", 0, NO_ROOM_ERROR, "create/no-run"},
    {"C", ON_INDEX, 0, "create/first-free-inode"},
    {"C", ON_PARENT, 0, "create/in-directory"},
    {"C", ON_SIZE, 0, "create/size"},
    {"C", ON_TYPE, 0, "create/directory"},
    {"C", ON_START, 0, "create/first-fit"},
    {"C", ON_FREE_LIST, 0, "create/free-list"},
    {"C", ON_INODE_BYTES, 0, "create/name-padding"},
    {"C", ON_LENGTH | ON_CONTENT | ON_FREE_BLOCKS, 0, "create/keeps-data"},
    {"C", ANY, 0, "create/name"},

    {"D", 0, MISSING_ERROR, "delete/missing"},
    {"D", ON_NAMES, 0, "delete/nested"},
    {"D", ON_INODE_BYTES, 0, "delete/zeroes-inode"},
    {"D", ON_FREE_LIST, 0, "delete/frees-blocks"},
    {"D", ON_FREE_BLOCKS, 0, "delete/zeroes-blocks"},
    {"D", ANY, 0, "delete/keeps-others"},

    {"R", 0, MISSING_ERROR, "read/missing"},
    {"R", 0, NO_BLOCK_ERROR, "read/past-the-end"},
    {"R", ANY, 0, "read/changes-nothing"},
    {"Wr", 0, MISSING_ERROR, "write/missing"},
    {"Wr", 0, NO_BLOCK_ERROR, "write/past-the-end"},
    {"r", ON_CONTENT, 0, "read/whole-block"},
    {"W", ON_CONTENT, 0, "write/whole-block"},
    {"Wr", ANY, 0, "write/right-block"},
    {"B", ANY, 0, "buffer/has-effect"},

    {"L", ON_ROW_ORDER, 0, "ls/order"},
    {"L", ON_FILE_SIZES, 0, "ls/file-size"},
    {"L", ON_DIRECTORY_COUNTS, 0, "ls/directory-count"},
    {"L", ON_DOT_COUNT, 0, "ls/dot"},
    {"L", ON_DOTDOT_COUNT, 0, "ls/dot-dot"},
    {"L", ON_FILE_FORMAT, 0, "ls/file-format"},
    {"L", ON_DIRECTORY_FORMAT, 0, "ls/directory-format"},
    {"L", ON_DISKS, 0, "ls/changes-nothing"},
    {"L", ANY, 0, "ls/entries"},

    {"Esm", 0, MISSING_ERROR, "resize/missing"},
    {"Esm", 0, NO_ROOM_ERROR, "resize/no-room"},
    {"s", ON_FREE_LIST, 0, "resize/shrink-frees"},
    {"s", ON_FREE_BLOCKS, 0, "resize/shrink-zeroes"},
    {"s", ON_START | ON_CONTENT, 0, "resize/shrink-in-place"},
    {"s", ANY, 0, "resize/shrink-size"},
    {"m", ON_START, 0, "resize/move-first-fit"},
    {"m", ON_FREE_LIST, 0, "resize/move-free-list"},
    {"m", ON_FREE_BLOCKS, 0, "resize/move-zeroes"},
    {"m", ON_CONTENT, 0, "resize/move-keeps-data"},
    {"m", ANY, 0, "resize/move"},
    {"E", ON_FREE_LIST, 0, "resize/grow-marks"},
    {"E", ANY, 0, "resize/grow-in-place"},

    {"O", ON_START, 0, "defrag/order"},
    {"O", ON_FREE_LIST, 0, "defrag/free-list"},
    {"O", ON_CONTENT, 0, "defrag/keeps-data"},
    {"O", ON_FREE_BLOCKS, 0, "defrag/zeroes"},
    {"O", ANY, 0, "defrag/gaps"},

    {"Y", 0, MISSING_ERROR, "cd/missing"},
    {NULL, ANY, 0, "cd/no-output"},
};

/* The check for each kind of damage that a generated disk can have. */
static const char *const damage_checks[CMPUT379_RULE_COUNT + 1] = {
    [RULE_BLOCK_MARKED_FREE] = "mount/first-block-marked-free",
    [RULE_SHARED_BLOCK] = "mount/shared-block",
    [RULE_LOST_BLOCKS] = "mount/block-without-file",
    [RULE_DUPLICATE_NAME] = "mount/duplicate-in-directory",
    [RULE_DIRTY_FREE_INODE] = "mount/free-inode-name",
    [RULE_UNNAMED_INODE] = "mount/unnamed-inode",
    [RULE_START_BLOCK] = "mount/start-block-128",
    [RULE_DIRECTORY_WITH_BLOCKS] = "mount/directory-start",
    [RULE_PARENT_126] = "mount/parent-126",
    [RULE_PARENT_NOT_DIRECTORY] = "mount/parent-is-file",
    [RULE_OWN_PARENT] = "mount/own-parent",
};

/* Returns NULL if the disk mounts. */
static const char *check_for_damage(const struct scenario *scenario, size_t disk)
{
    struct report report = {0};
    if (disk == SCENARIO_DISKS || scenario->disks[disk] == NULL)
        return NULL;
    cmput379_check_superblock((const struct superblock *)scenario->disks[disk], IMAGE_BYTES,
                              &report);
    const struct finding *finding = edition_mount_error(edition_of(scenario), &report);
    const char *check = finding != NULL ? damage_checks[finding->rule - cmput379_rules] : NULL;
    report_free(&report);
    return check;
}

/* The file of that name in the working directory, or a zeroed inode. */
static struct inode file_named(const struct session *session, const char *name)
{
    const unsigned index =
        session->fs != NULL ? inode_find(&session->fs->super, session->directory, name_from(name))
                            : NO_INODE;
    return index != NO_INODE ? inode_get(&session->fs->super, index) : (struct inode){0};
}

/* The letter in `rows` for an E that is the last line. */
static char letter_of_resize(const struct scenario *scenario, const char *name)
{
    struct memory_session memory;
    struct inode before = {0};
    int status = scenario_start_session(scenario, &memory);
    for (size_t i = 0; status == 0 && i < scenario->lines.count; i++) {
        before = file_named(&memory.session, name);
        status = scenario_run_line(&memory, scenario->lines.items[i]);
    }
    const struct inode after = file_named(&memory.session, name);
    memory_session_end(&memory);
    return (char)(after.size < before.size ? 's' : after.start != before.start ? 'm' : 'E');
}

static char letter_of_command(const struct scenario *scenario, const struct command *command)
{
    const struct names *lines = &scenario->lines;
    if (command->letter == 'W' && lines->count > 1 && lines->items[lines->count - 2][0] == 'R')
        return 'r';
    return (char)(command->letter == 'E' ? letter_of_resize(scenario, command->text)
                                         : command->letter);
}

static bool row_fits(const struct row *row, char letter, const struct mismatch *mismatch)
{
    const unsigned error =
        mismatch->expected_kind != OTHER_TEXT ? mismatch->expected_kind : mismatch->got_kind;
    return (row->commands == NULL || strchr(row->commands, letter) != NULL) &&
           (row->aspects == ANY || (row->aspects & mismatch->aspect) ||
            (row->error != OTHER_TEXT && row->error == error));
}

const struct check *rule_of_trial(const struct trial *trial)
{
    const struct scenario *scenario = &trial->scenario;
    const char *line = scenario->lines.items[scenario->lines.count - 1];
    if (trial->outcome != WRONG)
        return first_basic_check(scenario->course, topic_of_line(line, edition_of(scenario)));
    struct parser parser = {0};
    parser_feed(&parser, (const uint8_t *)line, strlen(line));
    const bool is_valid = parser_finish(&parser, edition_of(scenario)) == LINE_VALID;
    const char letter = (char)(is_valid ? letter_of_command(scenario, &parser.command) : '?');
    const struct row *row = rows;
    while (!row_fits(row, letter, &trial->mismatch))
        row++;
    const char *damage = strcmp(row->check, VALID_DISK_CHECK) == 0
                             ? check_for_damage(scenario, scenario_disk_named(parser.command.text))
                             : NULL;
    return check_named(scenario->course, damage != NULL ? damage : row->check);
}

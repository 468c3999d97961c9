#include "cmput379/grading/script_builder.h"

#include <stdio.h>

#include "cmput379/grading/open_points.h"
#include "lib/base/status.h"

enum { DEEPEST = 4 };

/* Prefixes of each other, and twins but for the last letter: what careless comparisons confuse. */
static const char *const name_pool[] = {"a",  "ab",    "abc",   "abcd", "abcde", "abcdf", "b",
                                        "ba", "file1", "file2", "x.y",  "9",     "dir",   "dir1"};

void builder_add_line(struct script_builder *builder, const char *format, ...)
{
    char line[BLOCK_BYTES + 16];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (builder->status != 0 ||
        !(builder->scenario->open_points || line_is_specified(&builder->memory.session, line)))
        return;
    builder->status = first_failure(scenario_run_line(&builder->memory, line),
                                    names_take(&builder->scenario->lines, strdup(line)));
}

void builder_start_over(struct script_builder *builder)
{
    if (builder->status == 0)
        builder->status = scenario_take_disks(builder->scenario, &builder->memory);
    builder->status = first_failure(builder->status, memory_session_end(&builder->memory));
    builder->status =
        first_failure(builder->status, scenario_start_session(builder->scenario, &builder->memory));
    names_free(&builder->scenario->lines);
}

static unsigned roll(struct script_builder *builder, unsigned low, unsigned high)
{
    return random_between(&builder->random, low, high);
}

static bool chance(struct script_builder *builder, unsigned percent)
{
    return random_percent(&builder->random, percent);
}

static const struct superblock *super_of(const struct script_builder *builder)
{
    return &builder->memory.session.fs->super;
}

static struct name any_name(struct script_builder *builder)
{
    return name_from(name_pool[roll(builder, 0, COUNT_OF(name_pool) - 1)]);
}

struct target {
    struct name name;
    struct inode inode; /* zeroed if the name was picked blindly */
};

enum kind { FILES = 1, DIRECTORIES = 2 };

/* Mostly an entry of that kind in the working directory; sometimes any name at all. */
static struct target pick(struct script_builder *builder, unsigned kinds)
{
    struct target target = {any_name(builder), {0}};
    const bool blindly = chance(builder, 12);
    for (unsigned index = 0, seen = 0; !blindly && index < INODE_COUNT; index++) {
        const struct inode inode = inode_get(super_of(builder), index);
        if (inode.used && inode.parent == builder->memory.session.directory &&
            (kinds & (inode.is_directory ? DIRECTORIES : FILES)) && roll(builder, 0, seen++) == 0)
            target = (struct target){inode_name(super_of(builder), index), inode};
    }
    return target;
}

/* Mostly the first, the last, or the one after that. */
static unsigned pick_block(struct script_builder *builder, struct inode file)
{
    const unsigned last = file.size > 0 ? file.size - 1U : 0;
    const unsigned choices[] = {0, last, last, roll(builder, 0, last), last + 1};
    return (unsigned)min_u64(choices[roll(builder, 0, COUNT_OF(choices) - 1)], LAST_BLOCK - 1);
}

static void fill_buffer(struct script_builder *builder)
{
    char filler[BLOCK_BYTES + 1];
    const unsigned longest = chance(builder, 4) ? BLOCK_BYTES : chance(builder, 20) ? 300 : 24;
    const unsigned length = longest == BLOCK_BYTES ? longest : roll(builder, 8, longest);
    for (unsigned i = 0; i < length; i++)
        filler[i] = (char)(i % 7 == 6 && i + 1 < length ? ' ' : 'a' + (int)roll(builder, 0, 25));
    filler[length] = '\0';
    char serial[16];
    memcpy(filler, serial, (size_t)snprintf(serial, sizeof serial, "t%u", ++builder->texts));
    builder_add_line(builder, "B %s", filler);
}

void builder_make_file(struct script_builder *builder, const char *name, unsigned size)
{
    const size_t errors = builder->memory.err.length;
    builder_add_line(builder, "C %s %u", name, size);
    const unsigned blocks[] = {0, size - 1, size / 2};
    for (unsigned i = 0; i < size && i < COUNT_OF(blocks) && builder->memory.err.length == errors;
         i++) {
        fill_buffer(builder);
        builder_add_line(builder, "W %s %u", name, blocks[i]);
    }
}

/* Around `fits`, which is the most that there is room for. */
static unsigned near_the_limit(struct script_builder *builder, unsigned fits)
{
    return (unsigned)min_u64(max_u64(fits + roll(builder, 0, 3) / 3, 1), LAST_BLOCK);
}

static void resize(struct script_builder *builder)
{
    const struct target file = pick(builder, chance(builder, 90) ? FILES : DIRECTORIES);
    const struct extent own = inode_extent(file.inode);
    unsigned in_place = file.inode.size;
    while (blocks_are_free(super_of(builder), (struct extent){own.end, own.first + in_place + 1}) &&
           own.end > 0)
        in_place++;
    const unsigned longest = blocks_longest_free(super_of(builder));
    const unsigned smaller = roll(builder, 1, (unsigned)max_u64(file.inode.size, 1));
    const unsigned larger = file.inode.size + roll(builder, 1, 4);
    const unsigned sizes[] = {smaller,  smaller,      larger,  larger,     larger,
                              in_place, in_place + 1, longest, longest + 1};
    const unsigned size = sizes[roll(builder, 0, COUNT_OF(sizes) - 1)];
    if (edition_of(builder->scenario)->has_resize || chance(builder, 10))
        builder_add_line(builder, "E %s %u", file.name.text,
                         (unsigned)min_u64(max_u64(size, 1), LAST_BLOCK));
}

static void change_directory(struct script_builder *builder)
{
    unsigned depth = 0;
    for (unsigned at = builder->memory.session.directory; at != ROOT_INODE;
         at = inode_get(super_of(builder), at).parent)
        depth++;
    const struct target target = pick(builder, chance(builder, 90) ? DIRECTORIES : FILES);
    const bool up = depth >= DEEPEST || (depth > 0 && chance(builder, 45));
    builder_add_line(builder, "Y %s", up ? ".." : chance(builder, 5) ? "." : target.name.text);
}

static void mount_something(struct script_builder *builder)
{
    const size_t disk = roll(builder, 0, chance(builder, 60) ? 1 : NUMBERED_DISKS - 1);
    builder_add_line(builder, "M %s", scenario_disk_name(disk).text);
}

static void add_invalid_line(struct script_builder *builder)
{
    static const char *const settled[] = {
        "B",        "X",     "C sixsix 1", "C big 200", "C a",        "C a 1 1",    "D",   "D a a",
        "D sixsix", "R a",   "W a",        "W a 0 0",   "R sixsix 0", "W sixsix 0", "L a", "O a",
        "Y",        "Y a a", "Y sixsix",   "M",         "M disk1 a",  "E a"};
    static const char *const open[] = {"",       "l",       "C . 1",   "D ..",   "E a 0",
                                       "W a -1", "W a 127", "C a 128", "C a 03", "C a 3x",
                                       "C AB 1", " L ",     "B  x "};
    if (builder->scenario->open_points && chance(builder, 60))
        builder_add_line(builder, "%s", open[roll(builder, 0, COUNT_OF(open) - 1)]);
    else
        builder_add_line(builder, "%s", settled[roll(builder, 0, COUNT_OF(settled) - 1)]);
}

static void transfer(struct script_builder *builder, char letter)
{
    const struct target file = pick(builder, chance(builder, 93) ? FILES : DIRECTORIES);
    builder_add_line(builder, "%c %s %u", letter, file.name.text, pick_block(builder, file.inode));
}

void builder_add_step(struct script_builder *builder, enum step move)
{
    if (builder->status != 0)
        return;
    const struct name name = any_name(builder);
    const unsigned size = chance(builder, 12)
                              ? near_the_limit(builder, blocks_longest_free(super_of(builder)))
                              : roll(builder, 1, builder->largest);
    switch (move) {
    case STEP_CREATE:
        builder_make_file(builder, name.text, size);
        break;
    case STEP_MKDIR:
        builder_add_line(builder, "C %s 0", name.text);
        break;
    case STEP_DELETE:
        builder_add_line(builder, "D %s", pick(builder, FILES | DIRECTORIES).name.text);
        break;
    case STEP_WRITE:
        if (chance(builder, 60))
            fill_buffer(builder);
        transfer(builder, 'W');
        break;
    case STEP_COPY:
        transfer(builder, 'R');
        transfer(builder, 'W');
        break;
    case STEP_RESIZE:
        resize(builder);
        break;
    case STEP_CD:
        change_directory(builder);
        break;
    case STEP_MOUNT:
        mount_something(builder);
        break;
    case STEP_INVALID_LINE:
        add_invalid_line(builder);
        break;
    default:
        builder_add_line(builder, move == STEP_DEFRAG ? "O" : "L");
    }
}

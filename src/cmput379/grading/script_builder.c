#include "cmput379/grading/script_builder.h"

#include <stdio.h>

#include "cmput379/grading/open_points.h"
#include "lib/base/status.h"

enum { DEEPEST = 4 };

/* Prefixes of each other, and twins but for the last letter: what careless comparisons confuse. */
static const char *const name_pool[] = {"a",  "ab",    "abc",   "abcd", "abcde", "abcdf", "b",
                                        "ba", "file1", "file2", "x.y",  "9",     "dir",   "dir1"};

void author_write(struct author *author, const char *format, ...)
{
    char line[BLOCK_BYTES + 16];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (author->status != 0 ||
        !(author->scenario->open_points || line_is_settled(&author->rehearsal.session, line)))
        return;
    author->status = first_failure(rehearse_line(&author->rehearsal, line),
                                   names_take(&author->scenario->lines, strdup(line)));
}

void author_start_over(struct author *author)
{
    if (author->status == 0)
        author->status = scenario_take_disks(author->scenario, &author->rehearsal);
    author->status = first_failure(author->status, rehearsal_end(&author->rehearsal));
    author->status =
        first_failure(author->status, scenario_rehearse(author->scenario, &author->rehearsal));
    names_free(&author->scenario->lines);
}

static unsigned roll(struct author *author, unsigned low, unsigned high)
{
    return random_between(&author->random, low, high);
}

static bool chance(struct author *author, unsigned percent)
{
    return random_percent(&author->random, percent);
}

static const struct superblock *super_of(const struct author *author)
{
    return &author->rehearsal.session.fs->super;
}

static struct name any_name(struct author *author)
{
    return name_from(name_pool[roll(author, 0, COUNT_OF(name_pool) - 1)]);
}

struct target {
    struct name name;
    struct inode inode; /* zeroed if the name was picked blindly */
};

enum kind { FILES = 1, DIRECTORIES = 2 };

/* Mostly an entry of that kind in the working directory; sometimes any name at all. */
static struct target pick(struct author *author, unsigned kinds)
{
    struct target target = {any_name(author), {0}};
    const bool blindly = chance(author, 12);
    for (unsigned index = 0, seen = 0; !blindly && index < INODE_COUNT; index++) {
        const struct inode inode = inode_get(super_of(author), index);
        if (inode.used && inode.parent == author->rehearsal.session.directory &&
            (kinds & (inode.is_directory ? DIRECTORIES : FILES)) && roll(author, 0, seen++) == 0)
            target = (struct target){inode_name(super_of(author), index), inode};
    }
    return target;
}

/* Mostly the first, the last, or the one after that. */
static unsigned pick_block(struct author *author, struct inode file)
{
    const unsigned last = file.size > 0 ? file.size - 1U : 0;
    const unsigned choices[] = {0, last, last, roll(author, 0, last), last + 1};
    return (unsigned)min_u64(choices[roll(author, 0, COUNT_OF(choices) - 1)], LAST_BLOCK - 1);
}

static void fill_buffer(struct author *author)
{
    char filler[BLOCK_BYTES + 1];
    const unsigned longest = chance(author, 4) ? BLOCK_BYTES : chance(author, 20) ? 300 : 24;
    const unsigned length = longest == BLOCK_BYTES ? longest : roll(author, 8, longest);
    for (unsigned i = 0; i < length; i++)
        filler[i] = (char)(i % 7 == 6 && i + 1 < length ? ' ' : 'a' + (int)roll(author, 0, 25));
    filler[length] = '\0';
    char serial[16];
    memcpy(filler, serial, (size_t)snprintf(serial, sizeof serial, "t%u", ++author->texts));
    author_write(author, "B %s", filler);
}

void author_make_file(struct author *author, const char *name, unsigned size)
{
    const size_t errors = author->rehearsal.err.length;
    author_write(author, "C %s %u", name, size);
    const unsigned blocks[] = {0, size - 1, size / 2};
    for (unsigned i = 0; i < size && i < COUNT_OF(blocks) && author->rehearsal.err.length == errors;
         i++) {
        fill_buffer(author);
        author_write(author, "W %s %u", name, blocks[i]);
    }
}

/* Around `fits`, which is the most that there is room for. */
static unsigned near_the_limit(struct author *author, unsigned fits)
{
    return (unsigned)min_u64(max_u64(fits + roll(author, 0, 3) / 3, 1), LAST_BLOCK);
}

static void resize(struct author *author)
{
    const struct target file = pick(author, chance(author, 90) ? FILES : DIRECTORIES);
    const struct extent own = inode_extent(file.inode);
    unsigned in_place = file.inode.size;
    while (blocks_are_free(super_of(author), (struct extent){own.end, own.first + in_place + 1}) &&
           own.end > 0)
        in_place++;
    const unsigned longest = blocks_longest_free(super_of(author));
    const unsigned smaller = roll(author, 1, (unsigned)max_u64(file.inode.size, 1));
    const unsigned larger = file.inode.size + roll(author, 1, 4);
    const unsigned sizes[] = {smaller,  smaller,      larger,  larger,     larger,
                              in_place, in_place + 1, longest, longest + 1};
    const unsigned size = sizes[roll(author, 0, COUNT_OF(sizes) - 1)];
    if (author->scenario->edition->has_resize || chance(author, 10))
        author_write(author, "E %s %u", file.name.text,
                     (unsigned)min_u64(max_u64(size, 1), LAST_BLOCK));
}

static void change_directory(struct author *author)
{
    unsigned depth = 0;
    for (unsigned at = author->rehearsal.session.directory; at != ROOT_INODE;
         at = inode_get(super_of(author), at).parent)
        depth++;
    const struct target target = pick(author, chance(author, 90) ? DIRECTORIES : FILES);
    const bool up = depth >= DEEPEST || (depth > 0 && chance(author, 45));
    author_write(author, "Y %s", up ? ".." : chance(author, 5) ? "." : target.name.text);
}

static void mount_something(struct author *author)
{
    const size_t disk = roll(author, 0, chance(author, 60) ? 1 : SCENARIO_DISKS - 1);
    author_write(author, "M %s", scenario_disk_name(disk).text);
}

static void slip(struct author *author)
{
    static const char *const settled[] = {
        "B",        "X",     "C sixsix 1", "C big 200", "C a",        "C a 1 1",    "D",   "D a a",
        "D sixsix", "R a",   "W a",        "W a 0 0",   "R sixsix 0", "W sixsix 0", "L a", "O a",
        "Y",        "Y a a", "Y sixsix",   "M",         "M disk1 a",  "E a"};
    static const char *const open[] = {"",       "l",       "C . 1",   "D ..",   "E a 0",
                                       "W a -1", "W a 127", "C a 128", "C a 03", "C a 3x",
                                       "C AB 1", " L ",     "B  x "};
    if (author->scenario->open_points && chance(author, 60))
        author_write(author, "%s", open[roll(author, 0, COUNT_OF(open) - 1)]);
    else
        author_write(author, "%s", settled[roll(author, 0, COUNT_OF(settled) - 1)]);
}

static void transfer(struct author *author, char letter)
{
    const struct target file = pick(author, chance(author, 93) ? FILES : DIRECTORIES);
    author_write(author, "%c %s %u", letter, file.name.text, pick_block(author, file.inode));
}

void author_move(struct author *author, enum move move)
{
    if (author->status != 0)
        return;
    const struct name name = any_name(author);
    const unsigned size = chance(author, 12)
                              ? near_the_limit(author, blocks_longest_free(super_of(author)))
                              : roll(author, 1, author->largest);
    switch (move) {
    case MOVE_CREATE:
        author_make_file(author, name.text, size);
        break;
    case MOVE_MKDIR:
        author_write(author, "C %s 0", name.text);
        break;
    case MOVE_DELETE:
        author_write(author, "D %s", pick(author, FILES | DIRECTORIES).name.text);
        break;
    case MOVE_WRITE:
        if (chance(author, 60))
            fill_buffer(author);
        transfer(author, 'W');
        break;
    case MOVE_COPY:
        transfer(author, 'R');
        transfer(author, 'W');
        break;
    case MOVE_RESIZE:
        resize(author);
        break;
    case MOVE_CD:
        change_directory(author);
        break;
    case MOVE_MOUNT:
        mount_something(author);
        break;
    case MOVE_SLIP:
        slip(author);
        break;
    default:
        author_write(author, move == MOVE_DEFRAG ? "O" : "L");
    }
}

/* The reference runs each line as it is made, so the next line can aim at a real boundary: the end
 * of a file, of a block or of the disk. */
#include "ecs150/grading/generate.h"

#include "ecs150/format/fields.h"
#include "ecs150/grading/checks.h"
#include "ecs150/grading/disks.h"
#include "ecs150/grading/reference.h"
#include "lib/base/bytes.h"
#include "lib/base/status.h"

enum {
    LEAST_LINES = 12,
    MOST_LINES = 60,
    FAT_BLOCK_ENTRIES = BLOCK_BYTES / LINK_BYTES,
    USUAL_DESCRIPTORS = 4,
    LARGE_FILE_BYTES = 1 << 16,
    MOST_COUNT = 1 << 17
};

/* Chance alone would not reach the limits of the last four. */
enum theme { ROOMY, TIGHT, LARGE_FILES, MANY_FILES, MANY_DESCRIPTORS, SECOND_FAT_BLOCK };
static const enum theme themes[] = {ROOMY, TIGHT, LARGE_FILES,      TIGHT, MANY_FILES,      ROOMY,
                                    TIGHT, ROOMY, MANY_DESCRIPTORS, TIGHT, SECOND_FAT_BLOCK};

/* The first ones may be on the starting disk. The last one is too long. */
static const char *const names[] = {"notes", "log",   "a",           "fifteen-letters",
                                    "note",  "Notes", "hello.world", "sixteen--letters"};
enum { STARTING_NAMES = 4 };

struct generator {
    struct random random;
    enum theme theme;
    struct scenario *scenario;
    struct reference reference;
    int status;
};

PRINTF_LIKE(2, 3)
static void add_line(struct generator *generator, const char *format, ...)
{
    char line[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (generator->status == 0)
        generator->status = reference_run_line(&generator->reference, line);
    if (generator->status == 0)
        generator->status = names_take(&generator->scenario->lines, strdup(line));
}

static uint32_t below(struct generator *generator, size_t limit)
{
    return random_below(&generator->random, (uint32_t)limit);
}

/* Often exactly `target`, and otherwise one more or one less. */
static uint32_t near(struct generator *generator, uint32_t target)
{
    const uint32_t choice = below(generator, 4);
    return choice == 0 ? target + 1 : choice == 1 && target > 0 ? target - 1 : target;
}

static uint32_t choose_length(struct generator *generator)
{
    const uint32_t choice = below(generator, 10);
    if (choice < 2 && generator->theme == LARGE_FILES)
        return LARGE_FILE_BYTES - BLOCK_BYTES + below(generator, 3 * (size_t)BLOCK_BYTES);
    if (choice < 4)
        return below(generator, 200);
    if (choice < 7)
        return near(generator, BLOCK_BYTES * below(generator, 4));
    return below(generator, 3 * (size_t)BLOCK_BYTES);
}

static int make_disk(struct generator *generator)
{
    struct output files = {0};
    struct output words = {0};
    uint32_t blocks = 1;
    for (size_t i = 0, count = below(generator, STARTING_NAMES + 1); i < count; i++) {
        const uint32_t gap = below(generator, 3);
        const uint32_t size = choose_length(generator);
        const uint32_t choice = below(generator, 8);
        output_format(&files, "%s _%u %s:%u%s", choice == 0 ? " -" : "", gap, names[i], size,
                      choice == 1 ? "z" : "");
        blocks += gap + (size + BLOCK_BYTES - 1) / BLOCK_BYTES;
    }
    const uint32_t filled = generator->theme == SECOND_FAT_BLOCK ? FAT_BLOCK_ENTRIES - 4 : 0;
    const uint32_t spare = generator->theme == TIGHT ? below(generator, 5) : 60;
    output_format(&words, "=%u", filled + blocks + spare);
    if (filled > 0)
        output_format(&words, " <%u _%u", filled, filled - 1);
    if (generator->theme == MANY_FILES)
        output_format(&words, " +%d", ENTRY_COUNT - 2 * STARTING_NAMES);
    output_text(&words, output_string(&files));
    if (generator->theme == MANY_FILES)
        output_format(&words, " #%d +2", ENTRY_COUNT - 2);
    const int status = disk_from_words(generator->scenario, 0, output_string(&words));
    return first_failure(first_failure(output_close(&files), output_close(&words)), status);
}

/* Usually a name that exists, or does not, as the caller prefers. */
static const char *choose_name(struct generator *generator, bool should_exist)
{
    const char *name = NULL;
    for (unsigned tries = 0; tries < 4; tries++) {
        name = names[below(generator, COUNT_OF(names))];
        if ((ecs150_find_file(&generator->reference.fs, name) != NO_NODE) == should_exist)
            break;
    }
    return name;
}

/* Returns one of the first few variables that is open, or is not. Returns -1 if there is none. */
static int choose_variable(struct generator *generator, bool is_open)
{
    const uint32_t start = below(generator, USUAL_DESCRIPTORS);
    for (uint32_t i = 0; i < USUAL_DESCRIPTORS; i++) {
        const int variable = (int)((start + i) % USUAL_DESCRIPTORS);
        if (generator->reference.transcript.variables[variable].is_open == is_open)
            return variable;
    }
    return -1;
}

static void add_descriptor_call(struct generator *generator, int variable)
{
    const struct open_disk *fs = &generator->reference.fs;
    const int fd = generator->reference.transcript.variables[variable].fd;
    const uint32_t size = (uint32_t)ecs150_stat(fs, fd);
    const uint32_t offset = fs->descriptors[fd].offset;
    const uint32_t aim = below(generator, 6);
    const uint32_t count = (uint32_t)min_u64(
        MOST_COUNT, aim == 0   ? near(generator, size - offset)
                    : aim == 1 ? near(generator, BLOCK_BYTES - offset % BLOCK_BYTES)
                               : choose_length(generator));
    const uint32_t choice = below(generator, 20);
    if (choice < 7)
        add_line(generator, "write fd%d %u %c", variable, count, "ABCDEZ"[below(generator, 6)]);
    else if (choice < 12)
        add_line(generator, "read fd%d %u", variable, count);
    else if (choice < 17)
        add_line(generator, "lseek fd%d %u", variable,
                 aim == 0   ? near(generator, size)
                 : aim == 1 ? BLOCK_BYTES * below(generator, size / BLOCK_BYTES + 1)
                            : below(generator, size + 1));
    else
        add_line(generator, "%s fd%d", choice < 19 ? "stat" : "close", variable);
}

static void add_remount(struct generator *generator)
{
    static const char *const while_unmounted[] = {"info",       "ls",         "umount",
                                                  "create log", "delete log", "open fd0 log"};
    add_line(generator, "close all");
    add_line(generator, "umount");
    if (below(generator, 2) == 0)
        add_line(generator, "%s", while_unmounted[below(generator, COUNT_OF(while_unmounted))]);
    add_line(generator, "mount disk1");
}

static void add_call(struct generator *generator)
{
    const int open = choose_variable(generator, true);
    const int closed = choose_variable(generator, false);
    const uint32_t choice = below(generator, open >= 0 ? 100 : 36);
    if (choice < 14 && closed >= 0)
        add_line(generator, "open fd%d %s", closed, choose_name(generator, true));
    else if (choice < 22)
        add_line(generator, "create %s", choose_name(generator, false));
    else if (choice < 28)
        add_line(generator, "delete %s", choose_name(generator, true));
    else if (choice < 34)
        add_line(generator, "%s", choice < 31 ? "ls" : "info");
    else if (choice < 36)
        add_remount(generator);
    else if (choice < 37)
        add_line(generator, "umount");
    else
        add_descriptor_call(generator, open);
}

int generate_calls(struct scenario *scenario, uint64_t seed, uint64_t number)
{
    struct generator generator = {
        .random = {seed}, .theme = themes[number % COUNT_OF(themes)], .scenario = scenario};
    generator.random.state = random_next(&generator.random) + number;
    generator.random.state = random_next(&generator.random);
    generator.status = make_disk(&generator);
    if (generator.status == 0)
        generator.status = reference_run(&generator.reference, scenario, 0);
    add_line(&generator, "mount disk1");
    if (generator.theme == MANY_DESCRIPTORS) {
        add_line(&generator, "create many");
        add_line(&generator, "open fd%d..%d many", USUAL_DESCRIPTORS, FS_OPEN_MAX_COUNT + 1);
    }
    const size_t lines = random_between(&generator.random, LEAST_LINES, MOST_LINES);
    while (generator.status == 0 && scenario->lines.count < lines)
        add_call(&generator);
    reference_free(&generator.reference);
    return generator.status == 0 ? add_closing_lines(scenario) : generator.status;
}

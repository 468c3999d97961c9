#include "cmput379/grading/unrecorded.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "cmput379/grading/course.h"
#include "cmput379/grading/generate.h"
#include "lib/grade/file_role.h"
#include "lib/grade/text.h"

/* These keep a refusal quick. */
enum { GEN_SEEDS = 128, HUNT_SEEDS = 4, HUNT_SCRIPTS = 200 };
enum { MOST_WRITING_SECONDS = 2 };

static bool read_scenario(const char *folder, struct scenario *scenario)
{
    struct text year = {0};
    struct text script = {0};
    bool ok = text_read(&year, folder, EDITION_FILE, TEXT_EXACT) == 0 &&
              text_read(&script, folder, SCENARIO_SCRIPT, TEXT_EXACT) == 0;
    year.clean.length = strcspn(output_string(&year.clean), "\n");
    const struct edition *edition = edition_find(output_string(&year.clean));
    *scenario = (struct scenario){.course = &cmput379_course,
                                  .variant = edition != NULL ? edition->year : NULL};
    for (const char *line = output_string(&script.clean), *end;
         ok && (end = strchr(line, '\n')) != NULL; line = end + 1)
        ok = names_take(&scenario->lines, strndup(line, (size_t)(end - line))) == 0;
    for (size_t disk = 0; ok && disk < SCENARIO_DISKS; disk++) {
        struct text image = {0};
        if (text_read(&image, folder, scenario_disk_name(disk).text, TEXT_EXACT) == 0)
            ok = image.raw.length == IMAGE_BYTES && scenario_add_disk(scenario, disk) == 0;
        if (scenario->disks[disk] != NULL)
            memcpy(scenario->disks[disk], image.raw.bytes, IMAGE_BYTES);
        text_free(&image);
    }
    text_free(&year);
    text_free(&script);
    return ok && edition != NULL && scenario->lines.count > 0;
}

/* Reads the case, and returns whether we would write just these files for its script and disks. */
static bool read_exact_case(const char *folder, struct scenario *scenario, struct file_set *files)
{
    return read_scenario(folder, scenario) && scenario_files(scenario, files) == 0 &&
           file_set_is_in(files, folder);
}

/* Whether the found script's lines, from `first` on, are in the generated one in the same order. */
static bool has_lines_of(const struct scenario *generated, const struct scenario *found,
                         size_t first)
{
    size_t matched = first;
    for (size_t i = 0; i < generated->lines.count && matched < found->lines.count; i++)
        matched += strcmp(generated->lines.items[i], found->lines.items[matched]) == 0;
    return matched == found->lines.count;
}

/* Shrinking leaves lines out, and may put M, Y and B lines of its own in front. */
static bool shrinks_to(const struct scenario *generated, const struct scenario *found)
{
    size_t first = 0;
    while (first + 1 < found->lines.count && strspn(found->lines.items[first], "MYB") > 0)
        first++;
    return has_lines_of(generated, found, first);
}

static bool is_same_scenario(const struct scenario *generated, const struct scenario *found)
{
    bool same = generated->lines.count == found->lines.count && has_lines_of(generated, found, 0);
    for (size_t disk = 0; same && disk < SCENARIO_DISKS; disk++) {
        const uint8_t *one = generated->disks[disk];
        const uint8_t *other = found->disks[disk];
        same = one == NULL || other == NULL ? one == other : memcmp(one, other, IMAGE_BYTES) == 0;
    }
    return same;
}

/* Generates a scenario with and without open points, and returns whether either fits. */
static bool generates(uint64_t seed, uint64_t number, const struct scenario *found,
                      bool (*fits)(const struct scenario *generated, const struct scenario *found))
{
    bool fitted = false;
    for (int open_points = 0; !fitted && open_points < 2; open_points++) {
        struct scenario generated = {
            .course = found->course, .variant = found->variant, .open_points = open_points};
        fitted = generate(&generated, seed, number) == 0 && fits(&generated, found);
        scenario_free(&generated);
    }
    return fitted;
}

bool was_generated(const char *folder, uint64_t number, uint64_t *seed)
{
    struct scenario found = {0};
    struct file_set files = {0};
    const bool is_exact = read_exact_case(folder, &found, &files);
    bool fitted = is_exact && generates(*seed, number, &found, is_same_scenario);
    for (uint64_t small = 0; is_exact && !fitted && small < GEN_SEEDS; small++) {
        fitted = generates(small, number, &found, is_same_scenario);
        *seed = fitted ? small : *seed;
    }
    file_set_free(&files);
    scenario_free(&found);
    return fitted;
}

static double modification_time(const struct stat *facts)
{
#ifdef __APPLE__
    const struct timespec time = facts->st_mtimespec;
#else
    const struct timespec time = facts->st_mtim;
#endif
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static bool were_written_in_order(const char *folder, const struct file_set *files)
{
    bool in_order = true;
    double first = 0;
    double previous = 0;
    for (size_t i = 0; in_order && i < files->count; i++) {
        char *path = path_join(folder, files->items[i].name);
        struct stat facts;
        if (path != NULL && stat(path, &facts) == 0) {
            const double time = modification_time(&facts);
            first = i == 0 ? time : first;
            in_order = time >= previous && time - first <= MOST_WRITING_SECONDS;
            previous = time;
        }
        in_order &= path != NULL;
        free(path);
    }
    return in_order;
}

bool was_hunted(const char *folder, uint64_t seed)
{
    struct scenario found = {0};
    struct file_set files = {0};
    const bool is_exact =
        read_exact_case(folder, &found, &files) && were_written_in_order(folder, &files);
    bool fitted = false;
    for (uint64_t number = 0; is_exact && !fitted && number < HUNT_SCRIPTS; number++) {
        for (uint64_t small = 0; !fitted && small < HUNT_SEEDS; small++)
            fitted = generates(small == 0 ? seed : small, number, &found, shrinks_to);
    }
    file_set_free(&files);
    scenario_free(&found);
    return fitted;
}

/* Turns the notation of checks.h into a scenario. The notation comes only from our own tables, and
 * a test builds every check, so a mistake in it simply gives -EINVAL. */
#include <stdio.h>
#include <stdlib.h>

#include "cmput379/grading/checks.h"
#include "lib/base/status.h"

/* A disk while its words are being read. */
struct disk_builder {
    struct superblock *super; /* the start of the image */
    unsigned next_inode, next_block;
};

static unsigned number_in(const char *text)
{
    return (unsigned)strtoul(text, NULL, 10);
}

/* Each block is different from every other, and differs early, so that a wrong block shows. */
static void fill_block(uint8_t *block, const char *name, unsigned index, unsigned number, char kind)
{
    char label[32];
    const size_t length =
        (size_t)snprintf(label, sizeof label, "%s%u-block%u ", name, index, number);
    for (size_t at = 0; kind != '0' && at < BLOCK_BYTES; at++)
        block[at] =
            kind == 'b' && at >= length ? (uint8_t)(at - length) : (uint8_t)label[at % length];
}

static int add_entry(struct disk_builder *disk, const char *word)
{
    struct superblock *super = disk->super;
    struct inode inode = {.used = true, .parent = ROOT_INODE};
    char name[NAME_BYTES + 1] = "";
    for (size_t length;; word += length + 1) {
        length = strcspn(word, "/:");
        snprintf(name, sizeof name, "%.*s", (int)length, word);
        if (word[length] != '/' || word[length + 1] == '\0') {
            inode.is_directory = word[length] == '/';
            inode.size = inode.is_directory ? 0 : (uint8_t)number_in(word + length + 1);
            break;
        }
        inode.parent = (uint8_t)inode_find(super, inode.parent, name_from(name));
    }
    while (disk->next_inode < INODE_COUNT && inode_get(super, disk->next_inode).used)
        disk->next_inode++;
    if (disk->next_inode == INODE_COUNT || inode.parent == NO_INODE ||
        disk->next_block + inode.size > BLOCK_COUNT)
        return -EINVAL;

    const char *kind = strchr(word, '=');
    inode.start = inode.is_directory ? 0 : (uint8_t)disk->next_block;
    inode_set_name(super, disk->next_inode, name_from(name));
    inode_put(super, disk->next_inode, inode);
    blocks_mark(super, inode_extent(inode), true);
    for (unsigned i = 0; i < inode.size; i++)
        fill_block((uint8_t *)super + block_offset(disk->next_block++), name, disk->next_inode, i,
                   (char)(kind != NULL ? kind[1] : 't'));
    return 0;
}

static int fill_table(struct disk_builder *disk, unsigned left_free)
{
    int status = 0;
    for (unsigned index = 0; status == 0 && index < INODE_COUNT - left_free; index++) {
        char word[16];
        snprintf(word, sizeof word, "d%u/", index);
        status = inode_get(disk->super, index).used ? 0 : add_entry(disk, word);
    }
    return status;
}

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static int set_field(struct superblock *super, const char *word)
{
    const unsigned index = number_in(word);
    const char *field = strchr(word, '.') + 1;
    const char *text = strchr(word, '=') + 1;
    const uint8_t value = (uint8_t)number_in(text);
    struct inode inode = inode_get(super, index);
    if (starts_with(field, "name"))
        inode_set_name(super, index, name_from(text));
    else if (starts_with(field, "byte"))
        super->inodes[index][number_in(field + strlen("byte"))] = value;
    else if (starts_with(field, "size"))
        inode.size = value;
    else if (starts_with(field, "start"))
        inode.start = value;
    else if (starts_with(field, "dir"))
        inode.is_directory = value;
    else if (starts_with(field, "parent"))
        inode.parent = value;
    else
        return -EINVAL;
    inode_put(super, index, inode);
    return 0;
}

static int start_disk(struct scenario *scenario, const char *name, struct disk_builder *disk)
{
    const size_t slot = scenario_disk_named(name);
    const int status = slot < SCENARIO_DISKS ? scenario_add_disk(scenario, slot) : -EINVAL;
    if (status == 0)
        *disk = (struct disk_builder){(struct superblock *)scenario->disks[slot], 0, 1};
    return status;
}

static int read_word(struct scenario *scenario, struct disk_builder *disk, const char *word)
{
    const unsigned after_colon = number_in(word + strcspn(word, ":") + (strchr(word, ':') != NULL));
    if (word[0] == '|')
        return start_disk(scenario, word + 1, disk);
    if (word[0] == '_')
        disk->next_block += number_in(word + 1);
    else if (word[0] == '@')
        disk->next_block = number_in(word + 1);
    else if (word[0] == '#')
        disk->next_inode = number_in(word + 1);
    else if (starts_with(word, "mark:") || starts_with(word, "unmark:"))
        blocks_mark(disk->super, (struct extent){after_colon, after_colon + 1}, word[0] == 'm');
    else if (starts_with(word, "fill:"))
        return fill_table(disk, after_colon);
    else
        return word[0] >= '0' && word[0] <= '9' ? set_field(disk->super, word)
                                                : add_entry(disk, word);
    return 0;
}

static int build_disks(const struct check *check, struct choices *choices,
                       struct scenario *scenario)
{
    struct output words = {0};
    struct disk_builder disk;
    choices_expand(choices, check->disks, strlen(check->disks), &words);
    output_char(&words, '\0');
    int status =
        first_failure(words.status, start_disk(scenario, scenario_disk_name(0).text, &disk));
    char *rest = NULL;
    for (char *word = status == 0 ? strtok_r(words.bytes, " ", &rest) : NULL;
         status == 0 && word != NULL; word = strtok_r(NULL, " ", &rest))
        status = read_word(scenario, &disk, word);
    output_close(&words);
    return status;
}

/* The ways that ? stands for. Each is a line, around the name of a file in the working directory.
 */
static const struct probe {
    const char *before_name, *after_name; /* NULL after: no name is used */
    unsigned aspects;
} probes[] = {
    {"L", NULL, ON_ROW_NAMES}, {"C new 0", NULL, ON_NAMES | ON_PARENT},
    {"D ", "", ON_NAMES},      {"W ", " 1", ON_CHANGED_BLOCKS},
    {"E ", " 1", ON_SIZE},
};

static int add_probe(struct scenario *scenario, const struct probe *probe)
{
    struct memory_session memory;
    int status = scenario_start_session(scenario, &memory);
    for (size_t i = 0; status == 0 && i < scenario->lines.count; i++)
        status = scenario_run_line(&memory, scenario->lines.items[i]);
    struct name file = {""};
    for (unsigned i = 0; status == 0 && memory.session.fs != NULL && i < INODE_COUNT; i++) {
        const struct inode inode = inode_get(&memory.session.fs->super, i);
        if (is_file(inode) && inode.size >= 2 && inode.parent == memory.session.directory)
            file = inode_name(&memory.session.fs->super, i);
    }
    status = first_failure(status, memory_session_end(&memory));
    if (status != 0 || file.text[0] == '\0')
        return first_failure(status, -EINVAL);
    char line[32];
    snprintf(line, sizeof line, "%s%s%s", probe->before_name,
             probe->after_name != NULL ? file.text : "",
             probe->after_name != NULL ? probe->after_name : "");
    return names_take(&scenario->lines, strdup(line));
}

static int add_lines(const struct check *check, const char *script, struct choices *choices,
                     struct scenario *scenario)
{
    int status = check->flags & OWN_MOUNT ? 0 : names_take(&scenario->lines, strdup("M disk1"));
    for (size_t length; status == 0 && strchr("|?", *script) == NULL;
         script += length + (script[length] == ';')) {
        struct output line = {0};
        length = strcspn(script, ";|");
        choices_expand(choices, script, length, &line);
        if (script[0] != 'E' || edition_of(scenario)->has_resize || !(check->flags & E_IS_OPTIONAL))
            status = names_take(&scenario->lines, strdup(output_string(&line)));
        status = first_failure(status, output_close(&line));
    }
    return status;
}

unsigned check_way_count(const struct check *check, const char *year)
{
    const bool has_resize = edition_find(year)->has_resize;
    const bool needs_e = !(check->flags & E_IS_OPTIONAL) && (strncmp(check->script, "E ", 2) == 0 ||
                                                             strstr(check->script, ";E ") != NULL);
    if (check->flags & ONLY_2025 ? has_resize : needs_e && !has_resize)
        return 0;
    /* The last probe is E. */
    return strchr(check->script, '?') != NULL ? (unsigned)COUNT_OF(probes) - !has_resize
                                              : check_script_count(check);
}

int check_scenario(const struct check *check, uint64_t seed, unsigned way,
                   struct scenario *scenario, unsigned *aspects)
{
    const bool has_probe = strchr(check->script, '?') != NULL;
    const char *script = check_script(check, has_probe ? 0 : way);
    struct choices choices = choices_from_seed(seed);
    *aspects = has_probe ? probes[way].aspects : check->aspects;
    scenario->lacks_last_newline = check->flags & NO_LAST_NEWLINE;
    int status = build_disks(check, &choices, scenario);
    if (status == 0)
        status = add_lines(check, script, &choices, scenario);
    if (status == 0 && has_probe)
        status = add_probe(scenario, &probes[way]);
    scenario_drop_unused_disks(scenario);
    return status;
}

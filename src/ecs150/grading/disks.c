#include "ecs150/grading/disks.h"

#include <stdio.h>
#include <stdlib.h>

#include "ecs150/driver/pattern.h"
#include "ecs150/format/fields.h"
#include "lib/base/bytes.h"

enum { USUAL_BLOCKS = 40, TEXT_PATTERNS = 25 };

struct builder {
    uint8_t *image;
    size_t root, data; /* offsets */
    unsigned blocks;
    unsigned next_entry, next_block, files;
    bool has_failed;
};

static uint8_t *link_of(const struct builder *builder, unsigned block)
{
    return builder->image + BLOCK_BYTES + (size_t)block * LINK_BYTES;
}

static bool is_free(const struct builder *builder, unsigned block)
{
    return block < builder->blocks && get_le16(link_of(builder, block)) == 0;
}

static unsigned take_number(const char **at)
{
    char *end;
    const unsigned long number = strtoul(*at, &end, 10);
    *at = end;
    return (unsigned)number;
}

/* Returns NULL if the directory is full. */
static uint8_t *add_entry(struct builder *builder, const char *name, size_t length, unsigned size)
{
    builder->has_failed |= builder->next_entry >= ENTRY_COUNT || length >= NAME_BYTES;
    if (builder->has_failed)
        return NULL;
    uint8_t *entry = builder->image + builder->root + (size_t)builder->next_entry++ * ENTRY_BYTES;
    memcpy(entry, name, length);
    put_le32(entry + SIZE_AT, size);
    put_le16(entry + FIRST_AT, END_MARK);
    return entry;
}

static uint8_t *add_numbered_entry(struct builder *builder, const char *stem)
{
    char name[32];
    snprintf(name, sizeof name, "%s%u", stem, builder->next_entry);
    return add_entry(builder, name, strlen(name), 0);
}

/* Stores the block's number in `*link`, which then becomes the block's own link. */
static void append_block(struct builder *builder, uint8_t **link, unsigned block)
{
    put_le16(*link, (uint16_t)block);
    *link = link_of(builder, block);
    put_le16(*link, END_MARK);
}

static void add_file(struct builder *builder, const char *word)
{
    const size_t length = strcspn(word, ": ");
    const char *at = word + length + (word[length] == ':');
    const unsigned size = take_number(&at);
    const char letter = (char)(*at == 'z' ? *at++ : 'a' + (int)(builder->files % TEXT_PATTERNS));
    uint8_t *entry = add_entry(builder, word, length, size);
    char *content = malloc((size_t)size + 1);
    builder->has_failed |= content == NULL;
    builder->files++;
    if (entry != NULL && content != NULL)
        pattern_fill(letter, content, size);
    uint8_t *link = entry != NULL ? entry + FIRST_AT : NULL;
    for (size_t done = 0; link != NULL && content != NULL && done < size; done += BLOCK_BYTES) {
        if (*at == '@' || *at == ',') {
            at++;
            builder->next_block = take_number(&at);
        }
        while (builder->next_block < builder->blocks && !is_free(builder, builder->next_block))
            builder->next_block++;
        builder->has_failed |= !is_free(builder, builder->next_block);
        if (builder->has_failed)
            break;
        memcpy(builder->image + builder->data + (size_t)builder->next_block * BLOCK_BYTES,
               content + done, (size_t)min_u64(BLOCK_BYTES, size - done));
        append_block(builder, &link, builder->next_block++);
    }
    free(content);
}

static void add_filler(struct builder *builder, unsigned limit)
{
    uint8_t *entry = add_numbered_entry(builder, "filler");
    uint8_t *link = entry != NULL ? entry + FIRST_AT : NULL;
    for (unsigned block = 1; entry != NULL && block < limit; block++) {
        if (is_free(builder, block)) {
            append_block(builder, &link, block);
            put_le32(entry + SIZE_AT, get_le32(entry + SIZE_AT) + BLOCK_BYTES);
        }
    }
}

static void add_deleted_entry(struct builder *builder)
{
    static const char old_name[] = "\0eleted-name";
    uint8_t *entry = add_entry(builder, old_name, sizeof old_name - 1, 777);
    if (entry != NULL)
        put_le16(entry + FIRST_AT, 0);
}

static void add_word(struct builder *builder, const char *word)
{
    const char *digits = word + 1;
    const unsigned number = take_number(&digits);
    if (*word == '_')
        builder->next_block += number;
    else if (*word == '#')
        builder->next_entry = number;
    else if (*word == '<')
        add_filler(builder, number);
    else if (*word == '-')
        add_deleted_entry(builder);
    else if (*word != '+' && *word != '!')
        add_file(builder, word);
    for (unsigned i = 0; *word == '+' && i < number; i++)
        add_numbered_entry(builder, "file");
}

static void add_damage(struct scenario *scenario, size_t disk, const char *words)
{
    if (strstr(words, "!first-letter") != NULL)
        scenario->disks[disk][0] = 'F';
    if (strstr(words, "!last-letter") != NULL)
        scenario->disks[disk][SIGNATURE_BYTES - 1] = 'X';
    if (strstr(words, "!longer") != NULL)
        scenario->disk_lengths[disk] += BLOCK_BYTES;
    if (strstr(words, "!shorter") != NULL)
        scenario->disk_lengths[disk] -= BLOCK_BYTES;
}

static int make_empty_disk(struct scenario *scenario, size_t disk, size_t length)
{
    /* The spare block is for !longer. */
    struct disk *image = NULL;
    int status = scenario_add_zeros(scenario, disk, length + BLOCK_BYTES);
    scenario->disk_lengths[disk] = length;
    if (status == 0)
        status = disk_open_bytes(scenario->disks[disk], length, &image);
    if (status == 0)
        status = ecs150_format.make(image, 0);
    if (status == 0)
        status = disk_commit(image);
    return first_failure(status, disk_close(image));
}

int disk_from_words(struct scenario *scenario, size_t disk, const char *words)
{
    struct builder builder = {.blocks = USUAL_BLOCKS, .next_block = 1};
    words += strspn(words, " ");
    if (*words == '=') {
        words++;
        builder.blocks = take_number(&words);
    }
    const int status = make_empty_disk(scenario, disk, (size_t)ecs150_image_bytes(builder.blocks));
    if (status != 0)
        return status;
    builder.image = scenario->disks[disk];
    builder.root = (size_t)get_le16(builder.image + ROOT_AT) * BLOCK_BYTES;
    builder.data = builder.root + BLOCK_BYTES;
    for (const char *word = words; *(word += strspn(word, " ")) != '\0'; word += strcspn(word, " "))
        add_word(&builder, word);
    add_damage(scenario, disk, words);
    return builder.has_failed ? -EINVAL : 0;
}

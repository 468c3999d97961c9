#include "lib/inspect/damage.h"

#include <stdlib.h>

#include "lib/base/bytes.h"
#include "lib/base/hash.h"
#include "lib/base/random.h"
#include "lib/base/status.h"

enum {
    POOL_SIZE = 2048,
    FIELD_BYTES = 256,
    ENOUGH_HITS = 12,
    MAX_TRIES = 30000,
    MIN_TRIES = 300,
    WORK_BUDGET = 300000000
};

/* A few bytes of the image that can be changed, usually one field. */
struct spot {
    uint64_t offset;
    unsigned bytes;
    uint64_t kind; /* a hash of the field's label */
};

/* A uniform random sample of all the spots that were offered (reservoir sampling). */
struct pool {
    struct spot spots[POOL_SIZE];
    uint32_t offered;
};

struct search {
    const struct format *const *formats;
    const struct format *format;
    struct disk *disk;
    struct random random;
    struct pool in_use, unused;
    uint32_t block_count;
    unsigned tries;
};

static void add_to_pool(struct search *search, struct pool *pool, struct spot spot)
{
    const uint32_t place = pool->offered < POOL_SIZE
                               ? pool->offered
                               : random_below(&search->random, pool->offered + 1);
    if (place < POOL_SIZE)
        pool->spots[place] = spot;
    pool->offered++;
}

static int collect_spots(struct search *search, struct volume *volume)
{
    struct region region;
    for (uint64_t offset = 0; offset < disk_size(volume->disk);
         offset = max_u64(region.end, offset + 1)) {
        const int status = volume->ops->describe(volume, offset, &region);
        if (status != 0)
            return status;
        for (unsigned i = 0; i < region.field_count; i++) {
            const struct field *field = &region.fields[i];
            add_to_pool(search, region.is_blank ? &search->unused : &search->in_use,
                        (struct spot){region.start + field->at, field->bytes,
                                      hash_bytes(HASH_START, field->label, strlen(field->label))});
        }
        for (uint64_t at = region.start; region.is_block_bitmap && at < region.end; at++)
            add_to_pool(search, &search->in_use, (struct spot){at, 1, 0});
        if (region.field_count == 0)
            add_to_pool(
                search,
                region.end - region.start <= sizeof(uint32_t) ? &search->in_use : &search->unused,
                (struct spot){region.start,
                              (unsigned)min_u64(region.end - region.start, sizeof(uint32_t)), 0});
    }
    return 0;
}

static struct spot pick_spot(const struct search *search, struct random *random)
{
    const struct pool *pool = search->in_use.offered == 0 || random_percent(random, 15)
                                  ? &search->unused
                                  : &search->in_use;
    return pool->spots[random_below(random, (uint32_t)min_u64(pool->offered, POOL_SIZE))];
}

/* Fills `bytes` from another field. With `same_kind`, tries to find a field with the same label. */
static int copy_from_other_field(const struct search *search, struct spot spot, bool same_kind,
                                 struct random *random, uint8_t *bytes)
{
    struct spot other = pick_spot(search, random);
    for (unsigned tries = 0; same_kind && other.kind != spot.kind && tries < 20; tries++)
        other = pick_spot(search, random);
    memset(bytes, 0, spot.bytes);
    return disk_read(search->disk, other.offset, bytes, (size_t)min_u64(spot.bytes, other.bytes));
}

enum mutation {
    FLIP_A_BIT,
    COPY_SAME_KIND,
    COPY_ANY,
    ADD_SMALL_NUMBER,
    SMALL_NUMBER,
    BLOCK_NUMBER,
    FILL,
    ODD_NAME,
    REVERSE
};

static void reverse(uint8_t *bytes, unsigned length)
{
    for (unsigned low = 0, high = length - 1; low < high; low++, high--) {
        const uint8_t swapped = bytes[low];
        bytes[low] = bytes[high];
        bytes[high] = swapped;
    }
}

static int change_a_field(const struct search *search, struct random *random)
{
    static const enum mutation mutations[] = {
        FLIP_A_BIT,   FLIP_A_BIT,   COPY_SAME_KIND, COPY_ANY, ADD_SMALL_NUMBER,
        SMALL_NUMBER, BLOCK_NUMBER, FILL,           ODD_NAME, REVERSE};
    static const char *const odd_names[] = {"", ".", "..", "/"};
    const struct spot spot = pick_spot(search, random);
    const enum mutation mutation = mutations[random_below(random, COUNT_OF(mutations))];
    const uint32_t draw = (uint32_t)random_next(random);
    const char *odd_name = odd_names[draw % COUNT_OF(odd_names)];
    uint8_t bytes[FIELD_BYTES] = {0};
    if (spot.offset + spot.bytes > disk_size(search->disk))
        return 0;
    int status = disk_read(search->disk, spot.offset, bytes, spot.bytes);
    switch (mutation) {
    case FLIP_A_BIT:
        bytes[draw / 8 % min_u64(spot.bytes, 8)] ^= (uint8_t)(1U << draw % 8);
        break;
    case COPY_SAME_KIND:
    case COPY_ANY:
        status = copy_from_other_field(search, spot, mutation == COPY_SAME_KIND, random, bytes);
        break;
    case ADD_SMALL_NUMBER:
        bytes[0] = (uint8_t)(bytes[0] + draw % 9 - 4);
        break;
    case SMALL_NUMBER: /* keeps the top bit, which may be a flag */
        bytes[0] = (uint8_t)((bytes[0] & 0x80) | random_below(random, 2U << draw % 7));
        break;
    case BLOCK_NUMBER:
        put_le32(bytes,
                 random_below(random, (uint32_t)min_u64(search->block_count, 2U << draw % 12)));
        break;
    case FILL:
        memset(bytes, draw % 2 ? 0xFF : 'x', spot.bytes);
        break;
    case ODD_NAME:
        stpncpy((char *)bytes, odd_name, spot.bytes);
        break;
    case REVERSE:
        reverse(bytes, spot.bytes);
        break;
    }
    return status == 0 ? disk_write(search->disk, spot.offset, bytes, spot.bytes) : status;
}

/* The changes depend only on the seed, so the best attempt can be repeated. */
static int make_changes(const struct search *search, uint64_t seed)
{
    struct random random = {seed};
    const uint64_t size = disk_size(search->disk);
    if (random_percent(&random, 4)) {
        const uint64_t cut = size - 1 - (random_next(&random) % size >> random_below(&random, 4));
        return disk_resize(search->disk, random_percent(&random, 25) ? size + 1 + cut % 999 : cut);
    }
    int status = 0;
    for (unsigned count = random_percent(&random, 65) ? 1 : random_between(&random, 2, 3);
         status == 0 && count > 0; count--)
        status = change_a_field(search, &random);
    return status;
}

/* Scores the changed image: fewer findings give a lower, better score. The score is SIZE_MAX if the
 * image does not break the rule. */
static int score_attempt(const struct search *search, const struct rule *rule,
                         bool must_be_recognised, size_t *score)
{
    struct identity identity = {0};
    struct volume *volume = NULL;
    struct report report = {.count_only = true};
    *score = SIZE_MAX;
    int status = search->format->identify(search->disk, &identity);
    if (status == 0 && identity_status(&identity) == 0)
        status = search->format->open(search->disk, &volume);
    if (status == 0 && volume != NULL)
        status = volume->ops->check(volume, &report);
    for (size_t i = 0; i < report.findings.count; i++) {
        if (strcmp(report.findings.items[i].rule->name, rule->name) == 0)
            *score = report.findings.count + report_count(&report, SEVERITY_LEAK);
    }
    report_free(&report);
    volume_close(volume);

    bool is_recognised = true;
    if (status == 0 && *score != SIZE_MAX && must_be_recognised)
        status =
            format_is_recognised(search->formats, search->disk, search->format, &is_recognised);
    if (!is_recognised)
        *score = SIZE_MAX;
    return status;
}

/* On success the disk's transaction holds the damage. */
static int break_rule(struct search *search, const struct rule *rule, bool must_be_recognised)
{
    uint64_t best_seed = 0;
    size_t best_score = SIZE_MAX;
    int status = 0;
    for (unsigned tries = 0, hits = 0; status == 0 && tries < search->tries && hits < ENOUGH_HITS;
         tries++) {
        const uint64_t seed = random_next(&search->random);
        size_t score = SIZE_MAX;
        status = make_changes(search, seed);
        if (status == 0)
            status = score_attempt(search, rule, must_be_recognised, &score);
        disk_rollback(search->disk);
        hits += score != SIZE_MAX;
        if (score < best_score) {
            best_score = score;
            best_seed = seed;
        }
    }
    return status != 0 ? status : best_score == SIZE_MAX ? -ESRCH : make_changes(search, best_seed);
}

static int break_any_rule(struct search *search, const struct rule **rule)
{
    const size_t count = search->format->rules.count;
    uint64_t tried = search->format->rules.unused;
    int status = -ESRCH;
    for (size_t draws = 0; status == -ESRCH && draws < 8 * count; draws++) {
        const uint32_t row = random_below(&search->random, (uint32_t)count);
        *rule = &search->format->rules.table[row];
        if (!(tried >> row & 1) && (*rule)->severity != SEVERITY_NOTE)
            status = break_rule(search, *rule, true);
        tried |= UINT64_C(1) << row;
    }
    return status;
}

static int search_for_damage(struct search *search, const struct image *clean,
                             const struct rule **rule)
{
    struct usage usage;
    clean->volume->ops->usage(clean->volume, &usage);
    search->block_count = usage.block_count;
    search->tries = (unsigned)max_u64(
        min_u64(WORK_BUDGET / (usage.block_count + UINT64_C(100) * usage.entries + 1), MAX_TRIES),
        MIN_TRIES);
    int status = collect_spots(search, clean->volume);
    if (status == 0)
        status = disk_open_copy(clean->disk, &search->disk);
    if (status != 0 || *rule == NULL)
        return status != 0 ? status : break_any_rule(search, rule);
    status = break_rule(search, *rule, true);
    return status == -ESRCH ? break_rule(search, *rule, false) : status;
}

int damage(const struct format *const *formats, const struct image *clean, uint64_t seed,
           const struct rule **rule, struct disk **damaged)
{
    if (disk_size(clean->disk) > MAX_DAMAGED_BYTES)
        return -EFBIG;
    struct search *search = calloc(1, sizeof *search);
    if (search == NULL)
        return -ENOMEM;
    search->formats = formats;
    search->format = clean->format;
    search->random.state = seed;
    int status = search_for_damage(search, clean, rule);
    if (status == 0)
        status = disk_commit(search->disk);
    if (status == 0)
        *damaged = search->disk;
    else
        disk_close(search->disk);
    free(search);
    return status;
}

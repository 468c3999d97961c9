#include "lib/disk/apply.h"

#include "lib/base/bytes.h"

static uint64_t page_offset(const struct journal *journal, uint32_t record)
{
    return journal->pages.items[record] * PAGE_BYTES;
}

/* How many of `length` bytes at `offset` lie inside an image of `size` bytes. */
static size_t length_inside(uint64_t offset, size_t length, uint64_t size)
{
    return offset < size ? (size_t)min_u64(length, size - offset) : 0;
}

/* A page as the image has it now, and as the journal has it before and after. */
struct page_versions {
    const uint8_t *now, *old_bytes, *new_bytes;
    uint8_t scratch[3][PAGE_BYTES];
};

static int fetch_both_sides(const struct journal *journal, uint32_t record,
                            struct page_versions *page)
{
    const int status = journal_peek(journal, record, OLD_BYTES, page->scratch[1], &page->old_bytes);
    return status == 0
               ? journal_peek(journal, record, NEW_BYTES, page->scratch[2], &page->new_bytes)
               : status;
}

static int fetch_versions(const struct journal *journal, uint32_t record, struct device *image,
                          struct page_versions *page)
{
    const int status =
        device_peek(image, page_offset(journal, record), PAGE_BYTES, page->scratch[0], &page->now);
    return status == 0 ? fetch_both_sides(journal, record, page) : status;
}

static int find_first_changed_word(const struct journal *journal, uint64_t *offset)
{
    uint32_t lowest = 0;
    for (uint32_t record = 1; record < journal->pages.count; record++) {
        if (journal->pages.items[record] < journal->pages.items[lowest])
            lowest = record;
    }
    struct page_versions page;
    const int status = fetch_both_sides(journal, lowest, &page);
    size_t at = 0;
    while (status == 0 && at + WORD_BYTES < PAGE_BYTES &&
           memcmp(page.old_bytes + at, page.new_bytes + at, WORD_BYTES) == 0)
        at += WORD_BYTES;
    *offset = page_offset(journal, lowest) + at;
    return status;
}

/* An image that loses its journal in the middle of a commit keeps the token. So the token covers
 * the first word that changes anyway. Every format has its tables first, where a check will find
 * it. */
int journal_choose_token(struct journal *journal, struct device *image, uint64_t random_number)
{
    struct token *token = &journal->token;
    int status = find_first_changed_word(journal, &token->offset);
    /* The word must exist both before and after a change of length. */
    const uint64_t words = min_u64(journal->old_size, journal->new_size) / WORD_BYTES;
    token->offset = min_u64(token->offset, (max_u64(words, 1) - 1) * WORD_BYTES);
    const uint64_t page = token->offset / PAGE_BYTES;
    if (status == 0 && !journal_find(journal, page, &token->record)) {
        uint8_t bytes[PAGE_BYTES];
        token->record = (uint32_t)journal->pages.count;
        status = device_read(image, page * PAGE_BYTES, bytes, sizeof bytes);
        if (status == 0)
            status = journal_add(journal, page, bytes, bytes);
    }
    put_le64(token->bytes, random_number);
    token->is_used = status == 0;
    return status;
}

int journal_place_token(const struct journal *journal, struct device *image)
{
    const struct token *token = &journal->token;
    return token->is_used ? device_write_word(image, token->offset, token->bytes) : 0;
}

static int sync_if(bool wanted, struct device *image)
{
    return wanted ? device_sync(image) : 0;
}

/* Ends a commit or an undo, whose pages have been written. */
static int replace_token(const struct journal *journal, enum journal_side side,
                         struct device *image, bool sync)
{
    const struct token *token = &journal->token;
    int status = sync_if(sync, image);
    if (status != 0 || !token->is_used)
        return status;
    uint8_t scratch[PAGE_BYTES];
    const uint8_t *page;
    status = journal_peek(journal, token->record, side, scratch, &page);
    if (status != 0)
        return status;
    const uint8_t *word = page + token->offset % PAGE_BYTES;
    const size_t length = length_inside(token->offset, WORD_BYTES, image->size);
    status = length == WORD_BYTES ? device_write_word(image, token->offset, word)
                                  : device_write(image, token->offset, word, length);
    return status == 0 ? sync_if(sync, image) : status;
}

/* Leaves out the word that holds the token. */
static int write_page(const struct journal *journal, uint32_t record, const uint8_t *bytes,
                      size_t length, struct device *image)
{
    const uint64_t offset = page_offset(journal, record);
    if (!journal->token.is_used || journal->token.record != record)
        return device_write(image, offset, bytes, length);
    const size_t before = (size_t)min_u64(journal->token.offset - offset, length);
    const size_t after = (size_t)min_u64(before + WORD_BYTES, length);
    const int status = device_write(image, offset, bytes, before);
    return status == 0 ? device_write(image, offset + after, bytes + after, length - after)
                       : status;
}

int journal_apply(const struct journal *journal, struct device *image, bool sync)
{
    int status = sync_if(sync && journal->token.is_used, image);
    /* Grow first and cut last: a cut cannot be undone. */
    if (status == 0 && journal->new_size > image->size)
        status = device_resize(image, journal->new_size);
    for (uint32_t record = 0; status == 0 && record < journal->pages.count; record++) {
        uint8_t scratch[PAGE_BYTES];
        const uint8_t *bytes;
        const size_t length =
            length_inside(page_offset(journal, record), PAGE_BYTES, journal->new_size);
        status = journal_peek(journal, record, NEW_BYTES, scratch, &bytes);
        if (status == 0)
            status = write_page(journal, record, bytes, length, image);
    }
    if (status == 0)
        status = device_resize(image, journal->new_size);
    return status == 0 ? replace_token(journal, NEW_BYTES, image, sync) : status;
}

int journal_undo(const struct journal *journal, struct device *image, bool sync)
{
    /* The commit may have failed after it had replaced the token. */
    int status = journal_place_token(journal, image);
    if (status == 0)
        status = sync_if(sync && journal->token.is_used, image);
    /* Pages that never changed are skipped: the one that failed would only fail again. */
    for (uint32_t record = (uint32_t)journal->pages.count; status == 0 && record-- > 0;) {
        struct page_versions page;
        const size_t length = length_inside(page_offset(journal, record), PAGE_BYTES, image->size);
        status = fetch_versions(journal, record, image, &page);
        if (status == 0 && memcmp(page.now, page.old_bytes, length) != 0)
            status = write_page(journal, record, page.old_bytes, length, image);
    }
    if (status == 0)
        status = device_resize(image, journal->old_size);
    return status == 0 ? replace_token(journal, OLD_BYTES, image, sync) : status;
}

enum { HAS_OLD = 1, HAS_NEW = 2, HAS_OTHER = 4, HAS_TOKEN = 8 };

/* Which kinds of byte the image has in the record's page. */
static unsigned classify(const struct journal *journal, uint32_t record,
                         const struct page_versions *page)
{
    const struct token *token = &journal->token;
    const size_t length =
        length_inside(page_offset(journal, record), PAGE_BYTES, journal->new_size);
    const size_t token_at =
        token->is_used && token->record == record ? token->offset % PAGE_BYTES : PAGE_BYTES;
    unsigned found = 0;
    if (token_at < PAGE_BYTES && memcmp(page->now + token_at, token->bytes, WORD_BYTES) == 0)
        found = HAS_TOKEN;
    for (size_t i = 0; i < length; i++) {
        const bool is_old = page->now[i] == page->old_bytes[i];
        const bool is_new = page->now[i] == page->new_bytes[i];
        if ((!is_old || !is_new) && (i < token_at || i >= token_at + WORD_BYTES))
            found |= is_old ? HAS_OLD : is_new ? HAS_NEW : HAS_OTHER;
    }
    return found;
}

int journal_is_pending(const struct journal *journal, enum journal_kind kind, struct device *image,
                       bool *is_pending)
{
    *is_pending = false;
    if (kind == JOURNAL_INCOMPLETE || image->size < min_u64(journal->old_size, journal->new_size) ||
        image->size > max_u64(journal->old_size, journal->new_size))
        return 0;

    unsigned found = 0;
    for (uint32_t record = 0; record < journal->pages.count; record++) {
        struct page_versions page;
        const int status = fetch_versions(journal, record, image, &page);
        if (status != 0)
            return status;
        const unsigned here = classify(journal, record, &page);
        const bool out_of_order = (found & HAS_OLD) && (here & HAS_NEW);
        /* Token or not, another program has written here, and finishing would destroy its work. */
        if ((here & HAS_OTHER) || (out_of_order && kind == JOURNAL_V1_ORDERED))
            return 0;
        found |= here;
    }
    if (image->size != journal->new_size)
        found |= HAS_OLD;
    if (image->size != journal->old_size)
        found |= HAS_NEW;
    /* Version 1 has only the content to go by: part old, part new, and nothing else. */
    *is_pending =
        kind == JOURNAL_WITH_TOKEN ? (found & HAS_TOKEN) != 0 : found == (HAS_OLD | HAS_NEW);
    return 0;
}

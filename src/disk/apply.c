#include "disk/apply.h"

#include "base/bytes.h"

static uint64_t page_offset(const struct journal *journal, uint32_t record)
{
    return journal->pages.items[record] * PAGE_BYTES;
}

/* How much of the record's page lies inside an image of `size` bytes. */
static size_t page_length(const struct journal *journal, uint32_t record, uint64_t size)
{
    const uint64_t offset = page_offset(journal, record);
    return offset < size ? (size_t)min_u64(PAGE_BYTES, size - offset) : 0;
}

int journal_apply(const struct journal *journal, struct device *image)
{
    /* Grow first and cut last: a cut cannot be undone. */
    int status = device_resize(image, max_u64(image->size, journal->new_size));
    for (uint32_t record = 0; status == 0 && record < journal->pages.count; record++) {
        uint8_t scratch[PAGE_BYTES];
        const uint8_t *bytes;
        status = journal_peek(journal, record, NEW_BYTES, scratch, &bytes);
        if (status == 0)
            status = device_write(image, page_offset(journal, record), bytes,
                                  page_length(journal, record, journal->new_size));
    }
    return status == 0 ? device_resize(image, journal->new_size) : status;
}

/* A page as the image has it now, and as the journal has it before and after. */
struct page_versions {
    const uint8_t *now, *old_bytes, *new_bytes;
    uint8_t scratch[3][PAGE_BYTES];
};

static int fetch_versions(const struct journal *journal, uint32_t record, struct device *image,
                          struct page_versions *page)
{
    int status =
        device_peek(image, page_offset(journal, record), PAGE_BYTES, page->scratch[0], &page->now);
    if (status == 0)
        status = journal_peek(journal, record, OLD_BYTES, page->scratch[1], &page->old_bytes);
    if (status == 0)
        status = journal_peek(journal, record, NEW_BYTES, page->scratch[2], &page->new_bytes);
    return status;
}

int journal_undo(const struct journal *journal, struct device *image)
{
    /* Backwards, so that a crash here leaves what a crash in the apply could have left. Pages
     * that never changed are skipped: the one that failed would only fail again. */
    int status = 0;
    for (uint32_t record = (uint32_t)journal->pages.count; status == 0 && record-- > 0;) {
        struct page_versions page;
        const size_t length = page_length(journal, record, image->size);
        status = fetch_versions(journal, record, image, &page);
        if (status == 0 && memcmp(page.now, page.old_bytes, length) != 0)
            status = device_write(image, page_offset(journal, record), page.old_bytes, length);
    }
    return status == 0 ? device_resize(image, journal->old_size) : status;
}

enum { HAS_OLD = 1, HAS_NEW = 2, HAS_OTHER = 4 };

static unsigned classify(const struct page_versions *page, size_t length)
{
    unsigned found = 0;
    for (size_t i = 0; i < length; i++) {
        const bool is_old = page->now[i] == page->old_bytes[i];
        const bool is_new = page->now[i] == page->new_bytes[i];
        if (!is_old || !is_new)
            found |= is_old ? HAS_OLD : is_new ? HAS_NEW : HAS_OTHER;
    }
    return found;
}

int journal_is_half_applied(const struct journal *journal, enum journal_mark mark,
                            struct device *image, bool *half_applied)
{
    *half_applied = false;
    if (image->size < min_u64(journal->old_size, journal->new_size) ||
        image->size > max_u64(journal->old_size, journal->new_size))
        return 0;

    unsigned found = 0;
    for (uint32_t record = 0; record < journal->pages.count; record++) {
        struct page_versions page;
        const int status = fetch_versions(journal, record, image, &page);
        if (status != 0)
            return status;
        const unsigned here = classify(&page, page_length(journal, record, journal->new_size));
        const bool out_of_order = (found & HAS_OLD) && (here & HAS_NEW);
        if ((here & HAS_OTHER) || (out_of_order && mark == MARK_ORDERED))
            return 0;
        found |= here;
    }
    if (image->size != journal->new_size)
        found |= HAS_OLD;
    if (image->size != journal->old_size)
        found |= HAS_NEW;
    *half_applied = found == (HAS_OLD | HAS_NEW);
    return 0;
}

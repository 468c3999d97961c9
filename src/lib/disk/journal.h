/* A journal holds one transaction. It has a record for each page of the image that changes, with
 * the page's old and new bytes. Records are written during the transaction, so a large transaction
 * needs little memory.
 *
 * The header is written last. It holds a random 8-byte number, called the token, and the offset of
 * one word of the image. A commit first writes the token into that word, and at the end replaces it
 * with the word's new bytes. So if the word contains the token, the commit was interrupted. A
 * backup from before the commit does not contain the token, and neither does the finished image.
 * docs/design.md gives the layout of the journal. */
#ifndef FSLAB_LIB_DISK_JOURNAL_H
#define FSLAB_LIB_DISK_JOURNAL_H

#include "lib/base/array.h"
#include "lib/base/intmap.h"
#include "lib/disk/device.h"

enum { PAGE_BYTES = 1024 };

enum journal_side { OLD_BYTES, NEW_BYTES };

/* What journal_load found. */
enum journal_kind {
    JOURNAL_INCOMPLETE,
    JOURNAL_WITH_TOKEN,
    /* Version 1 had no token. Its pages were written to the image in the order of their records.
     * With --sync (JOURNAL_V1_SYNCED), a power cut could change that order. */
    JOURNAL_V1_ORDERED,
    JOURNAL_V1_SYNCED
};

struct token {
    bool is_used;
    uint64_t offset; /* in the image; a multiple of WORD_BYTES */
    uint32_t record; /* the record of the page that contains `offset` */
    uint8_t bytes[WORD_BYTES];
};

struct journal {
    struct device *store;  /* where the journal is stored; the caller closes it */
    ARRAY(uint64_t) pages; /* the page number of each record */
    struct intmap records; /* the record number of each page */
    uint64_t old_size;     /* the image's size before the transaction */
    uint64_t new_size;
    struct token token;
};

static inline bool journal_find(const struct journal *journal, uint64_t page, uint32_t *record)
{
    return journal->pages.count > 0 && intmap_get(&journal->records, page, record);
}

/* Adds a record for a page that has none. */
int journal_add(struct journal *journal, uint64_t page, const uint8_t *old_bytes,
                const uint8_t *new_bytes);
/* These read and change part of a record's new bytes. */
int journal_read(const struct journal *journal, uint32_t record, size_t at, void *bytes,
                 size_t length);
int journal_update(struct journal *journal, uint32_t record, size_t at, const void *bytes,
                   size_t length);
/* Reads the record's old page or its new page, as `side` selects. To avoid a copy, `*bytes` may
 * point into the store's memory instead of at `scratch` (see device_peek). */
int journal_peek(const struct journal *journal, uint32_t record, enum journal_side side,
                 uint8_t scratch[PAGE_BYTES], const uint8_t **bytes);

/* Writes the header, which makes the journal complete. Call journal_choose_token first. */
int journal_write_header(struct journal *journal);
/* Loads the transaction that an earlier run left in `store`. */
int journal_load(struct journal *journal, enum journal_kind *kind);
/* Drops the records, ready for a transaction on an image of `size` bytes. */
void journal_reset(struct journal *journal, uint64_t size);
void journal_free(struct journal *journal);

#endif

/* A journal holds one transaction. It has a record for each page of the image that changes, with
 * the page's old and new bytes. Records are written during the transaction, so a large transaction
 * needs little memory.
 *
 * The header is written last. It holds a random token, and the offset of one word of the image. The
 * token is in that word only during the commit. So an image that shows the token is this journal's
 * image, and not a backup or a finished one. docs/design.md gives the layout. */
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
    /* Version 1 had no token. Its pages reached the image in the order of their records, except
     * under
     * --sync, where a power cut could reorder them. */
    JOURNAL_V1_ORDERED,
    JOURNAL_V1_SYNCED
};

struct token {
    bool is_used;
    uint64_t offset; /* in the image; a multiple of WORD_BYTES */
    uint32_t record; /* of the page that holds it */
    uint8_t bytes[WORD_BYTES];
};

struct journal {
    struct device *store;  /* the journal does not own it */
    ARRAY(uint64_t) pages; /* the page number of each record */
    struct intmap records; /* the record number of each page */
    uint64_t old_size;     /* of the image */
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
/* Reads one side of a record, in the way that device_peek does. */
int journal_peek(const struct journal *journal, uint32_t record, enum journal_side side,
                 uint8_t scratch[PAGE_BYTES], const uint8_t **bytes);

/* Completes the journal, once it has its token. */
int journal_write_header(struct journal *journal);
/* Loads the transaction that an earlier run left in `store`. */
int journal_load(struct journal *journal, enum journal_kind *kind);
/* Drops the records, ready for a transaction on an image of `size` bytes. */
void journal_reset(struct journal *journal, uint64_t size);
void journal_free(struct journal *journal);

#endif

/* index.html: the marks of a class on one page, which needs no other file and no network. */
#ifndef FSLAB_LIB_CLASS_PAGE_H
#define FSLAB_LIB_CLASS_PAGE_H

#include "lib/class/summary.h"

/* The Makefile makes these from class_page.css and class_page.js. Each ends with a NUL. */
extern const unsigned char class_page_css[], class_page_js[];

/* Writes PART_FAILURES and PART_HTML of one submission. */
void page_write_failures(struct marks *marks, size_t index, struct output *list,
                         struct output *html);
/* Writes the whole page, with every submission that has a result. */
int page_write(const struct roster *roster, struct output *out);

#endif

/* The text of replay_page.html, .css and .js. The Makefile turns each file into an array that ends
 * with a NUL. */
#ifndef FSLAB_CMPUT379_REPLAY_REPLAY_PAGE_H
#define FSLAB_CMPUT379_REPLAY_REPLAY_PAGE_H

extern const unsigned char replay_page_html[], replay_page_css[], replay_page_js[];

#endif

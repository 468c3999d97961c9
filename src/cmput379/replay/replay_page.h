/* The text of replay_page.html, .css and .js, which the Makefile turns into C. Each ends in NUL. */
#ifndef FSLAB_CMPUT379_REPLAY_REPLAY_PAGE_H
#define FSLAB_CMPUT379_REPLAY_REPLAY_PAGE_H

extern const unsigned char replay_page_html[], replay_page_css[], replay_page_js[];

#endif

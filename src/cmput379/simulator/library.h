/* The session of a C program that links libcmput379.a and calls the handout's functions itself. The
 * session starts at the first call and ends when the program exits. It prints through stdio, so
 * that its lines and the program's own lines appear in the right order. */
#ifndef FSLAB_CMPUT379_SIMULATOR_LIBRARY_H
#define FSLAB_CMPUT379_SIMULATOR_LIBRARY_H

struct session *library_session(void);

#endif

/* The session of a C program that calls the handout's functions itself. It starts at the first
 * call, prints through stdio so that its lines keep their place among the program's, and ends at
 * exit. */
#ifndef FSLAB_CMPUT379_SIMULATOR_LIBRARY_H
#define FSLAB_CMPUT379_SIMULATOR_LIBRARY_H

struct session *library_session(void);

#endif

#ifndef FSLAB_LIB_BASE_CLOCK_H
#define FSLAB_LIB_BASE_CLOCK_H

/* Seconds from some moment that stays fixed while the process runs. */
double clock_elapsed(void);

#endif

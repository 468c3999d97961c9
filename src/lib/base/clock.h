/* A clock for measuring how long something takes. */
#ifndef FSLAB_LIB_BASE_CLOCK_H
#define FSLAB_LIB_BASE_CLOCK_H

/* Returns the seconds since a fixed starting point. Only the difference of two calls is useful. */
double clock_elapsed(void);

#endif

/* The version that every program prints for --version. */
#ifndef FSLAB_LIB_BASE_VERSION_H
#define FSLAB_LIB_BASE_VERSION_H

#define FSLAB_VERSION "1.0.0"

#endif

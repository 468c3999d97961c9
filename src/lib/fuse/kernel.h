/* Includes the kernel's FUSE types. If the system does not have them, this folder still compiles,
 * but every mount fails with a message. */
#ifndef FSLAB_LIB_FUSE_KERNEL_H
#define FSLAB_LIB_FUSE_KERNEL_H

#if defined(__has_include)
#if __has_include(<linux/fuse.h>)
#include <linux/fuse.h>
#define HAVE_FUSE
#endif
#endif

#endif

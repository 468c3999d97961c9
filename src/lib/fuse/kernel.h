/* The kernel's FUSE types. Where they are missing, this folder builds to a refusal to mount. */
#ifndef FSLAB_LIB_FUSE_KERNEL_H
#define FSLAB_LIB_FUSE_KERNEL_H

#if defined(__has_include)
#if __has_include(<linux/fuse.h>)
#include <linux/fuse.h>
#define HAVE_FUSE
#endif
#endif

#endif

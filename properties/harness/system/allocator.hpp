#pragma once

#include <cstdlib>
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace fibsqrt::detail {

/// For a program to call at its start. A long root frees and allocates a few large integers at
/// every digit, and by default glibc hands those pages to the kernel and back each time.
inline void keep_freed_memory() {
#ifdef __GLIBC__
  ::mallopt(M_MMAP_THRESHOLD, 4 << 20);
  ::mallopt(M_TRIM_THRESHOLD, 16 << 20);
#endif
}

}  // namespace fibsqrt::detail

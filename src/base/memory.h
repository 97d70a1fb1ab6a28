// The allocator's free memory.
#pragma once

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace takin {

// Call between a stage that freed many small blocks and one that wants a few large ones. Those
// would not fit into the gaps, and the process would hold both.
inline void return_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace takin

// Independent tasks on all cores.
#pragma once

#include <cstddef>
#include <functional>

namespace takin {

// Calls `task` with each index below `count`. A task that writes only its own result makes the
// outcome independent of the number of threads. Rethrows the exception of the first that threw.
// `threads` of 0 means one for each core.
void parallel_for(std::size_t count, unsigned threads,
                  const std::function<void(std::size_t)>& task);

}  // namespace takin

// The values that an unrestricted rule hands on without an action's help.
#pragma once

#include <algorithm>
#include <vector>

namespace takin {

// For each symbol of the left side, its place on the right, counted from 1, or 0 if it has none.
// Equal symbols are paired from the end, so in `S a -> a a` the context keeps its own value.
template <class Id>
[[nodiscard]] std::vector<std::size_t> carried_positions(const std::vector<Id>& left,
                                                         const std::vector<Id>& right) {
  std::vector<std::size_t> positions(left.size(), 0);
  for (std::size_t i = left.size(); i-- > 0;) {
    for (std::size_t at = right.size(); at > 0 && positions[i] == 0; --at) {
      if (right[at - 1] == left[i] && std::ranges::count(positions, at) == 0) positions[i] = at;
    }
  }
  return positions;
}

}  // namespace takin

// The values that an unrestricted rule hands on without an action's help.
#pragma once

#include <algorithm>
#include <vector>

#include "grammar/specification.h"

namespace takin {

// The values that a rule's final action mentions.
struct MentionedValues {
  MentionedValues(std::size_t left_size, std::size_t right_size,
                  const std::optional<ActionCode>& action)
      : left(left_size), right(right_size) {
    if (!action) return;
    for (const auto& part : action->parts) {
      const auto* reference = std::get_if<Reference>(&part);
      if (reference == nullptr || reference->is_absent || reference->kind != Reference::Kind::value)
        continue;
      if (!reference->offset) {
        if (reference->left_index < left_size) left[reference->left_index] = true;
      } else if (const auto depth = static_cast<std::size_t>(-*reference->offset);
                 depth < right_size) {
        right[right_size - 1 - depth] = true;
      }
    }
  }

  std::vector<bool> left;
  std::vector<bool> right;
};

// For each symbol of the left side, its place on the right, counted from 1, or 0 if it has none.
//
// Context stays in place whatever the action does: first what both sides end in, as in
// `S a -> a a`, and then what they start with, as in `b B -> b b`. The rest are paired from the
// end. Where a symbol has places to spare, those that the action reads are left out first, since it
// may have given them away.
template <class Id>
[[nodiscard]] std::vector<std::size_t> carried_positions(
    const std::vector<Id>& left, const std::vector<Id>& right,
    const std::optional<ActionCode>& action = {}) {
  std::vector<std::size_t> positions(left.size(), 0);
  std::size_t left_end = left.size();
  std::size_t right_end = right.size();
  // The first symbol is no right context: in `E x -> E + E x` it belongs with $1.
  while (left_end > 1 && right_end > 0 && left[left_end - 1] == right[right_end - 1]) {
    positions[--left_end] = right_end--;
  }
  for (std::size_t i = 0; i < std::min(left_end, right_end) && left[i] == right[i]; ++i) {
    positions[i] = i + 1;
  }

  const MentionedValues mentioned(left.size(), right.size(), action);
  const auto pair_up = [&](Id symbol, bool is_set) {
    std::vector<std::size_t> takers;
    for (std::size_t i = left.size(); i-- > 0;) {
      if (left[i] == symbol && positions[i] == 0 && mentioned.left[i] == is_set)
        takers.push_back(i);
    }
    std::vector<std::size_t> places;
    for (const bool is_read : {false, true}) {
      for (std::size_t at = right.size(); at > 0 && places.size() < takers.size(); --at) {
        if (right[at - 1] == symbol && mentioned.right[at - 1] == is_read &&
            std::ranges::count(positions, at) == 0) {
          places.push_back(at);
        }
      }
    }
    std::ranges::sort(places, std::greater());
    for (std::size_t i = 0; i < places.size(); ++i) positions[takers[i]] = places[i];
  };
  // A symbol that the action sets needs only a location, so it takes what is left.
  for (const bool is_set : {false, true}) {
    for (const Id symbol : left) pair_up(symbol, is_set);
  }
  return positions;
}

}  // namespace takin

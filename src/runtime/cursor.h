// A place in a text, with all that the lexer knows there.
//
// It is a small value that only tokens change, so a repair can copy it and read on from any token.
#pragma once

#include "runtime/tokens.h"

namespace takin::runtime::detail {

struct Cursor {
  std::uint32_t offset = 0;
  std::uint32_t last_token = end_of_input;  // That, at the start.
  std::uint32_t last_end = 0;               // Of the last token that has text.
  // After the last line end since that token, or nothing.
  std::uint32_t line_start = nothing;
  std::uint32_t open_brackets = 0;
  // The tops of two SharedStacks.
  std::uint32_t mode = 0;
  std::uint32_t level = 0;
};

// Stacks that share their lower parts. Each goes by the index of its top.
template <class T>
class SharedStacks {
public:
  static constexpr std::uint32_t bottom = 0;

  explicit SharedStacks(T at_bottom) : nodes_{{at_bottom, bottom}} {}

  const T& operator[](std::uint32_t top) const { return nodes_[top].item; }
  [[nodiscard]] std::uint32_t below(std::uint32_t top) const { return nodes_[top].below; }

  std::uint32_t push(std::uint32_t top, T item) {
    nodes_.push_back({item, top});
    return narrow(nodes_.size() - 1);
  }

  // The bottom is never popped.
  std::uint32_t pop(std::uint32_t top) {
    const std::uint32_t rest = below(top);
    if (!keeps_all && top != bottom) nodes_.resize(top);
    return rest;
  }

  bool keeps_all = false;  // Otherwise there is only one stack, and what it pops is gone.

private:
  struct Node {
    T item;
    std::uint32_t below;
  };

  std::vector<Node> nodes_;
};

}  // namespace takin::runtime::detail

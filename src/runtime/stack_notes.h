// What forks need to know of the symbols that were on the stack before them.
//
// A message needs their spans. `parse.ambiguity first` compares a symbol with a longer one that
// begins with it, as in `a - b` against `(a - b) - c`. Those differ on the way down their first
// children, so the rules on that *spine* are all that has to be kept of a derivation.
#pragma once

#include "runtime/checkpoint.h"

namespace takin::runtime::detail {

class StackNotes {
public:
  explicit StackNotes(const Tables& tables) : checkpoint(tables.start_state), tables_(tables) {}

  void push(Span span) {
    entries_.push_back({span, narrow(spines_.size())});
    if (tables_.prefers_first) spines_.push_back(nothing);
  }

  void pop() {
    spines_.resize(entries_.back().spine);
    entries_.pop_back();
    checkpoint.note_height(entries_.size() + 1);
  }

  void reduce(std::uint32_t rule) {
    const std::size_t first = entries_.size() - tables_.rules[rule].length;
    checkpoint.note_height(first + 1);
    if (first == entries_.size()) push({nothing, nothing});
    for (; entries_.size() > first + 1; entries_.pop_back()) {
      Entry& below = entries_[entries_.size() - 2];
      below.span = joined(below.span, entries_.back().span);
      spines_.resize(entries_.back().spine);
    }
    if (tables_.prefers_first) spines_.push_back(rule);
  }

  // Symbols count from the bottom.
  [[nodiscard]] Span span(std::size_t symbol) const { return entries_[symbol].span; }
  // The place of its rule among the spines. That of its first child comes just before.
  [[nodiscard]] std::uint32_t spine(std::size_t symbol) const {
    return (symbol + 1 < entries_.size() ? entries_[symbol + 1].spine : narrow(spines_.size())) - 1;
  }
  // Nothing where the spine ends.
  [[nodiscard]] std::uint32_t rule_at(std::uint32_t place) const { return spines_[place]; }

  Checkpoint checkpoint;

private:
  struct Entry {
    Span span;
    std::uint32_t spine;  // Where it starts.
  };

  const Tables& tables_;
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> spines_;
};

}  // namespace takin::runtime::detail

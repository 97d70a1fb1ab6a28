// The classes of unread input that a partition gives. See analysis/lookahead/partition.h.
#pragma once

#include <map>

#include "base/regular/reverse.h"
#include "grammar/specification.h"

namespace takin::lookahead {

using ClassId = regular::StateId;
using ClassSet = IdSet<ClassId>;

// Reads from left to right, with the block for its output. Throws LimitExceeded.
[[nodiscard]] regular::Dfa partition_machine(const Specification& specification);

class SuffixClasses {
public:
  // A class tells what `forward` outputs from each of `starts`, and also whether the next token is
  // one of `seen`, and which. Throws LimitExceeded.
  SuffixClasses(const Grammar& grammar, regular::Dfa forward, std::vector<regular::StateId> starts,
                const TokenSet& seen);

  static constexpr ClassId of_end = regular::start_state;

  // Reads from right to left. Its states are the classes.
  [[nodiscard]] const regular::Dfa& machine() const { return labeller_.dfa; }
  [[nodiscard]] std::size_t size() const { return machine().size(); }
  // The output from the first start.
  [[nodiscard]] std::size_t block(ClassId id) const { return labeller_.answers[id].front(); }
  // The undefined token stands for all that are not seen.
  [[nodiscard]] SymbolId next_token(ClassId id) const {
    return SymbolId{labeller_.answers[id].back()};
  }

  // The classes of a yield of `symbols` followed by a string of `after`.
  [[nodiscard]] ClassSet across(std::span<const SymbolId> symbols, ClassSet after) const;

  // The same with a short example for each class.
  using Examples = std::map<ClassId, Sentence>;
  [[nodiscard]] Examples examples_across(std::span<const SymbolId> symbols, Examples after) const;

private:
  regular::Labeller labeller_;
  // For each symbol and class after it, a yield that leads to each class before it.
  IdVector<SymbolId, IdVector<ClassId, Examples>> yields_;
};

}  // namespace takin::lookahead

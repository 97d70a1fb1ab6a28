// An LR table in which some conflicts have deciders.
#pragma once

#include <map>
#include <memory>

#include "analysis/lookahead/brackets.h"
#include "analysis/lookahead/decider.h"
#include "analysis/lr/conflicts.h"
#include "analysis/lr/split.h"

namespace takin::lookahead {

struct Mirror;

struct DecidedTable {
  using Key = std::pair<lr::StateId, SymbolId>;

  lr::Automaton automaton;  // After precedence.
  std::map<Key, std::shared_ptr<const Decider>> deciders = {};
  std::vector<BracketPair> brackets = {};     // All that any decider may skip.
  std::shared_ptr<const Mirror> mirror = {};  // If its pre-scan decides all conflicts.

  // The conflicts without a decider. Yacc's defaults apply to them.
  [[nodiscard]] std::vector<lr::Cell> open_conflicts() const;

  // `split` is made from `automaton`. A copy inherits its original's deciders, which hold for it
  // too, since fewer stacks lead to it.
  void adopt(lr::SplitAutomaton split);
};

// The same automaton with as few copies as keep states of different `labels` apart.
[[nodiscard]] lr::SplitAutomaton merge_copies(const lr::Automaton& original,
                                              const lr::SplitAutomaton& split,
                                              const IdVector<lr::StateId, std::uint32_t>& labels,
                                              IdVector<lr::StateId, std::uint32_t>& merged_labels);

}  // namespace takin::lookahead

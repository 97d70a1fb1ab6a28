// Canonical LR(1) as textbooks define it: slow, and sharing nothing with src/lr.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "grammar/grammar.h"

namespace takin::reference {

struct KnuthState {
  std::set<std::pair<ItemId, SymbolId>> items;  // Closed. Each has one token of lookahead.
  std::map<SymbolId, std::size_t> targets = {};
};

[[nodiscard]] std::vector<KnuthState> knuth_automaton(const Grammar& grammar);

}  // namespace takin::reference

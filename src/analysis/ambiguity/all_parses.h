// Every parse of an input that precedence allows, for any context-free grammar.
//
// A generalised LR parse in the tabular form of Lang, "Deterministic Techniques for Efficient
// Non-Deterministic Parsers": stacks share a graph, and a reduction walks back over it one symbol
// at a time, so the work is at most cubic, and empty rules and cycles need no special case.
#pragma once

#include "analysis/ambiguity/steps.h"

namespace takin::ambiguity {

struct AllParses {
  std::vector<Steps> parses;
  bool has_more = false;
  std::size_t position = 0;  // If there is no parse: the first token that none can take.
};

// At most `most` of them. Throws LimitExceeded if the graph grows too large.
[[nodiscard]] AllParses all_parses(const Grammar& grammar, const lr::Automaton& automaton,
                                   std::span<const SymbolId> input, std::size_t most);

}  // namespace takin::ambiguity

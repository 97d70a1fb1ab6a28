// Grammars whose mirror image is LR(k).
//
// Read from its end, the input of such a grammar has a deterministic parser. So a pre-scan can
// parse it whole, and tell the parser proper what to do at each conflict. That one still makes all
// the moves, from left to right, and runs the actions.
//
// After Čulik and Cohen, "LR-Regular Grammars", section 7: "all RL(k) grammars can be parsed by
// using a two-scan process with a push-down machine pre-scanner".
#pragma once

#include "analysis/lookahead/decided_table.h"

namespace takin::lookahead {

struct Mirror {
  Grammar grammar;     // Each right side is reversed. Symbols and rules keep their numbers.
  DecidedTable table;  // It has no open conflict, and only deciders of bounded lookahead.
  std::size_t k;
};

// Null if none is found. Precedence plays no part, so success proves the rules unambiguous.
[[nodiscard]] std::shared_ptr<const Mirror> find_mirror(const Grammar& grammar,
                                                        const Effort& effort);

// Has the pre-scan decide all conflicts, in place of any other deciders.
void decide_by_mirror(const Grammar& grammar, std::shared_ptr<const Mirror> mirror,
                      DecidedTable& table);

}  // namespace takin::lookahead

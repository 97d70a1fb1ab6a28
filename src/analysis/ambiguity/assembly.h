// From the moves that a search found to a checked witness.
#pragma once

#include "analysis/ambiguity/witness.h"

namespace takin::ambiguity {

// Two runs of the parser from one stack to one nonterminal.
struct Meeting {
  struct Move {
    Step step;
    std::size_t side;  // Of a reduction.
    TokenSet first;    // Of a shift: the tokens that its symbol may begin with.
  };

  std::vector<lr::StateId> bottoms;  // Any of these will do.
  std::vector<SymbolId> stack;       // From above the bottom up to the cell's state.
  std::vector<Move> moves;
  SymbolId nonterminal;
  TokenSet next;
};

// Nothing if precedence spoils the sentence, or if its parses do not part at `cell`.
[[nodiscard]] std::optional<Witness> assemble(const Contexts& contexts, const lr::Cell& cell,
                                              const Meeting& meeting, Budget& budget);

}  // namespace takin::ambiguity

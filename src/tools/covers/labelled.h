// The LR(0) grammar over labelled tokens of an LR-regular grammar.
//
// A machine reads the input from its end, and labels each token with its state there, which is all
// that a parser needs to know of the input after the token. A begin marker carries the label of the
// whole. Nonterminal A becomes A_p_q: an A with label q after it and label p from its start.
//
// After Čulik and Cohen, "LR-Regular Grammars", Definition 2.1. The machine's states serve as its
// outputs, so the paper's nonterminals for single tokens are not needed, and are left out.
#pragma once

#include "tables/plan.h"
#include "tools/covers/cover.h"

namespace takin::covers {

struct LabelledGrammar {
  struct Token {
    SymbolId original;  // None for the begin marker.
    regular::StateId label;
  };

  Cover cover;
  regular::Dfa prescan;  // Over the original's tokens, from state 0 at the end of input.
  IdVector<SymbolId, Token> tokens;
};

// `deciders` must decide every conflict. Throws Impossible or LimitExceeded.
[[nodiscard]] LabelledGrammar to_labelled_lr0(const Grammar& grammar,
                                              const tables::Deciders& deciders);

}  // namespace takin::covers

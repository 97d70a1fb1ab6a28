// The LR(0) grammar over labelled tokens of an LR-regular grammar.
//
// A machine reads the input from its end, and its state at each token is all that a parser needs to
// know of the input after that token. A begin marker carries the label of the whole.
//
// The paper copies each symbol for every pair of labels, before it and after it. Here a symbol has
// a copy only for each *block* of labels that some state must tell from the others, so most tokens
// carry no label. And only a nonterminal that can begin with an empty phrase has copies for the
// label before it. Where precedence allows a nonterminal other phrases in other places, it has a
// copy for each such context, so the result needs no declarations.
//
// After Čulik and Cohen, "LR-Regular Grammars", Definition 2.1 and section 6.
#pragma once

#include "tables/plan.h"
#include "tools/covers/cover.h"

namespace takin::covers {

struct LabelledGrammar {
  struct Token {
    SymbolId original;  // None for the begin marker.
    std::vector<regular::StateId> labels;
  };

  Cover cover;
  // Over the original's tokens, from state 0 at the end of input. It has only the edges that
  // sentences take.
  regular::Dfa prescan;
  IdVector<SymbolId, Token> tokens;
};

// `plan` is of `automaton`, and has finite deciders for all its conflicts. Rules with `error` are
// left out. Throws Impossible or LimitExceeded.
[[nodiscard]] LabelledGrammar to_labelled_lr0(const Grammar& grammar,
                                              const lr::Automaton& automaton,
                                              const tables::ParserPlan& plan, const Effort& effort);

}  // namespace takin::covers

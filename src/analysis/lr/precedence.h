// Yacc's precedence rules, which settle a shift against a reduction.
#pragma once

#include "analysis/lr/conflicts.h"
#include "base/diagnostic.h"

namespace takin::lr {

// Which declarations have settled a conflict.
struct PrecedenceUse {
  explicit PrecedenceUse(const Grammar& grammar)
      : level(grammar.no_tokens()), associativity(grammar.no_tokens()) {}

  [[nodiscard]] bool empty() const { return level.empty() && associativity.empty(); }

  TokenSet level;
  TokenSet associativity;
};

// Removes the actions that lose. Rules meet the shift in order, so once one has removed it, the
// later ones stay. Returns whether %nonassoc makes the token an error.
bool apply_precedence(const Grammar& grammar, Cell& cell, PrecedenceUse* use = nullptr);

// The same for every cell. States can become unreachable.
PrecedenceUse apply_precedence(const Grammar& grammar, Automaton& automaton);

void warn_of_useless_precedence(const Grammar& grammar, const PrecedenceUse& use,
                                Diagnostics& diagnostics);

}  // namespace takin::lr

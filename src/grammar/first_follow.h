// FIRST and FOLLOW sets for one token of lookahead.
#pragma once

#include "grammar/grammar.h"

namespace takin {

class FirstSets {
public:
  explicit FirstSets(const Grammar& grammar);

  const TokenSet& operator[](SymbolId symbol) const { return sets_[symbol]; }

  // Adds the tokens that can begin `symbols`. Returns whether they can derive the empty string.
  bool add_to(TokenSet& tokens, std::span<const SymbolId> symbols) const;

private:
  const Grammar* grammar_;
  IdVector<SymbolId, TokenSet> sets_;
};

// The tokens that can follow each nonterminal.
[[nodiscard]] IdVector<SymbolId, TokenSet> follow_sets(const Grammar& grammar);

}  // namespace takin

// Pairs of tokens that every sentence keeps well nested, so that a decider can skip what is
// between them by counting alone.
//
// A bracket may hide in a wrapper such as `rparen: ')' | rparen NEWLINE`, all of whose sentences
// hold one unmatched bracket. The wrapper then counts as that bracket. Several pairs may share a
// closer, as `(` and `$(` do in a shell.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "grammar/grammar.h"

namespace takin::lookahead {

struct BracketPair {
  SymbolId opener;
  SymbolId closer;
};

// What a symbol leaves unmatched: 0 for nothing, else the id of the closer's first opener, negated
// for the closer.
using Effect = std::int32_t;

struct Brackets {
  std::vector<BracketPair> pairs;
  IdVector<SymbolId, Effect> effects;

  [[nodiscard]] bool opens(SymbolId symbol) const { return effects[symbol] > 0; }
  [[nodiscard]] bool closes(SymbolId symbol) const { return effects[symbol] < 0; }
};

// Nothing unless the grammar keeps all these pairs jointly well nested.
[[nodiscard]] std::optional<Brackets> as_brackets(const Grammar& grammar,
                                                  std::vector<BracketPair> pairs);

// Picks greedily among the pairs that can nest in themselves, with (), [] and {} first.
[[nodiscard]] std::vector<BracketPair> find_bracket_pairs(const Grammar& grammar);

// `pairs`, and those that can be added if a closer may have several openers.
[[nodiscard]] std::vector<BracketPair> with_shared_closers(const Grammar& grammar,
                                                           std::vector<BracketPair> pairs);

// For each symbol whose yields are all single tokens, those tokens, sorted. Empty for the others.
[[nodiscard]] IdVector<SymbolId, std::vector<SymbolId>> token_classes(const Grammar& grammar);

// The symbols that can stand inside the pairs, at any depth.
[[nodiscard]] IdSet<SymbolId> symbols_inside(const Grammar& grammar, const Brackets& brackets);

}  // namespace takin::lookahead

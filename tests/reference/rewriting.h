// Unrestricted grammars by brute force: every rule, at every place.
#pragma once

#include <set>
#include <tuple>

#include "grammar/grammar.h"

namespace takin::reference {

// Those whose derivations need no sentential form longer than `room`.
[[nodiscard]] std::set<Sentence> sentences_within(const Grammar& grammar, std::size_t room);

// All that `form` derives within that room, itself included.
[[nodiscard]] std::set<Sentence> forms_within(const Grammar& grammar, const Sentence& form,
                                              std::size_t room);

// A step of a canonical derivation, with what stands on either side of its right side.
struct CanonicalStep {
  Sentence stack;  // Through the right side.
  RuleId rule;
  SymbolId next;
  Sentence rest;  // From `next`, without the end of input.

  bool operator<(const CanonicalStep& other) const {
    return std::tie(stack, rule, rest) < std::tie(other.stack, other.rule, other.rest);
  }
};
[[nodiscard]] std::set<CanonicalStep> canonical_steps_within(const Grammar& grammar,
                                                             std::size_t room);

// Whether the steps, each a position and a rule, reduce `sentence` to the start symbol and are,
// read backwards, a canonical derivation.
[[nodiscard]] bool reduces_canonically(const Grammar& grammar, Sentence sentence,
                                       const std::vector<std::pair<std::size_t, RuleId>>& steps);

}  // namespace takin::reference

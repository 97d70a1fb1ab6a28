// How a conflict is decided, in the grammar's own terms.
#pragma once

#include <string>
#include <vector>

#include "analysis/findings.h"

namespace takin::render {

// "id", "'('…')'" for a group, "⟨unclosed '<'⟩", or "⟨opened in state 3⟩".
[[nodiscard]] std::string describe_letter(const Grammar& grammar, regular::Letter letter,
                                          const lookahead::Decider& decider,
                                          std::span<const lookahead::BracketPair> brackets);

// What a counter pairs, and where it stops.
[[nodiscard]] std::string describe_counter(const Grammar& grammar,
                                           const lookahead::Counter& counter);

// "a, b and c", or the first few "and 9 more".
[[nodiscard]] std::string abridged(std::vector<std::string> items);

// "shift", or "reduce to expr".
[[nodiscard]] std::string describe_action(const Grammar& grammar, const lr::Cell& cell,
                                          std::size_t action);

// "after '(' id, on ')'".
[[nodiscard]] std::string describe_place(const Grammar& grammar, std::span<const SymbolId> stack,
                                         SymbolId token);

// "after '(' id, on ')': reduce to Parameter if the input goes on ')' '=>'; otherwise reduce to
// Operand".
[[nodiscard]] std::string describe_resolution(const Grammar& grammar,
                                              const analysis::Resolution& resolution,
                                              std::span<const lookahead::BracketPair> brackets);

}  // namespace takin::render

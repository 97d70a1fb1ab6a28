// A parse as the shifts and reductions that make it.
#pragma once

#include <optional>
#include <vector>

#include "analysis/lr/conflicts.h"

namespace takin::ambiguity {

// Shifts `symbol`, or else reduces by `rule`. Shifting a nonterminal leaves it unexpanded.
struct Step {
  SymbolId symbol = none<SymbolId>;
  RuleId rule = none<RuleId>;

  static Step shift(SymbolId symbol) { return {symbol, none<RuleId>}; }
  static Step reduce(RuleId rule) { return {none<SymbolId>, rule}; }
  [[nodiscard]] bool is_shift() const { return rule == none<RuleId>; }
  bool operator==(const Step&) const = default;
};

using Steps = std::vector<Step>;

[[nodiscard]] Sentence shifted_symbols(std::span<const Step> steps);
[[nodiscard]] std::vector<RuleId> reduced_rules(std::span<const Step> steps);

// The state on top before each step, and after the last. Nothing unless the automaton, with
// precedence applied, allows every step and then accepts.
[[nodiscard]] std::optional<std::vector<lr::StateId>> replay(const Grammar& grammar,
                                                             const lr::Automaton& automaton,
                                                             std::span<const Step> steps);

// The cells in which a parse does not take yacc's default.
[[nodiscard]] std::vector<lr::Cell> defaults_left(const Grammar& grammar,
                                                  const lr::Automaton& automaton,
                                                  std::span<const Step> parse);

}  // namespace takin::ambiguity

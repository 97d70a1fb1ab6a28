// The smallest pre-scan that can be found for a parser: its labels tell only what some state needs.
//
// The exact label of an input is its first token and the answer of every decider. But two labels
// need to differ only if a state acts differently on them, and both can occur there; and a move
// that no sentence makes can go anywhere. That is an incompletely specified machine. Minimising one
// is NP-hard, so labels are merged greedily.
//
// After Čulik and Cohen, "LR-Regular Grammars", section 6.
#pragma once

#include <map>

#include "tables/plan.h"
#include "tools/covers/labelled_rules.h"

namespace takin::covers {

struct LabelMachine {
  // A state's action on a label is a rule to reduce by, or one of these.
  static constexpr RuleId shift = none<RuleId>;
  static constexpr RuleId refuse = previous(shift);
  static constexpr Label of_end = regular::start_state;

  regular::Dfa dfa;  // It has only the edges that sentences take.
  // Where a label cannot occur, it has the state's commonest action.
  IdVector<lr::StateId, IdVector<Label, RuleId>> actions;
  IdVector<SymbolId, LabelSet> after;  // The labels that can follow each symbol.
  // For a state and a rule, the labels before which precedence forbids the reduction.
  std::map<std::pair<lr::StateId, RuleId>, LabelSet> overruled;
};

// `plan` is of `automaton`, and has finite deciders for all its conflicts. Throws LimitExceeded.
[[nodiscard]] LabelMachine find_label_machine(const Grammar& grammar,
                                              const lr::Automaton& automaton,
                                              const tables::ParserPlan& plan, const Walks& walks,
                                              Meter& meter);

}  // namespace takin::covers

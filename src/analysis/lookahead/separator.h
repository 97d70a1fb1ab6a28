// The search for a DFA that tells the envelopes of a cell's actions apart.
//
// This is the subset construction on all the envelopes at once. A letter that leaves one action
// alive is a decision, so the decider stops as early as the envelopes allow. Two actions that reach
// the same stack can never part again, and the search fails there.
//
// What a subset leads to does not depend on the cell from which it was reached, and cells of one
// cause differ in little but their first letters. So one machine grows for all of them, and each
// cell's decider is the part that its own start state reaches.
#pragma once

#include "analysis/lookahead/decider.h"
#include "analysis/lookahead/envelope.h"
#include "analysis/lr/conflicts.h"
#include "base/interner.h"

namespace takin::lookahead {

struct Strategy {
  Precision precision;
  std::size_t most_tokens = SIZE_MAX;  // Exact stacks are finite only with a bound here.
  bool asks_context = false;           // After each unmatched closer.

  bool operator==(const Strategy&) const = default;
};

struct Separation {
  std::optional<Decider> decider;
  bool is_out_of_budget = false;
};

class Separator {
public:
  Separator(const StackGraph& graph, const Strategy& strategy);

  // One decider for `cell` as it stands in all of `states`, which have the same actions.
  [[nodiscard]] Separation run(const lr::Cell& cell, std::span<const lr::StateId> states,
                               Budget& budget);
  [[nodiscard]] std::size_t bytes() const;
  // Whether it has read past an unmatched closer. If not, asking for the context changes nothing.
  [[nodiscard]] bool has_met_closer() const { return has_met_closer_; }

private:
  enum class SubsetId : std::uint32_t {};

  // Each of these has an element for each action.
  using Closures = std::vector<Envelope::Closure>;
  using Subset = std::vector<Stacks>;

  enum class Status : std::uint8_t {
    unexpanded,
    expanded,
    decision,
    doomed,  // It leads to a stack that two actions reach.
  };
  struct Facts {
    Status status;
    SubsetId subset = none<SubsetId>;
  };

  regular::StateId add_state(regular::State state, Facts facts);
  regular::StateId decision(std::size_t action);
  [[nodiscard]] bool has_shared_stack(const Subset& subset) const;
  regular::StateId state_for(Subset& subset);
  Closures first_moves(const lr::Cell& cell, std::span<const lr::StateId> states);
  Closures closures_of(regular::StateId id);
  regular::StateId after_closer(const Closures& closures, SymbolId closer);
  std::vector<regular::Edge> contested_edges(const Closures& closures, const TokenSet& contested);
  void expand(regular::StateId id, const Closures& closures);
  bool explore(regular::StateId start);

  const StackGraph* graph_;
  const Grammar* grammar_;
  Strategy strategy_;
  Budget* budget_ = nullptr;
  Letters letters_;
  Envelope envelope_;
  TokenSet any_token_;
  bool has_met_closer_ = false;

  regular::Dfa dfa_;
  std::size_t edge_count_ = 0;
  IdVector<regular::StateId, Facts> facts_;
  std::vector<regular::StateId> decisions_;
  Interner<SubsetId, StackId> subsets_;  // Each action's stacks, and a none after each.
  IdVector<SubsetId, regular::StateId> subset_states_;
};

}  // namespace takin::lookahead

// The shortest sentences around a nonterminal that starts in a given state.
#pragma once

#include "analysis/ambiguity/expansion.h"
#include "analysis/lr/conflicts.h"
#include "analysis/lr/paths.h"
#include "base/budget.h"
#include "grammar/first_follow.h"

namespace takin::ambiguity {

// What the searches of one automaton share. Threads may share it too.
class Contexts {
public:
  // Precedence must have been applied.
  Contexts(const Grammar& grammar, const lr::Automaton& automaton);

  struct Surroundings {
    Steps before;
    Steps after;
    std::vector<SymbolId> stack;  // What `before` leaves.
  };

  // The nonterminal starts in one of `states`. With `next`, the first token after it is one of
  // those. Precedence is heeded only in part, so replay the result.
  [[nodiscard]] std::optional<Surroundings> surround(std::span<const lr::StateId> states,
                                                     SymbolId nonterminal, const TokenSet* next,
                                                     Budget& budget) const;
  // The fewest tokens that such surroundings can have.
  [[nodiscard]] Cost least_around(std::span<const lr::StateId> states, SymbolId nonterminal) const {
    return outsides_[cheapest_goto(states, nonterminal)].cost;
  }

  // A sentence in which the cell's action at this index is right, split where the cell is met.
  struct Example {
    Sentence before;
    Sentence after;
    std::vector<SymbolId> stack;  // What the parser has made of `before`.

    [[nodiscard]] Sentence sentence() const {
      Sentence whole = before;
      whole.insert(whole.end(), after.begin(), after.end());
      return whole;
    }
  };
  [[nodiscard]] std::optional<Example> example(const lr::Cell& cell, std::size_t action) const;

  const Grammar& grammar;
  const lr::Automaton& automaton;
  const ShortestYields yields;
  const lr::ShortestPaths paths;
  const Rows<lr::StateId, lr::StateId> predecessors;
  const FirstSets first;
  const TokenSet all_tokens;
  const IdVector<lr::StateId, TokenSet> takes;  // The tokens on which each state has an action.

private:
  // A goto of the automaton. The first stands for the whole input.
  enum class GotoId : std::uint32_t {};

  // The goto's nonterminal is the next symbol of `item`, whose rule `parent` began.
  struct Use {
    GotoId parent;
    ItemId item;
    lr::StateId rule_end;
  };
  struct Outside {
    Cost cost = impossible;
    Use use = {};
  };

  [[nodiscard]] GotoId goto_id(lr::StateId state, SymbolId nonterminal) const;
  void find_uses();
  [[nodiscard]] GotoId cheapest_goto(std::span<const lr::StateId> states,
                                     SymbolId nonterminal) const;
  [[nodiscard]] std::vector<Use> climb_to_token(std::span<const GotoId> starts, SymbolId token,
                                                const Starters& starters, Budget& budget) const;
  [[nodiscard]] Cost cost_around(const Use& use) const;
  [[nodiscard]] std::vector<lr::StateId> origins(lr::StateId state, ItemId item) const;

  IdVector<lr::StateId, GotoId> first_gotos_;
  Rows<GotoId, Use> uses_;
  IdVector<GotoId, Outside> outsides_;
};

}  // namespace takin::ambiguity

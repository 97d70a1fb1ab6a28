// How LR(1) lookaheads pass through a state of the LR(0) automaton.
//
// An item's lookahead is a fixed set, which the state's own rules give, joined with the lookaheads
// of some kernel items. Knowing this once for each LR(0) state spares the LR(1) constructions from
// ever closing a set of LR(1) items.
#pragma once

#include <vector>

#include "analysis/lr/automaton.h"
#include "grammar/first_follow.h"

namespace takin::lr {

// A position in a state's kernel.
enum class KernelIndex : std::uint32_t {};

// One set for each kernel item.
using KernelLookaheads = IdVector<KernelIndex, TokenSet>;

struct LookaheadSources {
  TokenSet spontaneous;
  IdSet<KernelIndex> inherited;

  void insert(const LookaheadSources& other) {
    spontaneous.insert(other.spontaneous);
    inherited.insert(other.inherited);
  }
};

class LookaheadFlow {
public:
  // Precedence must not have been applied to `lr0`.
  LookaheadFlow(const Grammar& grammar, const Automaton& lr0);

  // `item` is in the closure of `state`. The result stays valid.
  const LookaheadSources& sources(StateId state, ItemId item);

  // The lookaheads that `target` gets from its predecessor `state`.
  KernelLookaheads pass_on(StateId state, const KernelLookaheads& lookaheads, StateId target);

private:
  // A state's kernel items, then its gotos, each of which stands for all rules of its symbol.
  enum class Slot : std::uint32_t {};

  [[nodiscard]] static Slot slot_of(const State& state, SymbolId nonterminal);
  [[nodiscard]] IdVector<Slot, LookaheadSources> solve(const State& state) const;

  const Grammar* grammar_;
  const Automaton* lr0_;
  FirstSets first_;
  // For each nonterminal, its rules that start with a nonterminal.
  Rows<SymbolId, ItemId> nested_starts_;
  IdVector<StateId, IdVector<Slot, LookaheadSources>> solved_;
};

}  // namespace takin::lr

// The canonical LR(k) automaton, or as much of it as some lookaheads need.
//
// Its states are copies of the LR(0) states whose items carry sets of strings. If they carry all
// their lookaheads, it is Knuth's automaton. If they carry only the strings that bear on some
// conflicts, it splits only the states that pass those down, and settles the conflicts as exactly.
#pragma once

#include <functional>

#include "analysis/classes/item_conflicts.h"
#include "analysis/lr/split.h"
#include "grammar/first_k.h"

namespace takin::classes {

using lr::CopyId;

// For each nonterminal, strings that may or may not begin what follows it.
using Asked = IdVector<SymbolId, StringSet>;

// Those on which the items of the conflicts depend directly.
[[nodiscard]] Asked asked_by(const Grammar& grammar, std::span<const ItemConflict> conflicts,
                             Matcher& matcher);

class CarryingAutomaton {
public:
  // What an item gives to the nonterminal after its dot, given what it carries itself.
  using Pass = std::function<StringSet(ItemId, const StringSet&)>;

  [[nodiscard]] static Pass pass_all(FirstK& first);
  [[nodiscard]] static Pass pass_only(const Grammar& grammar, Asked asked, Matcher& matcher);

  // Only the start state exists at first, and it is not expanded.
  CarryingAutomaton(const Grammar& grammar, const lr::Automaton& lr0, std::size_t k, Pass pass,
                    Strings& strings, Meter& meter);

  // Expands one more state, breadth first. None if all are. `forbids` can leave shifts out, and may
  // ask what the state's items carry.
  CopyId expand_next(const std::function<bool(CopyId, SymbolId)>& forbids = {});

  // These are for expanded states.
  [[nodiscard]] IdRange<CopyId> copies() const { return {0, expanded_}; }
  [[nodiscard]] const lr::State& core(CopyId copy) const { return (*lr0_)[copies_[copy].core]; }
  [[nodiscard]] CopyId target(CopyId copy, SymbolId symbol) const;
  [[nodiscard]] const StringSet& after(CopyId copy, SymbolId nonterminal) const;
  [[nodiscard]] const StringSet& carried(CopyId copy, ItemId item) const;
  [[nodiscard]] std::vector<SymbolId> shortest_stack(CopyId copy) const;

private:
  enum class SetId : std::uint32_t {};

  struct Copy {
    lr::StateId core;
    CopyId parent;
    std::vector<SetId> kernel;
    std::vector<SetId> gotos = {};
    std::vector<CopyId> targets = {};  // For each shift, then each goto.
  };

  SetId intern(StringSet set);
  SetId pass(ItemId item, SetId carried);
  SetId unite(SetId one, SetId other);
  CopyId copy_for(lr::StateId core, std::vector<SetId> kernel, CopyId parent);
  void close(Copy& copy);
  [[nodiscard]] SetId set_of(const Copy& copy, ItemId item) const;
  [[nodiscard]] std::size_t goto_index(const Copy& copy, SymbolId nonterminal) const;

  const Grammar* grammar_;
  const lr::Automaton* lr0_;
  Pass pass_;
  Meter* meter_;
  Interner<SetId, StringId> set_keys_;
  IdVector<SetId, StringSet> sets_;
  PairMap<SetId> passed_;
  PairMap<SetId> united_;
  Interner<CopyId, std::uint32_t> copy_keys_;
  IdVector<CopyId, Copy> copies_;
  std::size_t expanded_ = 0;
};

}  // namespace takin::classes

#include "analysis/lr/lookahead_flow.h"

#include "base/digraph.h"

namespace takin::lr {

LookaheadFlow::LookaheadFlow(const Grammar& grammar, const Automaton& lr0)
    : grammar_(&grammar), lr0_(&lr0), first_(grammar), solved_(lr0.size()) {
  std::vector<std::pair<SymbolId, ItemId>> starts;
  for (const RuleId rule : grammar.rules()) {
    const ItemId item = grammar.first_item(rule);
    if (grammar.is_nonterminal(grammar.after_dot(item))) {
      starts.emplace_back(grammar[rule].lhs, item);
    }
  }
  nested_starts_ = Rows<SymbolId, ItemId>::grouped(grammar.symbols().size(), starts);
}

LookaheadFlow::Slot LookaheadFlow::slot_of(const State& state, SymbolId nonterminal) {
  const auto index = static_cast<std::size_t>(state.transition(nonterminal) - state.gotos.data());
  return id_at<Slot>(state.kernel.size() + index);
}

IdVector<LookaheadFlow::Slot, LookaheadSources> LookaheadFlow::solve(const State& state) const {
  IdVector<Slot, LookaheadSources> slots(
      state.kernel.size() + state.gotos.size(),
      {grammar_->no_tokens(), IdSet<KernelIndex>(state.kernel.size())});
  std::vector<std::pair<Slot, Slot>> inherits;
  const auto pass_down = [&](ItemId item, Slot parent) {
    if (!grammar_->is_nonterminal(grammar_->after_dot(item))) return;
    const Slot child = slot_of(state, grammar_->after_dot(item));
    if (first_.add_to(slots[child].spontaneous, grammar_->rest_of(next(item)))) {
      inherits.emplace_back(child, parent);
    }
  };
  for (std::size_t i = 0; i < state.kernel.size(); ++i) {
    slots[id_at<Slot>(i)].inherited.insert(id_at<KernelIndex>(i));
    pass_down(state.kernel[i], id_at<Slot>(i));
  }
  for (const Transition& go : state.gotos) {
    for (const ItemId item : nested_starts_[go.symbol]) pass_down(item, slot_of(state, go.symbol));
  }
  close_over(Rows<Slot, Slot>::grouped(slots.size(), inherits), slots);
  return slots;
}

const LookaheadSources& LookaheadFlow::sources(StateId state, ItemId item) {
  const State& core = (*lr0_)[state];
  if (solved_[state].empty()) solved_[state] = solve(core);
  const auto found = std::ranges::lower_bound(core.kernel, item);
  if (found == core.kernel.end() || *found != item) {
    return solved_[state][slot_of(core, grammar_->lhs_of(item))];
  }
  return solved_[state][id_at<Slot>(static_cast<std::size_t>(found - core.kernel.begin()))];
}

KernelLookaheads LookaheadFlow::pass_on(StateId state, const KernelLookaheads& lookaheads,
                                        StateId target) {
  KernelLookaheads passed;
  for (const ItemId item : (*lr0_)[target].kernel) {
    const LookaheadSources& from = sources(state, previous(item));
    TokenSet tokens = from.spontaneous;
    for (const KernelIndex index : from.inherited) tokens.insert(lookaheads[index]);
    passed.add(std::move(tokens));
  }
  return passed;
}

}  // namespace takin::lr

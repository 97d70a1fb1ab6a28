#include "analysis/lr/canonical.h"

#include "analysis/lr/lookahead_flow.h"
#include "analysis/lr/lookaheads.h"
#include "analysis/lr/split.h"
#include "base/interner.h"

namespace takin::lr {

Automaton build_canonical_lr1(const Grammar& grammar, const Automaton& lr0) {
  enum class SetId : std::uint32_t {};
  Interner<SetId, TokenSet::Word> sets;
  Interner<CopyId, std::uint32_t> keys;  // The LR(0) state, then a SetId for each kernel item.
  IdVector<CopyId, StateCopy> copies;
  std::vector<std::uint32_t> key;
  std::size_t entries = 0;
  std::size_t reductions = 0;
  const auto copy_for = [&](StateId core, const KernelLookaheads& lookaheads) {
    key.assign(1, raw(core));
    for (const TokenSet& tokens : lookaheads) key.push_back(raw(sets.intern(tokens.words()).id));
    const auto [id, is_new] = keys.intern(key);
    if (is_new) {
      copies.add({core});
      entries += lr0[core].kernel.size() + lr0[core].shifts.size() + lr0[core].gotos.size();
      check_size(copies.size(), entries, "canonical LR(1)");
      reductions += lr0[core].reductions.size();
      check_set_count(grammar, sets.size() + reductions);
    }
    return id;
  };

  LookaheadFlow flow(grammar, lr0);
  for (CopyId id = copy_for(start_state, KernelLookaheads(1, grammar.no_tokens()));
       raw(id) < copies.size(); id = next(id)) {
    const StateId core = copies[id].original;
    KernelLookaheads lookaheads;
    for (const std::uint32_t set : keys[id].subspan(1)) lookaheads.add(TokenSet(sets[SetId{set}]));
    std::vector<CopyId> targets;
    lr0[core].for_each_transition([&](const Transition& transition) {
      targets.push_back(
          copy_for(transition.target, flow.pass_on(core, lookaheads, transition.target)));
    });
    copies[id].targets = std::move(targets);
  }
  Automaton automaton = assemble_copies(lr0, std::move(copies)).automaton;
  set_lalr_lookaheads(grammar, automaton);
  return automaton;
}

}  // namespace takin::lr

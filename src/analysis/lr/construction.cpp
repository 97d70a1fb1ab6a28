#include "analysis/lr/construction.h"

#include "analysis/lr/canonical.h"
#include "analysis/lr/lookaheads.h"
#include "analysis/lr/lr0.h"
#include "analysis/lr/minimal.h"

namespace takin::lr {
namespace {

bool takes_every_action(const State& weak, const State& lalr) {
  const bool same_shifts =
      std::ranges::equal(weak.shifts, lalr.shifts, {}, &Transition::symbol, &Transition::symbol);
  return same_shifts && weak.errors == lalr.errors &&
         std::ranges::all_of(lalr.reductions, [&](const Reduction& reduction) {
           TokenSet missing = reduction.lookahead;
           missing.subtract(weak.reduction(reduction.rule).lookahead);
           return missing.empty();
         });
}

}  // namespace

std::string_view name_of(Construction construction) {
  switch (construction) {
    case Construction::lr0: return "LR(0)";
    case Construction::slr: return "SLR(1)";
    case Construction::lalr: return "LALR(1)";
    case Construction::minimal_lr1: return "minimal LR(1)";
    case Construction::canonical_lr1: break;
  }
  return "canonical LR(1)";
}

Automaton construct(const Grammar& grammar, Construction construction) {
  Automaton automaton = build_lr0(grammar);
  switch (construction) {
    case Construction::lr0: set_lr0_lookaheads(grammar, automaton); break;
    case Construction::slr: set_slr_lookaheads(grammar, automaton); break;
    case Construction::lalr: set_lalr_lookaheads(grammar, automaton); break;
    case Construction::minimal_lr1:
      set_lalr_lookaheads(grammar, automaton);
      return build_minimal_lr1(grammar, automaton);
    case Construction::canonical_lr1: return build_canonical_lr1(grammar, automaton);
  }
  return automaton;
}

Table resolve(const Grammar& grammar, Automaton automaton, bool keep_unreachable_states) {
  PrecedenceUse use = apply_precedence(grammar, automaton);
  if (!keep_unreachable_states) remove_unreachable_states(automaton);
  std::vector<Cell> conflicts = find_conflicts(automaton);
  return {std::move(automaton), std::move(conflicts), std::move(use)};
}

Construction weakest_equivalent(const Grammar& grammar, const Automaton& lalr) {
  for (const Construction construction : {Construction::lr0, Construction::slr}) {
    const Table weak = resolve(grammar, construct(grammar, construction));
    if (weak.conflicts.empty() && std::ranges::equal(weak.automaton, lalr, takes_every_action)) {
      return construction;
    }
  }
  return Construction::lalr;
}

}  // namespace takin::lr

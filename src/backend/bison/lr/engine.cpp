#include "backend/bison/lr/engine.h"

#include <algorithm>

#include "backend/bison/lr/back_end.h"
#include "backend/bison/lr/deciders.h"
#include "backend/bison/lr/forks.h"
#include "backend/bison/shared/action_switch.h"

namespace takin::backend {
namespace {

bool prefers_direct_code(const Job& job, const tables::ParserPlan& plan) {
  // Past these, tables run as fast, and an optimising compiler needs seconds for the direct code.
  constexpr std::size_t most_states = 300;
  constexpr std::size_t most_entries = 8'000;
  const Settings::Backend choice = job.settings().backend.value;
  if (job.features.checks_lookahead) return false;
  if (choice == Settings::Backend::direct) return true;
  if (choice == Settings::Backend::tables) return false;
  // Only there do the states on the stack have Bison's numbers.
  if (job.features.observable.stacked_states) return true;
  std::size_t entries = 0;
  for (const tables::StateId state : plan.states.ids()) entries += plan.row(state).size();
  return plan.states.size() <= most_states && entries <= most_entries;
}

}  // namespace

bool replays_errors(const Job& job, const tables::ParserPlan& plan) {
  if (plan.deciders.decisions.empty()) return false;
  const auto recovers = [&](tables::StateId state) {
    return plan.recovery_target(state) != none<tables::StateId>;
  };
  // Otherwise there is one "syntax error", and nothing says where.
  return job.features.observable.error_place || std::ranges::any_of(plan.states.ids(), recovers);
}

bool has_graph(const Job& job, const tables::ParserPlan& plan) {
  return plan.deciders.has_forks() || job.features.asks_parser || replays_errors(job, plan);
}

void fill_bottom_up(const Job& job, const tables::ParserPlan& plan, Holes& holes) {
  const bool is_direct = prefers_direct_code(job, plan);
  const bool has_deciders = !plan.deciders.decisions.empty();
  const bool is_unrestricted = !job.grammar.is_context_free();
  const bool replays = replays_errors(job, plan);
  holes.set("engine", "lr/states.c")
      .set("back_end", is_direct ? "lr/direct.c" : "lr/table_loop.c")
      // No grammar has both deciders and unrestricted rules.
      .set("input", has_deciders      ? "lr/queue.c"
                    : is_unrestricted ? "lr/pushback.c"
                                      : "lr/plain_input.c")
      .set("place", replays ? "lr/replay.c" : "lr/place.c")
      .flag("tables", !is_direct)
      .flag("has_graph", has_graph(job, plan))
      .flag("has_tables", !is_direct || has_graph(job, plan))
      .flag("simulates", job.features.checks_lookahead || has_graph(job, plan))
      .flag("scans", !std::ranges::all_of(plan.deciders.decisions, &tables::Decision::is_fork))
      .flag("has_mirror", plan.deciders.mirror != nullptr)
      .flag("replays", replays)
      .flag("reuses_items", replays || job.features.asks_parser)
      .flag("lac", job.features.checks_lookahead)
      .flag("plays_reductions", job.features.checks_lookahead || job.features.asks_parser)
      .flag("has_deciders", has_deciders)
      .flag("has_options", has_deciders || has_graph(job, plan))
      .number("option_count", std::max<std::size_t>(most_options(plan.deciders), 1))
      .flag("unrestricted", is_unrestricted);
  fill_forks(job, plan, holes);
  (is_direct ? fill_direct_code : fill_tables)(job, plan, holes);
  job.action_switch.fill(job, holes);
}

bool stacks_bisons_states(const Job& job, const tables::ParserPlan& plan) {
  return prefers_direct_code(job, plan) && !has_graph(job, plan);
}

}  // namespace takin::backend

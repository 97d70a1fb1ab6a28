#include "tools/covers/procedures.h"

#include "base/digraph.h"

namespace takin::covers {
namespace {

template <class Visit>
void for_each_callee(const Procedure& procedure, Visit visit) {
  procedure.for_each_path([&](const Steps& steps) {
    for (const Step step : steps) {
      if (step.is_call()) visit(ProcedureId{step.id});
    }
  });
}

void expect_only_token(Procedure& procedure) {
  if (procedure.cases.size() != 1 || procedure.otherwise != rejection()) return;
  Steps& steps = procedure.cases[0].steps;
  if (steps.empty() || steps[0].kind != Step::Kind::shift) return;
  procedure.otherwise = std::move(steps);
  procedure.cases.clear();
}

Procedures reachable_procedures(Procedures procedures) {
  IdVector<ProcedureId, ProcedureId> names(procedures.size(), none<ProcedureId>);
  Procedures kept;
  for (std::vector pending{ProcedureId{0}}; !pending.empty();) {
    const ProcedureId id = pending.back();
    pending.pop_back();
    if (names[id] != none<ProcedureId>) continue;
    names[id] = kept.add(std::move(procedures[id]));
    const auto first_new = std::ssize(pending);
    for_each_callee(kept[names[id]], [&](ProcedureId callee) { pending.push_back(callee); });
    // The parts of a nonterminal come before the others that it uses.
    std::reverse(pending.begin() + first_new, pending.end());
    std::stable_partition(pending.begin() + first_new, pending.end(),
                          [&](ProcedureId callee) { return procedures[callee].is_whole; });
  }
  for (Procedure& procedure : kept) {
    procedure.for_each_path([&](Steps& steps) {
      for (Step& step : steps) {
        if (step.is_call()) step.id = raw(names[ProcedureId{step.id}]);
      }
    });
  }
  return kept;
}

// Puts the parts that make no choice in the place of their calls, if they are short or called once.
void join_straight_parts(Procedures& procedures) {
  constexpr std::size_t most_copied = 4;
  const auto calls = count_calls(procedures);
  const auto is_straight = [&](ProcedureId id) {
    const Procedure& procedure = procedures[id];
    return !procedure.is_whole && procedure.cases.empty() && !procedure.recovery;
  };
  std::vector<std::pair<ProcedureId, ProcedureId>> pairs;
  for (const ProcedureId id : procedures.ids()) {
    for_each_callee(procedures[id], [&](ProcedureId callee) {
      if (is_straight(callee)) pairs.emplace_back(id, callee);
    });
  }
  const auto edges = Rows<ProcedureId, ProcedureId>::grouped(procedures.size(), pairs);
  IdSet<ProcedureId> joined(procedures.size());
  const auto join_callees = [&](Steps& steps) {
    for (const Step step : std::exchange(steps, {})) {
      const ProcedureId callee{step.id};
      if (!step.is_call() || !joined.contains(callee)) {
        steps.push_back(step);
        continue;
      }
      Steps& inner = procedures[callee].otherwise;
      steps.insert(steps.end(), inner.begin(), inner.end());
      if (calls[callee] == 1) inner = Steps();
    }
  };
  for_each_component(edges, [&](std::span<const ProcedureId> members) {
    for (const ProcedureId id : members) procedures[id].for_each_path(join_callees);
    const ProcedureId id = members.front();
    const Steps& steps = procedures[id].otherwise;
    // A part within it could no longer stand in its one caller.
    const bool copies_a_part = std::ranges::any_of(steps, [&](Step step) {
      const ProcedureId callee{step.id};
      return step.is_call() && !procedures[callee].is_whole && calls[callee] == 1;
    });
    if (is_straight(id) && !is_cyclic(edges, members) &&
        (calls[id] == 1 || (steps.size() <= most_copied && !copies_a_part))) {
      joined.insert(id);
    }
  });
}

// Splits a procedure into its choice and the steps that end all its paths.
bool hoist_common_end(Procedures& procedures, ProcedureId id) {
  Procedure& procedure = procedures[id];
  // Recovery needs the procedure to last for as long as its place on the stack.
  if (procedure.recovery || procedure.levels > 1) return false;
  std::vector<Steps*> paths;
  procedure.for_each_path([&](Steps& steps) {
    if (steps != rejection()) paths.push_back(&steps);
  });
  if (paths.size() < 2) return false;
  Steps end = *paths[0];
  for (const Steps* path : paths) {
    const auto differs = std::mismatch(end.rbegin(), end.rend(), path->rbegin(), path->rend());
    end.erase(end.begin(), differs.first.base());
  }
  if (end.empty()) return false;
  for (Steps* path : paths) path->resize(path->size() - end.size());
  end.insert(end.begin(), Step::call(id_at<ProcedureId>(procedures.size())));
  Procedure outer{.name = procedure.name,
                  .is_whole = std::exchange(procedure.is_whole, false),
                  .otherwise = std::move(end)};
  procedures.add(std::exchange(procedure, std::move(outer)));
  return true;
}

}  // namespace

IdVector<ProcedureId, std::size_t> count_calls(const Procedures& procedures) {
  IdVector<ProcedureId, std::size_t> calls(procedures.size(), 0);
  for (const Procedure& procedure : procedures)
    for_each_callee(procedure, [&](ProcedureId callee) { ++calls[callee]; });
  return calls;
}

Procedures simplify(Procedures procedures) {
  for (Procedure& procedure : procedures) expect_only_token(procedure);
  for (bool changes = true; std::exchange(changes, false);) {
    procedures = reachable_procedures(std::move(procedures));
    join_straight_parts(procedures);
    procedures = reachable_procedures(std::move(procedures));
    for (const ProcedureId id : procedures.ids()) changes |= hoist_common_end(procedures, id);
  }
  return procedures;
}

}  // namespace takin::covers

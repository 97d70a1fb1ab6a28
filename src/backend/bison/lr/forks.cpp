#include "backend/bison/lr/forks.h"

#include <fmt/core.h>

#include <map>

#include "backend/bison/shared/reductions.h"
#include "backend/code/c_text.h"

namespace takin::backend {
namespace {

void fill_preferences(const Job& job, Holes& holes) {
  std::map<std::string, std::uint32_t> mergers{{"", 0}};
  std::vector<std::uint32_t> values;
  std::string cases;
  for (const RuleId rule : job.grammar.rules()) {
    const auto& [level, merger] = job.semantics.rules[rule].preference;
    const auto number = static_cast<std::uint32_t>(mergers.size());
    values.insert(values.end(), {level, mergers.try_emplace(merger, number).first->second});
    if (merger.empty()) continue;
    cases += fmt::format("          case {}: {} break;\n", raw(rule),
                         job.user_code.merge(merger, job.type_of(job.grammar[rule].lhs)));
  }
  fill_array(holes, "preferences", values, 2);
  holes.set("merger_cases", std::move(cases));
}

// Returns how many slots from the top of the stack the predicates look at.
std::size_t fill_predicates(const Job& job, Holes& holes) {
  std::vector<Holes> tests;
  int depth = 0;
  for (const RuleId rule : job.grammar.rules()) {
    const std::optional<ActionCode>& action = job.semantics.rules[rule].action;
    if (!action || !action->is_predicate) continue;
    tests.push_back(
        Holes().number("rule", raw(rule)).set("condition", job.user_code.action(*action)));
    for (const ActionCode::Part& part : action->parts) {
      const auto* reference = std::get_if<Reference>(&part);
      if (reference != nullptr && reference->offset)
        depth = std::max(depth, 1 - *reference->offset);
    }
  }
  holes.list("tests", std::move(tests));
  return static_cast<std::size_t>(depth);
}

}  // namespace

void fill_forks(const Job& job, const tables::ParserPlan& plan, Holes& holes) {
  const bool forks = plan.deciders.has_forks();
  const std::size_t depth = forks ? fill_predicates(job, holes) : 0;
  holes.flag("forks", forks)
      .flag("merges", forks && job.features.has_mergers)
      .flag("predicates", forks && job.features.has_predicates)
      .flag("predicates_see_values", depth > 0)
      .number("predicate_depth", depth);
  if (forks) fill_preferences(job, holes);
}

}  // namespace takin::backend

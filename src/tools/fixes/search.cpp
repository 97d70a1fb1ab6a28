#include "tools/fixes/search.h"

#include "base/parallel.h"
#include "tools/fixes/preferences.h"
#include "tools/fixes/proposals.h"
#include "tools/fixes/restrictions.h"
#include "tools/fixes/trial.h"
#include "tools/sampling/sampler.h"

namespace takin::fixes {
namespace {

std::vector<lr::Cell> cells_of(const analysis::Findings& findings, const Problem& problem) {
  std::vector<lr::Cell> cells;
  for (const std::size_t i : problem.conflicts) {
    cells.push_back(findings.conflicts[i].attempts.cell);
  }
  return cells;
}

std::vector<Sentence> random_sentences(const Grammar& grammar) {
  constexpr std::size_t count = 300;
  constexpr std::size_t longest = 40;
  std::vector<Sentence> sentences;
  if (ShortestYields(grammar).cost(grammar.start()) > longest) return sentences;
  Sampler sampler(grammar, 1);
  for (std::size_t i = 0; i < count; ++i) sentences.push_back(sampler.sample(i * longest / count));
  return sentences;
}

// Adds a sentence for each action of conflicts like these, and then of the other cells in which
// their rules are reduced, since those are the likeliest to be lost.
void add_examples(const ambiguity::Contexts& contexts, std::span<const lr::Cell> cells,
                  std::vector<Sentence>& sentences) {
  constexpr std::size_t most_of_each = 20;
  std::set<std::pair<RuleId, SymbolId>> reductions;
  for (const lr::Cell& cell : cells) {
    for (const RuleId rule : cell.rules) reductions.emplace(rule, cell.token);
  }
  std::array<std::vector<lr::Cell>, 2> alike;  // With a conflict, and without.
  for (const lr::StateId state : contexts.automaton.ids()) {
    for (const lr::Reduction& reduction : contexts.automaton[state].reductions) {
      for (auto one = reductions.lower_bound({reduction.rule, end_token});
           one != reductions.end() && one->first == reduction.rule; ++one) {
        lr::Cell cell = lr::cell_at(contexts.automaton, state, one->second);
        std::vector<lr::Cell>& list = alike[cell.action_count() > 1 ? 0 : 1];
        if (list.size() < most_of_each && std::ranges::count(list, cell) == 0)
          list.push_back(std::move(cell));
      }
    }
  }
  alike[0].insert(alike[0].end(), alike[1].begin(), alike[1].end());
  for (const lr::Cell& cell : alike[0]) {
    for (std::size_t action = 0; action < cell.action_count(); ++action) {
      if (const auto example = contexts.example(cell, action))
        sentences.push_back(example->sentence());
    }
  }
}

// About what it takes to build the automaton. Minimal LR(1) follows each conflict back through it.
std::size_t building_steps(const Grammar& grammar, const lr::Table& table) {
  const lr::Automaton& automaton = table.automaton;
  constexpr std::size_t per_state = 40;
  std::size_t steps = automaton.size() * (per_state + 2 * grammar.no_tokens().words().size());
  for (const lr::State& state : automaton) steps += state.shifts.size() + state.gotos.size();
  return steps + table.conflicts.size() * automaton.size() / 2;
}

// Leaves out those that another makes needless.
void prune(Problem& problem) {
  const auto levels = std::ranges::find_if(problem.fixes, [](const Fix& fix) {
    return fix.kind == Fix::Kind::order_operators || fix.kind == Fix::Kind::inline_operators;
  });
  const bool has_levels = levels != problem.fixes.end();
  const bool inlines = has_levels && !levels->keeps_behaviour.has_value();
  const bool has_harmless_restriction = std::ranges::any_of(
      problem.fixes, [](const Fix& fix) { return fix.restricts() && !fix.lost_sentence; });
  std::erase_if(problem.fixes, [&](const Fix& fix) {
    if (fix.restricts()) return has_harmless_restriction && fix.lost_sentence.has_value();
    // One level for all operators is wrong, and worth a mention only as what the parser does now.
    const bool is_one_level =
        fix.kind == Fix::Kind::prefer_shift || fix.kind == Fix::Kind::prefer_reduce;
    return is_one_level && has_levels && (inlines || !fix.is_safe());
  });
}

class FixSearch {
public:
  FixSearch(const Subject& subject, std::vector<Problem>& problems,
            const analysis::SearchOptions& options, Budget budget)
      : subject_(subject),
        problems_(problems),
        options_(options),
        budget_(budget),
        old_(subject),
        contexts_(old_.grammar, old_.table.automaton),
        samples_(random_sentences(old_.grammar)) {}

  [[nodiscard]] const Baseline& baseline() const { return old_; }

  void try_removals_and_precedence() {
    try_each([&](const Problem& problem) {
      return propose_fixes(subject_, cells_of(subject_.findings, problem),
                           witness_of(problem.conflicts.front()));
    });
  }

  // Not where a rule is spare, nor for operators.
  void try_restrictions() {
    try_each([&](const Problem& problem) {
      const bool is_of_operators =
          std::ranges::all_of(cells_of(subject_.findings, problem), [&](const lr::Cell& cell) {
            return cell.shifts &&
                   std::ranges::count(old_.grammar[cell.rules[0]].rhs, cell.token) > 0;
          });
      const bool is_needless =
          is_of_operators || std::ranges::any_of(problem.fixes, [](const Fix& fix) {
            return fix.kind < Fix::Kind::prefer_shift;
          });
      return is_needless ? std::vector<Fix>() : propose_restrictions(subject_, problem);
    });
  }

private:
  [[nodiscard]] const ambiguity::Witness& witness_of(std::size_t conflict) const {
    return *subject_.findings.conflicts[conflict].attempts.witness;
  }

  // What the budget reaches is fixed beforehand, so that the threads have no say in it.
  template <class Propose>
  void try_each(Propose propose) {
    constexpr std::size_t for_copies = 5;  // A restriction makes the grammar larger.
    const std::size_t per_trial = building_steps(old_.grammar, old_.table);
    std::vector<std::vector<Fix>> proposals(problems_.size());
    for (std::size_t i = 0; i < problems_.size(); ++i) {
      Problem& problem = problems_[i];
      if (!subject_.findings.conflicts[problem.conflicts.front()].attempts.witness) continue;
      if (budget_.is_spent()) {
        problem.has_untried_fixes = std::ranges::all_of(
            problem.fixes, [](const Fix& fix) { return fix.lost_sentence.has_value(); });
        continue;
      }
      proposals[i] = propose(problem);
      for (const Fix& fix : proposals[i])
        budget_.spend(per_trial * (fix.restricts() ? for_copies : 1));
    }
    parallel_for(problems_.size(), options_.threads, [&](std::size_t i) {
      for (Fix& fix : proposals[i]) {
        if (!options_.effort.is_interrupted() && passes_trial(fix, problems_[i])) {
          problems_[i].fixes.push_back(std::move(fix));
        }
      }
      prune(problems_[i]);
    });
  }

  bool passes_trial(Fix& fix, const Problem& problem) const {
    const std::vector<lr::Cell> cells = cells_of(subject_.findings, problem);
    std::optional<Trial> trial = Trial::of(old_, fix);
    if (!trial || !trial->ends(cells)) return false;
    fix.keeps_behaviour = trial->keeps_behaviour();
    fix.expect_edit = trial->expect_edit();
    if (!fix.removed_rules.empty()) return true;

    std::vector<Sentence> candidates = std::move(fix.at_risk);
    candidates.insert(candidates.end(), samples_.begin(), samples_.end());
    add_examples(contexts_, cells, candidates);
    fix.lost_sentence = trial->find_lost_sentence(std::move(candidates));
    for (const std::size_t conflict : samples_of(problem, fix)) {
      if (const auto effect = trial->effect_on(conflict)) fix.effects.push_back(*effect);
    }
    return true;
  }

  // The problem's own example. Levels show best on a sentence with more kinds of token.
  [[nodiscard]] std::vector<std::size_t> samples_of(const Problem& problem, const Fix& fix) const {
    const auto variety = [&](std::size_t conflict) {
      Sentence tokens = witness_of(conflict).sentence();
      sort_unique(tokens);
      return tokens.size();
    };
    std::vector<std::size_t> samples{problem.conflicts.front()};
    if (fix.restricts()) return samples;
    const auto mixed = std::ranges::find_if(problem.conflicts, [&](std::size_t conflict) {
      return variety(conflict) > variety(samples.front());
    });
    if (mixed != problem.conflicts.end()) samples.push_back(*mixed);
    return samples;
  }

  const Subject& subject_;
  std::vector<Problem>& problems_;
  const analysis::SearchOptions& options_;
  Budget budget_;
  Baseline old_;
  ambiguity::Contexts contexts_;
  std::vector<Sentence> samples_;
};

// Adds a fix that keeps the parser's behaviour, if it still does so with those before it.
void add_if_safe(const Baseline& old, const Problem& problem, const Fix& fix, Fix& all,
                 Repair& repair) {
  Fix more = all;
  more.edits.insert(more.edits.end(), fix.edits.begin(), fix.edits.end());
  more.removed_rules.insert(more.removed_rules.end(), fix.removed_rules.begin(),
                            fix.removed_rules.end());
  std::optional<Trial> trial = Trial::of(old, more);
  if (!trial || !trial->ends(cells_of(old.subject.findings, problem)) ||
      trial->keeps_behaviour() != true) {
    return;
  }
  all = std::move(more);
  all.expect_edit = trial->expect_edit();
  repair.fixes.push_back(fix);
  repair.fixes.back().expect_edit.reset();
}

}  // namespace

void find_fixes(const Subject& subject, std::vector<Problem>& problems,
                const analysis::SearchOptions& options) {
  constexpr std::int64_t steps = 20'000'000;
  if (options.effort.level == 0 || options.effort.is_interrupted()) return;
  const bool has_declarations = subject.notation == front::Notation::bison;
  if (subject.findings.verdict == analysis::Verdict::ambiguous) {
    FixSearch search(subject, problems, options, options.effort.budget(steps));
    search.try_removals_and_precedence();
    if (has_declarations) search.try_restrictions();
  }
  if (has_declarations) add_preferences(subject, problems);
}

Repair apply_safe_fixes(const Subject& subject, const analysis::SearchOptions& options) {
  if (subject.findings.verdict != analysis::Verdict::ambiguous) return {};
  std::vector<Problem> problems = group_conflicts(subject.specification.grammar, subject.findings);
  FixSearch search(subject, problems, options, Budget(INT64_MAX, options.effort.interrupted));
  search.try_removals_and_precedence();
  Fix all{Fix::Kind::prefer_shift, {}};
  Repair repair;
  for (const Problem& problem : problems) {
    const auto fix = std::ranges::find_if(problem.fixes, &Fix::is_safe);
    if (fix == problem.fixes.end()) continue;
    if (fix->kind != Fix::Kind::inline_operators) {
      add_if_safe(search.baseline(), problem, *fix, all, repair);
      continue;
    }
    // It makes other rules, so the rest must be tried again afterwards.
    all = *fix;
    repair.fixes = {*fix};
    break;
  }
  if (all.expect_edit) {
    all.edits.push_back(*all.expect_edit);
    repair.fixes.back().expect_edit = all.expect_edit;
  }
  repair.text = apply_edits(subject.source.text(), all.edits).value();
  return repair;
}

}  // namespace takin::fixes

#include "tools/fixes/trial.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "analysis/ambiguity/all_parses.h"
#include "base/hash.h"
#include "base/parallel.h"
#include "tools/fixes/proposals.h"
#include "tools/sampling/sampler.h"

namespace takin::fixes {
namespace {

using analysis::Verdict;

// A conflict by its token and rules, which an edit leaves recognisable.
using Signature = std::tuple<SymbolId, bool, std::vector<RuleId>>;

Signature signature_of(const lr::Cell& cell) {
  return {cell.token, cell.shifts, cell.rules};
}

lr::Table build(const Grammar& grammar, lr::Construction construction) {
  return lr::resolve(grammar, lr::construct(grammar, construction));
}

// The old grammar's side of every trial.
struct Baseline {
  Baseline(const Subject& of_subject, const analysis::Findings& findings)
      : subject(of_subject),
        grammar(subject.specification.grammar),
        construction(findings.construction.value_or(lr::Construction::minimal_lr1)),
        table(build(grammar, construction)),
        lalr(build(grammar, lr::Construction::lalr)) {
    for (const analysis::ConflictFinding& conflict : findings.conflicts) {
      if (conflict.outcome == Verdict::deterministic) decided.insert(signature_of(conflict.cell));
    }
  }

  const Subject& subject;
  const Grammar& grammar;
  lr::Construction construction;
  lr::Table table;
  lr::Table lalr;  // What Bison builds, and what a %expect counts.
  std::set<Signature> decided;
};

class Trial {
public:
  // Nothing if the edited file is no longer the same grammar but for the removed rules.
  static std::optional<Trial> of(const Baseline& old, const Fix& fix) {
    const std::optional<std::string> text = apply_edits(old.subject.source.text(), fix.edits);
    if (!text || fix.edits.empty()) return std::nullopt;
    Source source(old.subject.source.name(), *text);
    Diagnostics diagnostics;
    auto read =
        front::read_grammar(source, old.subject.notation, old.subject.overrides, diagnostics);
    if (!read ||
        read->grammar.rules().size() + fix.removed_rules.size() != old.grammar.rules().size()) {
      return std::nullopt;
    }
    return Trial(old, std::move(read->grammar), fix);
  }

  [[nodiscard]] bool ends(std::span<const lr::Cell> cells) const {
    std::set<Signature> left;
    for (const lr::Cell& cell : table_.conflicts) left.insert(signature_of(in_old_terms(cell)));
    return table_.conflicts.size() < old_->table.conflicts.size() &&
           std::ranges::none_of(
               cells, [&](const lr::Cell& cell) { return left.contains(signature_of(cell)); });
  }

  [[nodiscard]] bool keeps_behaviour() const {
    return acts_alike(old_->table.automaton, table_.automaton) &&
           acts_alike(old_->lalr.automaton, lalr_.automaton);
  }

  // Whether a language loses sentences is undecidable, so this only tries some.
  [[nodiscard]] std::optional<Sentence> find_lost_sentence(std::vector<Sentence> candidates) const {
    std::ranges::stable_sort(candidates, {}, &Sentence::size);
    for (const Sentence& sentence : candidates) {
      Sentence renumbered;
      for (const SymbolId token : sentence) renumbered.push_back(new_symbols_[token]);
      if (ambiguity::all_parses(grammar_, table_.automaton, renumbered, 1).parses.empty() &&
          !ambiguity::all_parses(old_->grammar, old_->table.automaton, sentence, 1)
               .parses.empty()) {
        return sentence;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<Edit> expect_edit() const {
    const ExpectedConflicts& expected = old_->subject.specification.semantics.expected;
    const std::size_t count = lr::count_conflicts(lalr_.conflicts).shift_reduce;
    if (expected.reduce_reduce ||
        expected.shift_reduce != lr::count_conflicts(old_->lalr.conflicts).shift_reduce ||
        expected.shift_reduce == count) {
      return std::nullopt;
    }
    return Edit{expected.span, fmt::format("%expect {}", count)};
  }

private:
  Trial(const Baseline& old, Grammar grammar, const Fix& fix)
      : old_(&old),
        grammar_(std::move(grammar)),
        table_(build(grammar_, old.construction)),
        lalr_(build(grammar_, lr::Construction::lalr)),
        old_symbols_(grammar_.symbols().size(), none<SymbolId>) {
    std::map<std::string_view, SymbolId> by_name;
    for (const SymbolId symbol : grammar_.symbols()) by_name.emplace(grammar_[symbol].name, symbol);
    for (const SymbolId symbol : old.grammar.symbols()) {
      const auto found = by_name.find(old.grammar[symbol].name);
      new_symbols_.add(found == by_name.end() ? undefined_token : found->second);
      if (found != by_name.end()) old_symbols_[found->second] = symbol;
    }
    for (const RuleId rule : old.grammar.rules()) {
      if (std::ranges::count(fix.removed_rules, rule) == 0) old_rules_.add(rule);
    }
  }

  [[nodiscard]] lr::Cell in_old_terms(lr::Cell cell) const {
    cell.token = old_symbols_[cell.token];
    for (RuleId& rule : cell.rules) rule = old_rules_[rule];
    return cell;
  }

  [[nodiscard]] bool same_action(const lr::Automaton& old, lr::StateId old_state,
                                 const lr::Automaton& now, lr::StateId state,
                                 SymbolId token) const {
    const lr::Cell before = lr::cell_at(old, old_state, token);
    const lr::Cell after = in_old_terms(lr::cell_at(now, state, new_symbols_[token]));
    if (std::ranges::binary_search(old[old_state].errors, token) !=
        std::ranges::binary_search(now[state].errors, new_symbols_[token])) {
      return false;
    }
    if (signature_of(before) == signature_of(after)) return true;
    if (before.action_count() == 0 || after.action_count() == 0) {
      // Where states merge differently, a reduction can come and go before a token that is an error
      // anyway.
      return !before.shifts && !after.shifts && before.rules.size() < 2 && old.size() != now.size();
    }
    return before.rule_at(0) == after.rule_at(0) && !old_->decided.contains(signature_of(before));
  }

  // Whether the states have just the same actions, which is quick to see.
  [[nodiscard]] bool is_unchanged(const lr::State& before, const lr::State& after) const {
    const auto same_reduction = [&](const lr::Reduction& one, const lr::Reduction& other) {
      return one.rule == old_rules_[other.rule] && one.lookahead.size() == other.lookahead.size() &&
             std::all_of(one.lookahead.begin(), one.lookahead.end(), [&](SymbolId token) {
               return other.lookahead.contains(new_symbols_[token]);
             });
    };
    return before.errors.empty() && after.errors.empty() &&
           before.shifts.size() == after.shifts.size() &&
           std::ranges::equal(before.reductions, after.reductions, same_reduction) &&
           std::ranges::all_of(before.shifts, [&](const lr::Transition& shift) {
             return after.transition(new_symbols_[shift.symbol]) != nullptr;
           });
  }

  // Walks both automata at once, along the moves that yacc's defaults take.
  [[nodiscard]] bool acts_alike(const lr::Automaton& old, const lr::Automaton& now) const {
    PairMap<bool> seen;
    for (std::vector pending{std::pair(lr::start_state, lr::start_state)}; !pending.empty();) {
      const auto pair = pending.back();
      pending.pop_back();
      const lr::State& before = old[pair.first];
      const lr::State& after = now[pair.second];
      // Most states only reduce, by one rule.
      const bool is_same = before.shifts.empty() && after.shifts.empty() && before.errors.empty() &&
                           after.errors.empty() && before.reductions.size() == 1 &&
                           after.reductions.size() == 1 &&
                           before.reductions[0].rule == old_rules_[after.reductions[0].rule];
      const auto agrees = [&](SymbolId token) {
        return same_action(old, pair.first, now, pair.second, token);
      };
      if (!is_same && !is_unchanged(before, after) &&
          !std::ranges::all_of(old_->grammar.tokens(), agrees))
        return false;
      before.for_each_transition([&](const lr::Transition& transition) {
        const std::pair next(transition.target, after.target(new_symbols_[transition.symbol]));
        if (next.second != none<lr::StateId> &&
            seen.try_emplace(pair_key(raw(next.first), raw(next.second))).second) {
          pending.push_back(next);
        }
      });
    }
    return true;
  }

  const Baseline* old_;
  Grammar grammar_;
  lr::Table table_;
  lr::Table lalr_;
  IdVector<SymbolId, SymbolId> old_symbols_;
  IdVector<SymbolId, SymbolId> new_symbols_;
  IdVector<RuleId, RuleId> old_rules_;
};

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

// Adds a sentence for each action of conflicts like these, since those are the likeliest to be
// lost.
std::vector<Sentence> with_examples(std::vector<Sentence> sentences,
                                    const ambiguity::Contexts& contexts,
                                    std::span<const lr::Cell> conflicts,
                                    std::span<const lr::Cell> cells) {
  std::size_t left = 20;
  for (const lr::Cell& cell : conflicts) {
    if (left == 0 || std::ranges::count(cells, signature_of(cell), signature_of) == 0) continue;
    --left;
    for (std::size_t action = 0; action < cell.action_count(); ++action) {
      auto example = contexts.example(cell, action);
      if (!example) continue;
      example->before.insert(example->before.end(), example->after.begin(), example->after.end());
      sentences.push_back(std::move(example->before));
    }
  }
  return sentences;
}

// About what it takes to build the automaton.
std::size_t building_steps(const Grammar& grammar, const lr::Automaton& automaton) {
  constexpr std::size_t per_state = 40;
  std::size_t steps = automaton.size() * (per_state + 2 * grammar.no_tokens().words().size());
  for (const lr::State& state : automaton) steps += state.shifts.size() + state.gotos.size();
  return steps;
}

// The fixes to try for each problem, as far as the budget goes.
std::vector<std::vector<Fix>> plan_trials(const Subject& subject,
                                          const analysis::Findings& findings,
                                          std::vector<Problem>& problems, const Effort& effort) {
  constexpr std::int64_t steps = 20'000'000;
  Budget budget = effort.budget(steps);
  const std::size_t per_trial =
      building_steps(subject.specification.grammar, findings.parser.table.automaton);
  std::vector<std::vector<Fix>> proposals;
  for (Problem& problem : problems) {
    std::vector<Fix>& fixes = proposals.emplace_back();
    const auto& witness = findings.conflicts[problem.conflicts.front()].attempts.witness;
    problem.has_untried_fixes = witness && budget.is_spent();
    if (!witness || problem.has_untried_fixes) continue;
    fixes = propose_fixes(subject, cells_of(findings, problem), *witness);
    budget.spend(per_trial * fixes.size());
  }
  return proposals;
}

}  // namespace

void find_fixes(const Subject& subject, const analysis::Findings& findings,
                std::vector<Problem>& problems, const analysis::SearchOptions& options) {
  if (findings.verdict != Verdict::ambiguous || options.effort.is_interrupted()) return;
  if (asks_for_forks(subject.specification.semantics, subject.source)) return;
  std::vector<std::vector<Fix>> proposals =
      plan_trials(subject, findings, problems, options.effort);
  const Baseline old(subject, findings);
  const ambiguity::Contexts contexts(old.grammar, old.table.automaton);
  const std::vector<Sentence> samples = random_sentences(old.grammar);
  parallel_for(problems.size(), options.threads, [&](std::size_t index) {
    const std::vector<lr::Cell> cells = cells_of(findings, problems[index]);
    for (Fix& fix : proposals[index]) {
      const std::optional<Trial> trial =
          options.effort.is_interrupted() ? std::nullopt : Trial::of(old, fix);
      if (!trial || !trial->ends(cells)) continue;
      fix.keeps_behaviour = trial->keeps_behaviour();
      fix.expect_edit = trial->expect_edit();
      if (fix.removed_rules.empty()) {
        fix.lost_sentence =
            trial->find_lost_sentence(with_examples(samples, contexts, old.table.conflicts, cells));
      }
      problems[index].fixes.push_back(std::move(fix));
    }
  });
}

Repair apply_safe_fixes(const Subject& subject, const analysis::Findings& findings,
                        std::span<const Problem> problems) {
  const Baseline old(subject, findings);
  Fix all{Fix::Kind::prefer_shift, {}};
  Repair repair;
  for (const Problem& problem : problems) {
    const auto fix = std::ranges::find_if(problem.fixes, &Fix::keeps_behaviour);
    if (fix == problem.fixes.end()) continue;
    Fix more = all;
    more.edits.insert(more.edits.end(), fix->edits.begin(), fix->edits.end());
    more.removed_rules.insert(more.removed_rules.end(), fix->removed_rules.begin(),
                              fix->removed_rules.end());
    const std::optional<Trial> trial = Trial::of(old, more);
    if (!trial || !trial->ends(cells_of(findings, problem)) || !trial->keeps_behaviour()) continue;
    all = std::move(more);
    all.expect_edit = trial->expect_edit();
    repair.fixes.push_back(*fix);
    repair.fixes.back().expect_edit.reset();
  }
  if (all.expect_edit) {
    all.edits.push_back(*all.expect_edit);
    repair.fixes.back().expect_edit = all.expect_edit;
  }
  repair.text = apply_edits(subject.source.text(), all.edits).value();
  return repair;
}

}  // namespace takin::fixes

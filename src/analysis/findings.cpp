#include "analysis/findings.h"

#include <map>

#include "analysis/lookahead/decider_search.h"
#include "analysis/unrestricted_findings.h"
#include "base/parallel.h"

namespace takin::analysis {
namespace {

using lookahead::Reach;

// A cell of the LR(0) automaton, which names it in every table.
using CoreCell = std::pair<lr::StateId, SymbolId>;

CoreCell core_of(const lr::Automaton& automaton, const lr::Cell& cell) {
  return {automaton[cell.state].core, cell.token};
}

// The minimal LR(1) table, with what the grammar's partition decides.
ParserTable start_auto(const Specification& specification,
                       std::vector<lookahead::PartitionFault>& faults) {
  ParserTable parser = build_table(specification, lr::Construction::minimal_lr1);
  if (!specification.partition.empty()) faults = apply_partition(specification, parser.table);
  return parser;
}

class Analyser {
public:
  Analyser(const Specification& specification, const SearchOptions& options)
      : specification_(specification),
        grammar_(specification.grammar),
        options_(options),
        lalr_(build_table(specification, lr::Construction::lalr)) {}

  Findings run() && {
    const auto construction = requested_construction(specification_.semantics.settings);
    std::vector<lookahead::PartitionFault> faults;
    const bool is_plain =
        construction ? construction == lr::Construction::lalr : lalr_.open_conflicts.empty();
    Findings found{.lalr_states = lalr_.table.automaton.size(),
                   .lalr_counts = lr::count_conflicts(lalr_.open_conflicts),
                   .construction = construction,
                   .parser = is_plain       ? lalr_
                             : construction ? build_table(specification_, *construction)
                                            : start_auto(specification_, faults)};
    if (!specification_.partition.empty()) {
      if (construction) start_auto(specification_, faults);
      found.partition_faults = std::move(faults);
    }
    if (!lalr_.open_conflicts.empty() || !found.parser.open_conflicts.empty()) {
      explain_conflicts(found);
    }
    give_verdict(found);
    // A matching %expect keeps yacc's defaults, whatever has been found.
    if (!construction && !lalr_.has_surprises()) found.parser = std::move(lalr_);
    return found;
  }

private:
  void explain_conflicts(Findings& found) const {
    const lr::Automaton searched = found.parser.table.automaton;
    const ambiguity::Contexts contexts(grammar_, searched);
    const bool is_weak =
        found.construction == lr::Construction::lr0 || found.construction == lr::Construction::slr;
    SearchOptions options = options_;
    // Precedence works otherwise in a weaker table, whose witnesses might not hold for the grammar.
    if (is_weak) options.effort.level = 0;
    const std::vector<Attempts> attempts =
        settle(contexts, found.parser.table,
               {.deciders = !found.construction && specification_.partition.empty()}, options);
    recount_conflicts(specification_.semantics, found.parser);

    std::map<CoreCell, std::size_t> places;
    const lr::ShortestPaths lalr_paths(lalr_.table.automaton, contexts.yields);
    for (const lr::Cell& cell : lalr_.open_conflicts) {
      places[core_of(lalr_.table.automaton, cell)] = found.conflicts.size();
      found.conflicts.push_back({cell,
                                 stack_to(lalr_.table.automaton, lalr_paths, cell.state),
                                 Verdict::deterministic,
                                 {.splits_states = true}});
    }
    for (const lr::Cell& cell : found.parser.open_conflicts) {
      const auto place = places.find(core_of(found.parser.table.automaton, cell));
      if (place != places.end()) found.conflicts[place->second].outcome = Verdict::unknown;
    }
    for (const Attempts& one : attempts) {
      const auto place = places.find(core_of(searched, one.cell));
      if (place == places.end() || one.decider) continue;
      ConflictFinding& conflict = found.conflicts[place->second];
      if (conflict.outcome == Verdict::deterministic ||
          !is_better(one, conflict.attempts, contexts.yields)) {
        continue;
      }
      conflict.attempts = one;
      if (one.witness) conflict.outcome = Verdict::ambiguous;
    }
    if (std::ranges::count(found.conflicts, Verdict::deterministic, &ConflictFinding::outcome) >
        0) {
      add_resolutions(found, places);
    }
    parallel_for(found.conflicts.size(), options_.threads,
                 [&](std::size_t i) { add_examples(found.conflicts[i], contexts); });
  }

  static bool is_better(const Attempts& one, const Attempts& old, const ShortestYields& yields) {
    if (!old.witness) return one.witness || old.cell.rules.empty();
    return one.witness &&
           yields.cost(one.witness->sentence()) < yields.cost(old.witness->sentence());
  }

  [[nodiscard]] std::vector<SymbolId> stack_to(const lr::Automaton& automaton,
                                               const lr::ShortestPaths& paths,
                                               lr::StateId state) const {
    return spelled_by(grammar_, automaton, paths.states_to(state));
  }

  void add_resolutions(Findings& found, const std::map<CoreCell, std::size_t>& places) const {
    const lookahead::DecidedTable& table = found.parser.table;
    const ambiguity::Contexts contexts(grammar_, table.automaton);
    found.brackets = table.brackets;
    for (const lr::StateId state : table.automaton.ids()) {
      const lr::StateId core = table.automaton[state].core;
      for (auto place = places.lower_bound({core, end_token});
           place != places.end() && place->first.first == core; ++place) {
        ConflictFinding& conflict = found.conflicts[place->second];
        if (conflict.outcome != Verdict::deterministic) continue;
        const auto decider = table.deciders.find({state, conflict.cell.token});
        Resolution resolution{lr::cell_at(table.automaton, state, conflict.cell.token),
                              {},
                              decider == table.deciders.end() ? nullptr : decider->second};
        const bool is_known = std::ranges::any_of(conflict.resolutions, [&](const Resolution& old) {
          return old.decider == resolution.decider && old.cell.shifts == resolution.cell.shifts &&
                 old.cell.rules == resolution.cell.rules;
        });
        if (resolution.decider) conflict.reach = conflict.reach.join(resolution.decider->reach);
        if (is_known || resolution.cell.action_count() == 0) continue;
        // The shortest stack may be one that the token cannot follow.
        const auto example = contexts.example(resolution.cell, resolution.cell.action_count() - 1);
        resolution.stack =
            example ? example->stack : stack_to(table.automaton, contexts.paths, state);
        conflict.resolutions.push_back(std::move(resolution));
      }
    }
  }

  void add_examples(ConflictFinding& conflict, const ambiguity::Contexts& contexts) const {
    if (conflict.outcome != Verdict::unknown) return;
    const bool has_cell = !conflict.attempts.cell.rules.empty();
    if (!has_cell) conflict.attempts.cell = conflict.cell;
    conflict.examples.resize(conflict.attempts.cell.action_count());
    for (std::size_t i = 0; has_cell && options_.effort.level > 0 && i < conflict.examples.size();
         ++i) {
      conflict.examples[i] = contexts.example(conflict.attempts.cell, i);
      if (i == 0 && conflict.examples[i]) conflict.stack = conflict.examples[i]->stack;
    }
  }

  // Deciders are found on states that LR(1) has split. Whether as many tokens would do without any
  // split, which is the difference between LALR(k) and LR(k), takes a test of its own.
  [[nodiscard]] Reach name_methods(Findings& found) const {
    Reach overall;
    for (const ConflictFinding& conflict : found.conflicts) overall = overall.join(conflict.reach);
    std::size_t most_tokens = 1;
    for (const ConflictFinding& conflict : found.conflicts) {
      most_tokens = std::max(most_tokens, conflict.reach.tokens);
    }
    if (most_tokens == 1) return overall;

    const bool was_split = found.parser.table.automaton.size() != lalr_.table.automaton.size();
    const std::vector choices{lookahead::as_brackets(grammar_, {}).value()};
    const lookahead::DeciderSearch search(grammar_, lalr_.table.automaton, choices);
    std::atomic<bool> needs_split = false;
    parallel_for(found.conflicts.size(), options_.threads, [&](std::size_t i) {
      constexpr std::int64_t steps = 1'500'000;
      ConflictFinding& conflict = found.conflicts[i];
      if (conflict.outcome != Verdict::deterministic ||
          conflict.reach.kind != Reach::Kind::bounded) {
        return;
      }
      std::size_t unsplit_tokens = conflict.reach.tokens;
      if (was_split) {
        const auto decider = search
                                 .run(conflict.cell, {&conflict.cell.state, 1},
                                      Reach::Kind::bounded, options_.effort, steps, most_tokens)
                                 .decider;
        unsplit_tokens = decider && decider->reach.kind == Reach::Kind::bounded
                             ? decider->reach.tokens
                             : SIZE_MAX;
      }
      conflict.reach.splits_states = unsplit_tokens > conflict.reach.tokens;
      if (unsplit_tokens > most_tokens) needs_split = true;
    });
    overall.splits_states = needs_split;
    return overall;
  }

  void give_verdict(Findings& found) const {
    found.reach = name_methods(found);
    if (std::ranges::count(found.conflicts, Verdict::ambiguous, &ConflictFinding::outcome) > 0) {
      found.verdict = Verdict::ambiguous;
    } else if (found.parser.open_conflicts.empty()) {
      found.verdict = Verdict::deterministic;
      if (found.conflicts.empty()) {
        found.weakest = lr::weakest_equivalent(grammar_, lalr_.table.automaton);
      }
      found.method = found.weakest ? lr::name_of(*found.weakest) : found.reach.method();
    }
  }

  const Specification& specification_;
  const Grammar& grammar_;
  const SearchOptions& options_;
  ParserTable lalr_;
};

}  // namespace

Findings analyse(const Specification& specification, const SearchOptions& options) {
  return Analyser(specification, options).run();
}

ParserTable choose_table(const Specification& specification, const SearchOptions& options) {
  if (!specification.grammar.is_context_free()) {
    return choose_unrestricted_table(specification, options.effort);
  }
  const auto construction = requested_construction(specification.semantics.settings);
  ParserTable parser = build_table(specification, construction.value_or(lr::Construction::lalr));
  if (construction || !parser.has_surprises()) return parser;
  std::vector<lookahead::PartitionFault> faults;
  parser = start_auto(specification, faults);
  if (specification.partition.empty() && !parser.open_conflicts.empty()) {
    const lr::Automaton searched = parser.table.automaton;
    std::ignore = settle(ambiguity::Contexts(specification.grammar, searched), parser.table,
                         {.witnesses = false}, options);
  }
  recount_conflicts(specification.semantics, parser);
  return parser;
}

}  // namespace takin::analysis

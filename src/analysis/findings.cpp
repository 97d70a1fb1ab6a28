#include "analysis/findings.h"

#include <map>

#include "analysis/ambiguity/all_parses.h"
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

bool partition_is_hint(const Specification& specification) {
  return specification.semantics.settings.partition_use.value == Settings::PartitionUse::hint;
}

Goals goals_for(const Specification& specification, const ParserTable& parser,
                std::span<const lr::Cell> lalr_conflicts) {
  const auto count = [](const ExpectedConflicts& expected) {
    return expected.shift_reduce.value_or(0) + expected.reduce_reduce.value_or(0);
  };
  const Semantics& semantics = specification.semantics;
  Goals goals{.deciders = !requested_construction(semantics.settings) &&
                          (specification.partition.empty() || partition_is_hint(specification)),
              .tolerated = count(semantics.expected)};
  for (const RuleSemantics& rule : semantics.rules) goals.tolerated += count(rule.expected);
  if (parser.forks) goals.forks = std::exchange(goals.tolerated, 0);
  goals.may_fork = parser.forks;
  if (!are_promised(semantics, lalr_conflicts)) {
    goals.are_promised = [&](std::span<const lr::Cell> cells) {
      return are_promised(semantics, cells);
    };
  }
  return goals;
}

// The minimal LR(1) table, with what the grammar's partition decides.
ParserTable start_auto(const Specification& specification, const SearchOptions& options,
                       std::vector<lookahead::PartitionFault>& faults) {
  ParserTable parser = build_table(specification, lr::Construction::minimal_lr1);
  if (specification.partition.empty()) return parser;
  std::vector<lr::Cell> cells = parser.open_conflicts;
  // A hint is not needed where a few tokens will do, and of no use against an ambiguity.
  if (partition_is_hint(specification) && !cells.empty()) {
    cells.clear();
    for (Attempts& one :
         settle(ambiguity::Contexts(specification.grammar, parser.table.automaton), parser.table,
                {.is_quick = true}, {options.effort, options.threads})) {
      if (!one.decider && !one.witness) cells.push_back(std::move(one.cell));
    }
  }
  faults = apply_partition(specification, parser.table, std::move(cells));
  return parser;
}

class Analyser {
public:
  Analyser(const Specification& specification, const SearchOptions& options,
           const Listener& listener)
      : specification_(specification),
        grammar_(specification.grammar),
        options_(options),
        listener_(listener),
        lalr_(build_table(specification, lr::Construction::lalr)),
        no_brackets_{lookahead::as_brackets(grammar_, {}).value()},
        lalr_graphs_(grammar_, lalr_.table.automaton, no_brackets_) {}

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
                                            : start_auto(specification_, options_, faults)};
    if (!specification_.partition.empty()) {
      if (construction) start_auto(specification_, options_, faults);
      found.partition_faults = std::move(faults);
    }
    if (!lalr_.open_conflicts.empty() || !found.parser.open_conflicts.empty()) {
      explain_conflicts(found);
    }
    give_verdict(found);
    // A matching %expect keeps yacc's defaults, whatever has been found.
    if (!construction && !lalr_.has_surprises()) {
      if (std::optional<Sentence> lost = lost_to_defaults(found)) {
        found.forgone = {std::move(*lost), lr::count_conflicts(found.parser.open_conflicts)};
      }
      found.parser = std::move(lalr_);
    } else if (found.parser.forks) {
      found.forks_are_expected =
          are_promised(specification_.semantics, lalr_.open_conflicts) ||
          are_promised(specification_.semantics, found.parser.open_conflicts);
    }
    return found;
  }

private:
  // A short sentence that needs a decided conflict, and that yacc's defaults reject. The defaults
  // for the other conflicts must not be to blame.
  [[nodiscard]] std::optional<Sentence> lost_to_defaults(const Findings& found) const {
    constexpr std::size_t most_tried = 50;
    if (found.conflicts.empty()) return std::nullopt;
    const ambiguity::Contexts contexts(grammar_, lalr_.table.automaton);
    std::optional<Sentence> best;
    std::size_t tried = 0;
    for (const ConflictFinding& conflict : found.conflicts) {
      if (conflict.outcome != Verdict::deterministic || ++tried > most_tried) continue;
      for (std::size_t action = 0; action < conflict.cell.action_count(); ++action) {
        const auto example = contexts.example(conflict.cell, action);
        if (!example) continue;
        Sentence sentence = example->sentence();
        if ((!best || sentence.size() < best->size()) && needs_lookahead(found, sentence)) {
          best = std::move(sentence);
        }
      }
    }
    return best;
  }

  // Whether every parse leaves yacc's defaults, and one of them only at decided conflicts.
  [[nodiscard]] bool needs_lookahead(const Findings& found, const Sentence& sentence) const {
    constexpr std::size_t most_parses = 20;
    const lr::Automaton& automaton = lalr_.table.automaton;
    const ambiguity::AllParses all =
        ambiguity::all_parses(grammar_, automaton, sentence, most_parses);
    bool is_needed = false;
    for (const ambiguity::Steps& parse : all.parses) {
      const std::vector<lr::Cell> cells = ambiguity::defaults_left(grammar_, automaton, parse);
      if (cells.empty()) return false;
      is_needed = is_needed || std::ranges::all_of(cells, [&](const lr::Cell& cell) {
                    const auto place = places_.find(core_of(automaton, cell));
                    return place != places_.end() &&
                           found.conflicts[place->second].outcome == Verdict::deterministic;
                  });
    }
    return is_needed && !all.has_more;
  }

  void explain_conflicts(Findings& found) {
    const lr::Automaton searched = found.parser.table.automaton;
    const ambiguity::Contexts contexts(grammar_, searched);
    const lr::ShortestPaths lalr_paths(lalr_.table.automaton, contexts.yields);
    for (const lr::Cell& cell : lalr_.open_conflicts) {
      places_[core_of(lalr_.table.automaton, cell)] = found.conflicts.size();
      found.conflicts.push_back({cell,
                                 stack_to(lalr_.table.automaton, lalr_paths, cell.state),
                                 Verdict::unknown,
                                 {.splits_states = true}});
    }
    const std::vector<Attempts> attempts = search(found, contexts);
    recount_conflicts(specification_.semantics, found.parser);

    std::vector<bool> is_decided(found.conflicts.size(), true);
    for (const lr::Cell& cell : found.parser.open_conflicts) {
      const auto place = places_.find(core_of(found.parser.table.automaton, cell));
      if (place != places_.end()) is_decided[place->second] = false;
    }
    for (const Attempts& one : attempts) {
      const auto place = places_.find(core_of(searched, one.cell));
      if (place == places_.end() || one.decider || is_decided[place->second]) continue;
      ConflictFinding& conflict = found.conflicts[place->second];
      if (!is_better(one, conflict.attempts, contexts.yields)) continue;
      conflict.attempts = one;
      if (one.witness) conflict.outcome = Verdict::ambiguous;
    }
    if (found.parser.table.automaton.size() == searched.size()) {
      add_resolutions(found, is_decided, contexts);
    } else {
      add_resolutions(found, is_decided,
                      ambiguity::Contexts(grammar_, found.parser.table.automaton));
    }
    parallel_for(found.conflicts.size(), options_.threads,
                 [&](std::size_t i) { add_examples(found.conflicts[i], contexts); });
    if (found.partition_faults && partition_is_hint(specification_)) {
      std::erase_if(*found.partition_faults, [&](const lookahead::PartitionFault& fault) {
        const auto place = places_.find({fault.cell.state, fault.cell.token});
        return place != places_.end() && found.conflicts[place->second].outcome != Verdict::unknown;
      });
    }
  }

  std::vector<Attempts> search(Findings& found, const ambiguity::Contexts& contexts) const {
    SearchOptions options = options_;
    // Precedence works otherwise in a weaker table, whose witnesses might not hold for the grammar.
    if (found.construction == lr::Construction::lr0 ||
        found.construction == lr::Construction::slr) {
      options.effort.level = 0;
    }
    Goals goals = goals_for(specification_, found.parser, lalr_.open_conflicts);
    // The parser will be LALR(1), whatever is found.
    if (!lalr_.has_surprises()) goals.tolerated = 0;
    // The faults of a partition must come first, and say why conflicts are open.
    const bool may_tell = listener_ && (!found.partition_faults || found.partition_faults->empty());
    // The listener's conflicts are kept apart, so that listening changes no result.
    std::vector<ConflictFinding> told = found.conflicts;
    return settle(contexts, found.parser.table, goals, options,
                  [&](std::span<const Attempts> attempts, std::size_t steps) {
                    if (!may_tell || !is_long(steps)) return;
                    std::swap(found.conflicts, told);
                    tell(found, attempts, contexts);
                    std::swap(found.conflicts, told);
                  });
  }

  // Whether a reader would have to wait for the end. Each conflict can cost a search, and a new
  // automaton for each fix.
  [[nodiscard]] bool is_long(std::size_t steps_so_far) const {
    constexpr std::size_t many_steps = 3'000'000;
    constexpr std::size_t many_states = 500;
    constexpr std::size_t few_conflicts = 4;
    return steps_so_far > many_steps || (lalr_.table.automaton.size() > many_states &&
                                         lalr_.open_conflicts.size() > few_conflicts);
  }

  void tell(Findings& found, std::span<const Attempts> attempts,
            const ambiguity::Contexts& contexts) const {
    std::vector<bool> is_decided;
    for (const ConflictFinding& conflict : found.conflicts) {
      is_decided.push_back(conflict.outcome == Verdict::unknown);
    }
    for (const Attempts& one : attempts) {
      const auto place = places_.find(core_of(contexts.automaton, one.cell));
      if (place == places_.end()) continue;
      if (!one.decider || !one.is_final) is_decided[place->second] = false;
      ConflictFinding& conflict = found.conflicts[place->second];
      if (!one.witness || conflict.outcome != Verdict::unknown) continue;
      conflict.attempts = one;
      conflict.outcome = Verdict::ambiguous;
    }
    add_resolutions(found, is_decided, contexts);
    parallel_for(found.conflicts.size(), options_.threads, [&](std::size_t i) {
      if (is_decided[i])
        test_without_splits(found, found.conflicts[i], found.conflicts[i].reach.tokens);
    });
    listener_(found);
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

  void illustrate(Resolution& resolution, const ambiguity::Contexts& contexts) const {
    const lr::Cell& cell = resolution.cell;
    // The shortest stack may be one that the token cannot follow.
    const auto last = contexts.example(cell, cell.action_count() - 1);
    resolution.stack =
        last ? last->stack : stack_to(contexts.automaton, contexts.paths, cell.state);
    if (!resolution.decider || resolution.decider->reach.kind == Reach::Kind::bounded) return;
    for (std::size_t action = 0; action < cell.action_count(); ++action) {
      const auto example =
          action + 1 == cell.action_count() ? last : contexts.example(cell, action);
      resolution.continuations.push_back(example ? example->after : Sentence());
    }
  }

  // Marks these conflicts as decided, and says how. `contexts` are of the table as it stands.
  void add_resolutions(Findings& found, const std::vector<bool>& is_decided,
                       const ambiguity::Contexts& contexts) const {
    const lookahead::DecidedTable& table = found.parser.table;
    for (std::size_t i = 0; i < is_decided.size(); ++i) {
      if (!is_decided[i]) continue;
      found.conflicts[i].outcome = Verdict::deterministic;
      found.brackets = table.brackets;
    }
    for (const lr::StateId state : table.automaton.ids()) {
      const lr::StateId core = table.automaton[state].core;
      for (auto place = places_.lower_bound({core, end_token});
           place != places_.end() && place->first.first == core; ++place) {
        if (!is_decided[place->second]) continue;
        ConflictFinding& conflict = found.conflicts[place->second];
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
        illustrate(resolution, contexts);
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
  // Returns whether `most_tokens` would.
  bool test_without_splits(const Findings& found, ConflictFinding& conflict,
                           std::size_t most_tokens) const {
    if (conflict.reach.kind != Reach::Kind::bounded) return true;
    if (most_tokens == 1) return false;
    std::size_t unsplit_tokens = conflict.reach.tokens;
    if (found.parser.table.automaton.size() != lalr_.table.automaton.size()) {
      constexpr std::int64_t steps = 1'500'000;
      Budget budget = options_.effort.budget(steps);
      const auto decider = lookahead::DeciderSearch(lalr_graphs_)
                               .run(conflict.cell, {&conflict.cell.state, 1},
                                    {Reach::Kind::bounded, budget.left(), most_tokens}, budget)
                               .decider;
      unsplit_tokens =
          decider && decider->reach.kind == Reach::Kind::bounded ? decider->reach.tokens : SIZE_MAX;
    }
    conflict.reach.splits_states = unsplit_tokens > conflict.reach.tokens;
    return unsplit_tokens <= most_tokens;
  }

  [[nodiscard]] Reach name_methods(Findings& found) const {
    Reach overall;
    for (const ConflictFinding& conflict : found.conflicts) overall = overall.join(conflict.reach);
    if (overall.tokens == 1 || overall.kind == Reach::Kind::mirror) return overall;
    // Only a deterministic grammar has a method of its own.
    const bool has_method = found.parser.open_conflicts.empty();
    std::atomic<bool> needs_split = false;
    parallel_for(found.conflicts.size(), options_.threads, [&](std::size_t i) {
      ConflictFinding& conflict = found.conflicts[i];
      if (conflict.outcome == Verdict::deterministic &&
          !test_without_splits(found, conflict,
                               has_method ? overall.tokens : conflict.reach.tokens)) {
        needs_split = true;
      }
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
  const Listener& listener_;
  ParserTable lalr_;
  std::vector<lookahead::Brackets> no_brackets_;
  lookahead::StackGraphs lalr_graphs_;
  std::map<CoreCell, std::size_t> places_;  // Of the conflicts, in the findings.
};

}  // namespace

Findings analyse(const Specification& specification, const SearchOptions& options,
                 const Listener& listener) {
  return Analyser(specification, options, listener).run();
}

ParserTable choose_table(const Specification& specification, const SearchOptions& options) {
  if (!specification.grammar.is_context_free()) {
    return choose_unrestricted_table(specification, options.effort);
  }
  const auto construction = requested_construction(specification.semantics.settings);
  ParserTable parser = build_table(specification, construction.value_or(lr::Construction::lalr));
  if (construction || !parser.has_surprises()) return parser;
  std::vector<lookahead::PartitionFault> faults;
  const std::vector<lr::Cell> lalr_conflicts = std::move(parser.open_conflicts);
  parser = start_auto(specification, options, faults);
  if (const Goals goals = goals_for(specification, parser, lalr_conflicts);
      goals.deciders && !parser.open_conflicts.empty()) {
    const lr::Automaton searched = parser.table.automaton;
    std::ignore =
        settle(ambiguity::Contexts(specification.grammar, searched), parser.table, goals, options);
  }
  recount_conflicts(specification.semantics, parser);
  return parser;
}

}  // namespace takin::analysis

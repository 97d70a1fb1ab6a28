#include "render/findings/explanations.h"

#include <fmt/format.h>

#include <set>

#include "base/text.h"
#include "grammar/as_written.h"
#include "grammar/words.h"
#include "render/findings/conditions.h"
#include "render/findings/readings.h"
#include "render/findings/remedies.h"

namespace takin::render {
namespace {

using analysis::ConflictFinding;

std::string show_split(const Grammar& grammar, const Sentence& before, const Sentence& after) {
  const std::string start = show_start(grammar, before);
  return fmt::format("{}:  {}", start.empty() ? "" : " this sentence" + start,
                     trim(show_words(grammar, before) + " • " + show_words(grammar, after)));
}

class Explainer {
public:
  Explainer(const Checked& checked, const fixes::Problem& problem)
      : checked_(checked),
        grammar_(checked.specification.grammar),
        problem_(problem),
        first_(checked.findings.conflicts[problem.conflicts.front()]) {}

  Diagnostic run() && {
    switch (first_.outcome) {
      case analysis::Verdict::deterministic: explain_decided(); break;
      case analysis::Verdict::ambiguous:
        show_parses();
        show_remedies();
        break;
      case analysis::Verdict::unknown: explain_unknown(); break;
    }
    return std::move(result_);
  }

  // These two are the halves of an ambiguity's explanation.
  Diagnostic parses() && {
    show_parses();
    return std::move(result_);
  }
  Diagnostic remedies() && {
    const Readings readings = line_up(grammar_, first_.attempts.cell, *first_.attempts.witness);
    begin(Severity::note, readings.rules[1],
          fmt::format(
              "more on the ambiguity of {}",
              show_symbols(grammar_, shifted_symbols(first_.attempts.witness->readings[0].form))));
    show_remedies();
    return std::move(result_);
  }

private:
  [[nodiscard]] bool is_default(std::size_t action) const {
    return action == first_.attempts.cell.default_action(grammar_) &&
           !checked_.specification.semantics.settings.forks();
  }

  void begin(Severity severity, RuleId rule, std::string message) {
    result_ = {severity, grammar_[rule].span, std::move(message)};
  }
  void line(const std::string& text) {
    result_.notes.push_back({{}, "  " + text, Note::Kind::continuation});
  }
  void show_other_rules(const lr::Cell& cell) {
    for (const RuleId rule : std::span(cell.rules).subspan(1)) {
      result_.note(grammar_[rule].span, "or this rule: " + show_as_written(checked_.specification,
                                                                           checked_.source, rule));
    }
  }

  void list_cells() {
    std::set<SymbolId> tokens;
    std::set<lr::StateId> states;
    for (const std::size_t i : problem_.conflicts) {
      tokens.insert(checked_.findings.conflicts[i].cell.token);
      states.insert(checked_.findings.conflicts[i].cell.state);
    }
    std::vector<std::string> token_names;
    std::vector<std::string> state_numbers;
    token_names.reserve(tokens.size());
    state_numbers.reserve(states.size());
    for (const SymbolId token : tokens) token_names.push_back(display_name(grammar_, token));
    for (const lr::StateId state : states) state_numbers.push_back(std::to_string(raw(state)));
    result_.note(
        {},
        fmt::format("{}, on {}, in state{} {}", counted(problem_.conflicts.size(), "conflict"),
                    abridged(token_names), states.size() == 1 ? "" : "s", abridged(state_numbers)));
  }

  void explain_decided() {
    using Kind = lookahead::Reach::Kind;
    const lookahead::Reach& reach = first_.reach;
    std::string means = reach.tokens == 1 ? "what came before"
                                          : fmt::format("{} tokens of lookahead", reach.tokens);
    if (reach.kind == Kind::regular) means = "reading ahead as far as needed";
    if (reach.kind == Kind::nested) means = "reading ahead over balanced brackets";
    if (reach.kind == Kind::counting) means = "reading ahead and counting";
    if (reach.kind == Kind::mirror) means = "parsing the whole input from its end first";
    begin(Severity::note, first_.cell.rules.front(),
          fmt::format("{} decided by {} ({})", counted(problem_.conflicts.size(), "conflict"),
                      means, reach.method()));
    show_other_rules(first_.cell);
    std::set<std::string> counts;
    for (const std::size_t i : problem_.conflicts) {
      for (const analysis::Resolution& resolution : checked_.findings.conflicts[i].resolutions) {
        line(describe_resolution(grammar_, resolution, checked_.findings.brackets));
        if (resolution.decider && resolution.decider->counter) {
          counts.insert(describe_counter(grammar_, *resolution.decider->counter));
        }
      }
    }
    for (const std::string& count : counts) result_.note({}, count);
  }

  void show_parses() {
    const lr::Cell& cell = first_.attempts.cell;
    const ambiguity::Witness& witness = *first_.attempts.witness;
    const Readings readings = line_up(grammar_, cell, witness);
    begin(Severity::warning, readings.rules[1],
          fmt::format("ambiguous: {} has two parses as {}{}",
                      show_symbols(grammar_, shifted_symbols(witness.readings[0].form)),
                      grammar_[readings.nonterminal].is_tail ? "the end of " : "",
                      grammar_[written_symbol(grammar_, readings.nonterminal)].name));
    if (grammar_.original(readings.rules[0]) != grammar_.original(readings.rules[1]) &&
        grammar_[readings.rules[0]].span.known()) {
      result_.note(grammar_[readings.rules[0]].span, "it competes with this rule");
    }
    const std::array actions{describe_action(grammar_, cell, witness.readings[0].action),
                             describe_action(grammar_, cell, witness.readings[1].action)};
    const std::size_t width = std::max(display_width(actions[0]), display_width(actions[1])) + 1;
    for (std::size_t side = 0; side < 2; ++side) {
      const std::string text =
          fmt::format("{:{}}  {}{}", actions[side] + ':', width, readings.lines[side],
                      is_default(witness.readings[side].action) ? "   (yacc's default)" : "");
      line(std::string(trim(text)));
    }
    const Sentence sentence = witness.sentence();
    const std::string words = show_words(grammar_, sentence);
    result_.note({},
                 fmt::format("a sentence{} with both parses: {}", show_start(grammar_, sentence),
                             words.empty() ? "the empty one" : words));
  }

  void show_fixes() {
    for (const fixes::Fix& fix : problem_.fixes) {
      result_.help(describe(fix) + ':');
      for (const std::string& step : spell_out(checked_.source, fix)) line(step);
      for (const std::string& effect : describe_effects(grammar_, checked_.findings, fix)) {
        line(effect);
      }
    }
  }

  void show_remedies() {
    list_cells();
    const Settings& settings = checked_.specification.semantics.settings;
    if (settings.forks()) {
      result_.note({},
                   settings.ambiguity.value == Settings::Ambiguity::first
                       ? "the parser follows both readings, and takes the first"
                       : "a GLR parser follows both readings, and %dprec or %merge settles them");
    }
    show_fixes();
    if (problem_.has_untried_fixes) {
      result_.help(fmt::format("--effort {} tries fixes for ten times as many problems",
                               checked_.effort.level + 1));
    } else if (problem_.fixes.empty() && !settings.forks()) {
      result_.help(
          "no declaration settles this alone; change the rules so that one reading is impossible");
    }
  }

  void explain_unknown() {
    const analysis::Attempts& attempts = first_.attempts;
    begin(Severity::warning, attempts.cell.rules.front(),
          "unsettled conflict " + describe_place(grammar_, first_.stack, first_.cell.token));
    show_other_rules(attempts.cell);
    for (std::size_t action = 0; action < first_.examples.size(); ++action) {
      const auto& example = first_.examples[action];
      line(describe_action(grammar_, attempts.cell, action) +
           (is_default(action) ? " (yacc's default)" : "") +
           (example ? " is right in" + show_split(grammar_, example->before, example->after) : ""));
    }
    list_cells();
    const auto outcome = [](bool ran_out) { return ran_out ? "ran out of budget" : "found none"; };
    if (attempts.sought_decider) {
      result_.note({},
                   fmt::format("the search for lookahead (k tokens, regular, nested, counting) {}",
                               outcome(attempts.decider_ran_out)));
    }
    if (attempts.sought_witness) {
      result_.note({}, fmt::format("the search for a sentence with two parses {}",
                                   outcome(attempts.witness_ran_out)));
    }
    if (checked_.findings.construction) {
      result_.help("--lr-type auto would try to decide it by lookahead");
    } else if (!checked_.effort.is_interrupted() &&
               (checked_.effort.level == 0 || attempts.decider_ran_out ||
                attempts.witness_ran_out)) {
      result_.help(fmt::format("--effort {} searches {}", checked_.effort.level + 1,
                               checked_.effort.level == 0 ? "for both" : "ten times as far"));
    }
    show_fixes();
  }

  const Checked& checked_;
  const Grammar& grammar_;
  const fixes::Problem& problem_;
  const ConflictFinding& first_;
  Diagnostic result_;
};

bool is_shown(const Checked& checked, std::size_t conflict) {
  return std::ranges::binary_search(checked.shown, conflict);
}

analysis::Verdict outcome_of(const Checked& checked, const fixes::Problem& problem) {
  return checked.findings.conflicts[problem.conflicts.front()].outcome;
}

}  // namespace

Diagnostic explain(const Checked& checked, const fixes::Problem& problem) {
  return Explainer(checked, problem).run();
}

Diagnostic explain(const Specification& specification, const lookahead::PartitionFault& fault) {
  const Grammar& grammar = specification.grammar;
  const bool is_rest = fault.block == specification.partition.size();
  Diagnostic result{Severity::error, grammar[fault.cell.rules.front()].span,
                    fmt::format("the partition does not decide state {}, {}", raw(fault.cell.state),
                                describe_place(grammar, fault.stack, fault.cell.token))};
  result.note(is_rest ? Span() : specification.partition[fault.block].span,
              fmt::format("block {}{} holds what follows the • in both of these", fault.block + 1,
                          is_rest ? ", the rest," : ""));
  ambiguity::Steps before;
  ambiguity::expand(grammar, ShortestYields(grammar), fault.stack, before);
  for (const auto& [action, rest] : {fault.first, fault.second}) {
    result.notes.push_back(
        {{},
         fmt::format("  {} is right in{}", describe_action(grammar, fault.cell, action),
                     show_split(grammar, shifted_symbols(before), rest)),
         Note::Kind::continuation});
  }
  return result.help(specification.semantics.settings.partition_use.value ==
                             Settings::PartitionUse::hint
                         ? "the search did not decide it either; refine the partition"
                         : "refine the partition, or `%define lr.partition hint` and takin will "
                           "search for the rest");
}

std::vector<Diagnostic> explain_all(const Checked& checked) {
  std::vector<Diagnostic> all;
  if (const auto& faults = checked.findings.partition_faults) {
    for (const auto& fault : *faults) all.push_back(explain(checked.specification, fault));
  }
  const bool has_faults = !all.empty();
  const auto shown = [&](std::size_t i) { return is_shown(checked, i); };
  for (fixes::Problem problem : checked.problems) {
    const analysis::Verdict outcome = outcome_of(checked, problem);
    // The faults have said why these are open.
    if (has_faults && outcome == analysis::Verdict::unknown) continue;
    if (const auto example = std::ranges::find_if(problem.conflicts, shown);
        outcome == analysis::Verdict::ambiguous && example != problem.conflicts.end()) {
      std::iter_swap(problem.conflicts.begin(), example);
      all.push_back(Explainer(checked, problem).remedies());
      continue;
    }
    if (outcome == analysis::Verdict::deterministic) std::erase_if(problem.conflicts, shown);
    if (!problem.conflicts.empty()) all.push_back(explain(checked, problem));
  }
  return all;
}

std::vector<Diagnostic> explain_early(const Checked& checked, std::vector<std::size_t>& shown) {
  const auto was_shown = [&](std::size_t i) { return is_shown(checked, i); };
  std::vector<Diagnostic> all;
  std::vector<std::size_t> added;
  for (fixes::Problem problem : checked.problems) {
    const analysis::Verdict outcome = outcome_of(checked, problem);
    const bool is_new = std::erase_if(problem.conflicts, was_shown) == 0;
    if (outcome == analysis::Verdict::ambiguous && is_new) {
      all.push_back(Explainer(checked, problem).parses());
      added.push_back(problem.conflicts.front());
    } else if (outcome == analysis::Verdict::deterministic && !problem.conflicts.empty()) {
      all.push_back(explain(checked, problem));
      added.insert(added.end(), problem.conflicts.begin(), problem.conflicts.end());
    }
  }
  shown.insert(shown.end(), added.begin(), added.end());
  sort_unique(shown);
  return all;
}

}  // namespace takin::render

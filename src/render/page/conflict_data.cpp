#include "render/page/conflict_data.h"

#include <fmt/core.h>

#include <set>

#include "base/text.h"
#include "grammar/words.h"
#include "render/findings/conditions.h"
#include "render/findings/explanations.h"
#include "render/findings/readings.h"
#include "render/findings/remedies.h"
#include "render/page/decider_graph.h"

namespace takin::page {
namespace {

using analysis::ConflictFinding;
using analysis::Verdict;
using Example = std::optional<ambiguity::Contexts::Example>;

// What the diagnostic advises, and with `with_notes`, what else it says away from the source.
Json export_remarks(const Diagnostic& diagnostic, bool with_notes) {
  Json remarks = Json::array();
  for (const Note& note : diagnostic.notes) {
    // A colon leads on to the lines of a fix, which the page shows by itself.
    if (note.message.ends_with(':')) continue;
    if (note.kind == Note::Kind::help || (with_notes && !note.where.known())) {
      remarks.push_back(trim(note.message));
    }
  }
  return remarks;
}

Json export_choice(const Grammar& grammar, const lr::Cell& cell, std::size_t action,
                   const Example& example) {
  Json choice{{"action", render::describe_action(grammar, cell, action)},
              {"rule", nullable(cell.rule_at(action))}};
  if (example) choice["example"] = {{"before", example->before}, {"after", example->after}};
  return choice;
}

Json export_steps(const ambiguity::Steps& steps) {
  Json all = Json::array();
  for (const ambiguity::Step& step : steps) {
    all.push_back(step.is_shift() ? Json{{"shift", step.symbol}} : Json{{"reduce", step.rule}});
  }
  return all;
}

// The rules whose items take part in a cell.
void add_rules(const Grammar& grammar, const lr::State& state, const lr::Cell& cell,
               std::set<RuleId>& rules) {
  rules.insert(cell.rules.begin(), cell.rules.end());
  if (!cell.shifts) return;
  for (const RuleId rule : grammar.uses_of(cell.token)) {
    for (const ItemId item :
         IdRange<ItemId>(raw(grammar.first_item(rule)), raw(grammar.last_item(rule)))) {
      if (grammar.after_dot(item) == cell.token && holds(grammar, state, item)) rules.insert(rule);
    }
  }
}

class ProblemExporter {
public:
  ProblemExporter(const render::Checked& checked, Encoder& encoder)
      : checked_(checked),
        grammar_(checked.specification.grammar),
        automaton_(checked.findings.parser.table.automaton),
        lalr_(analysis::build_table(checked.specification, lr::Construction::lalr).table.automaton),
        encoder_(encoder) {
    for (const lr::StateId id : automaton_.ids()) copies_[automaton_[id].core].push_back(id);
  }

  Json run(const fixes::Problem& problem) {
    const ConflictFinding& first = checked_.findings.conflicts[problem.conflicts.front()];
    const Diagnostic diagnostic = render::explain(checked_, problem);
    Json one{{"outcome", name_of(first.outcome)},
             {"title", diagnostic.message},
             {"remarks", export_remarks(diagnostic, false)}};
    std::set<RuleId> rules;
    for (const std::size_t i : problem.conflicts) {
      const ConflictFinding& conflict = checked_.findings.conflicts[i];
      const lr::Cell& cell = conflict.cell;
      one["cells"].push_back({{"token", cell.token}, {"states", copies_of(cell.state)}});
      if (first.outcome != Verdict::ambiguous) add_rules(grammar_, lalr_[cell.state], cell, rules);
      for (const analysis::Resolution& resolution : conflict.resolutions) {
        one["resolutions"].push_back(export_resolution(conflict, resolution));
      }
    }
    if (first.outcome == Verdict::deterministic) one["title"] = title_of_decided(first);
    if (first.outcome == Verdict::ambiguous) add_witness(first.attempts, one, rules);
    if (first.outcome == Verdict::unknown) add_attempts(first, one);
    for (const fixes::Fix& fix : problem.fixes) one["fixes"].push_back(export_fix(fix));
    one["rules"] = rules;
    return one;
  }

private:
  // The parser's states that stand for one of LALR(1).
  const std::vector<lr::StateId>& copies_of(lr::StateId state) {
    return copies_[lalr_[state].core];
  }

  // The diagnostic's own message does not tell one such problem from another in a list.
  [[nodiscard]] std::string title_of_decided(const ConflictFinding& conflict) const {
    std::vector<std::string> actions;
    for (std::size_t action = 0; action < conflict.cell.action_count(); ++action) {
      actions.push_back(render::describe_action(grammar_, conflict.cell, action));
    }
    return fmt::format("by {}: {}, on {}", conflict.reach.method(), listed(actions, "or"),
                       display_name(grammar_, conflict.cell.token));
  }

  Json export_resolution(const ConflictFinding& conflict, const analysis::Resolution& resolution) {
    // Under a matching %expect the parser is LALR(1), and lacks the copy that the resolution is
    // about.
    const std::vector<lr::StateId>& copies = copies_of(conflict.cell.state);
    const lr::StateId state = std::ranges::count(copies, resolution.cell.state) > 0
                                  ? resolution.cell.state
                                  : copies.at(0);
    const lr::Cell cell = lr::cell_at(automaton_, state, resolution.cell.token);
    if (!contexts_) contexts_.emplace(grammar_, automaton_);

    const auto& brackets = checked_.findings.brackets;
    Json one{{"text", render::describe_resolution(grammar_, resolution, brackets)},
             {"state", state},
             {"choices", Json::array()}};
    const bool scans =
        resolution.decider && resolution.decider->reach.kind != lookahead::Reach::Kind::mirror;
    if (scans && !resolution.decider->is_constant()) {
      one["graph"] = encoder_.graph(decider_graph(grammar_, resolution, brackets));
    }
    for (std::size_t action = 0; action < resolution.cell.action_count(); ++action) {
      if (scans &&
          std::ranges::count(resolution.decider->dfa, action, &regular::State::output) == 0) {
        continue;
      }
      const auto index = cell.index_of(resolution.cell.rule_at(action));
      one["choices"].push_back(export_choice(grammar_, resolution.cell, action,
                                             index ? contexts_->example(cell, *index) : Example()));
    }
    return one;
  }

  void add_witness(const analysis::Attempts& attempts, Json& problem,
                   std::set<RuleId>& rules) const {
    const ambiguity::Witness& witness = *attempts.witness;
    const render::Readings lined_up = render::line_up(grammar_, attempts.cell, witness);
    rules.insert(lined_up.rules.begin(), lined_up.rules.end());
    problem["sentence"] = witness.sentence();
    for (const ambiguity::Witness::Reading& reading : witness.readings) {
      problem["readings"].push_back(
          {{"action", render::describe_action(grammar_, attempts.cell, reading.action)},
           {"isDefault", reading.action == attempts.cell.default_action(grammar_) &&
                             !checked_.findings.parser.forks},
           {"steps", export_steps(reading.form)}});
    }
  }

  void add_attempts(const ConflictFinding& conflict, Json& problem) const {
    const analysis::Attempts& attempts = conflict.attempts;
    for (std::size_t action = 0; action < conflict.examples.size(); ++action) {
      problem["choices"].push_back(
          export_choice(grammar_, attempts.cell, action, conflict.examples[action]));
    }
    if (attempts.sought_decider) problem["deciderRanOut"] = attempts.decider_ran_out;
    if (attempts.sought_witness) problem["witnessRanOut"] = attempts.witness_ran_out;
  }

  [[nodiscard]] Json export_fix(const fixes::Fix& fix) const {
    std::vector<fixes::Edit> edits = fix.edits;
    if (fix.expect_edit) edits.push_back(*fix.expect_edit);
    std::ranges::stable_sort(edits, {}, [](const fixes::Edit& edit) { return edit.span.begin; });
    Json one{{"description", render::describe(fix)},
             {"effects", render::describe_effects(grammar_, checked_.findings, fix)},
             {"edits", Json::array()}};
    for (const auto& [span, text] : edits) {
      one["edits"].push_back({{"span", encoder_.span(span)}, {"text", text}});
    }
    return one;
  }

  const render::Checked& checked_;
  const Grammar& grammar_;
  const lr::Automaton& automaton_;
  const lr::Automaton lalr_;
  Encoder& encoder_;
  std::map<lr::StateId, std::vector<lr::StateId>> copies_;  // Of each core.
  std::optional<ambiguity::Contexts> contexts_;             // Only resolutions need them.
};

// An unrestricted derivation, as the moves of the parser that finds it.
ambiguity::Steps as_steps(const Grammar& grammar, const Sentence& sentence,
                          const unrestricted::Derivation& derivation) {
  ambiguity::Steps steps;
  std::vector<SymbolId> unread(sentence.rbegin(), sentence.rend());
  std::size_t height = 0;
  for (const auto& [position, id] : derivation) {
    const Rule& rule = grammar[id];
    for (; height < position + rule.rhs.size(); ++height, unread.pop_back()) {
      steps.push_back(ambiguity::Step::shift(unread.back()));
    }
    steps.push_back(ambiguity::Step::reduce(id));
    height = position + 1;
    unread.insert(unread.end(), rule.lhs_rest.rbegin(), rule.lhs_rest.rend());
  }
  return steps;
}

}  // namespace

const char* name_of(Verdict verdict) {
  if (verdict == Verdict::deterministic) return "deterministic";
  return verdict == Verdict::ambiguous ? "ambiguous" : "unknown";
}

Json export_problems(const render::Checked& checked, Encoder& encoder) {
  Json all = Json::array();
  if (checked.problems.empty()) return all;
  ProblemExporter exporter(checked, encoder);
  for (const fixes::Problem& problem : checked.problems) all.push_back(exporter.run(problem));
  return all;
}

Json export_problems(const render::CheckedUnrestricted& checked) {
  const Grammar& grammar = checked.grammar;
  Json all = Json::array();
  for (const analysis::UnrestrictedConflict& conflict : checked.findings.conflicts) {
    const lr::Cell& cell = conflict.cell;
    const Diagnostic diagnostic = render::explain(checked, conflict);
    std::set<RuleId> rules;
    add_rules(grammar, checked.findings.bounds.collection.automaton()[cell.state], cell, rules);
    Json one{{"outcome", name_of(conflict.witness ? Verdict::ambiguous : Verdict::unknown)},
             {"title", diagnostic.message},
             {"remarks", export_remarks(diagnostic, !conflict.witness)},
             {"rules", rules}};
    one["cells"].push_back({{"token", cell.token}, {"states", Json::array({cell.state})}});
    if (conflict.witness) {
      const auto& [sentence, derivations] = *conflict.witness;
      one["sentence"] = sentence;
      for (const unrestricted::Derivation& derivation : derivations) {
        one["readings"].push_back(
            {{"steps", export_steps(as_steps(grammar, sentence, derivation))}});
      }
    }
    all.push_back(std::move(one));
  }
  return all;
}

Json export_partition_faults(const render::Checked& checked, const Encoder& encoder) {
  Json all = Json::array();
  if (!checked.findings.partition_faults) return all;
  for (const lookahead::PartitionFault& fault : *checked.findings.partition_faults) {
    const Diagnostic diagnostic = render::explain(checked.specification, fault);
    Json spans = Json::array({encoder.span(diagnostic.where)});
    Json remarks = Json::array();
    for (const Note& note : diagnostic.notes) {
      spans.push_back(encoder.span(note.where));
      remarks.push_back(trim(note.message));
    }
    all.push_back({{"title", diagnostic.message},
                   {"spans", std::move(spans)},
                   {"remarks", std::move(remarks)}});
  }
  return all;
}

}  // namespace takin::page

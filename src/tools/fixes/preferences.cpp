#include "tools/fixes/preferences.h"

#include <fmt/core.h>

#include <map>

#include "tables/make_plan.h"
#include "tables/runtime_tables.h"
#include "tools/fixes/editor.h"
#include "tools/parsing/input.h"

namespace takin::fixes {
namespace {

class Preferences {
public:
  explicit Preferences(const Subject& subject)
      : subject_(subject),
        grammar_(subject.specification.grammar),
        semantics_(subject.specification.semantics),
        editor_(subject, accept_rule) {}

  std::optional<Fix> choose(const Problem& problem) {
    const bool forks = semantics_.settings.forks();
    const analysis::Verdict outcome = subject_.findings.conflicts[problem.conflicts[0]].outcome;
    if (outcome == analysis::Verdict::deterministic ||
        semantics_.settings.ambiguity.value == Settings::Ambiguity::first) {
      return std::nullopt;
    }
    std::optional<Fix> fix;
    if (outcome == analysis::Verdict::ambiguous) {
      const bool has_harmless_fix =
          std::ranges::any_of(problem.fixes, [](const Fix& one) { return !one.lost_sentence; });
      if (has_harmless_fix && !forks) return std::nullopt;
      fix = rank_rules(problem);
      if (!fix && !has_harmless_fix) return prefer_first(problem);
    } else if (!forks && !subject_.findings.parser.conflicts_are_expected) {
      fix = {Fix::Kind::fork, {}};
    }
    if (fix && !forks) fix->edits.insert(fix->edits.begin(), editor_.declare_last("%glr-parser"));
    return fix;
  }

private:
  using Alternative = syntax::NodeId;

  [[nodiscard]] const ambiguity::Witness& witness_of(std::size_t conflict) const {
    return *subject_.findings.conflicts[conflict].attempts.witness;
  }
  // Of the phrase that has the two parses.
  [[nodiscard]] std::array<RuleId, 2> top_rules(std::size_t conflict) const {
    std::array<RuleId, 2> rules{};
    for (std::size_t side = 0; side < 2; ++side) {
      const std::vector<RuleId> reduced = reduced_rules(witness_of(conflict).readings[side].form);
      rules[side] = reduced.empty() ? accept_rule : reduced.back();
    }
    return rules;
  }

  // %dprec chooses between two alternatives. The first witness that has a pair says which wins.
  std::optional<Fix> rank_rules(const Problem& problem) {
    auto ranks = ranks_;
    Fix fix{Fix::Kind::rank_rules, {}};
    std::map<Alternative, RuleId> ranked;
    for (const std::size_t i : problem.conflicts) {
      const std::array<RuleId, 2> rules = top_rules(i);
      std::array<std::uint32_t, 2> levels{};
      for (std::size_t side = 0; side < 2; ++side) {
        const std::optional<syntax::Node> alternative = editor_.alternative_of(rules[side]);
        const Preference& written = semantics_.rules[rules[side]].preference;
        if (!alternative || !written.merger.empty()) return std::nullopt;
        levels[side] = written.level;
        if (levels[side] > 0) continue;
        if (editor_.takes_part_in_forks(rules[side])) return std::nullopt;
        ranked.emplace(alternative->id(), rules[side]);
        levels[side] = ranks[alternative->id()];
      }
      const auto [one, other] = std::array{editor_.alternative_of(rules[0])->id(),
                                           editor_.alternative_of(rules[1])->id()};
      if (levels[1] == 0) levels[1] = ranks[other] = levels[0] == 1 ? 2 : 1;
      if (levels[0] == 0) levels[0] = ranks[one] = levels[1] + 1;
      if (one == other || levels[0] == levels[1]) return std::nullopt;
      if (fix.effects.empty()) fix.effects.push_back({i, levels[0] > levels[1] ? 0U : 1U});
    }
    if (ranked.empty()) return std::nullopt;
    for (const auto& [alternative, rule] : ranked) {
      fix.edits.push_back(editor_.append(rule, fmt::format("%dprec {}", ranks[alternative])));
    }
    ranks_ = std::move(ranks);
    return fix;
  }

  // Parsers with actions do not have it.
  std::optional<Fix> prefer_first(const Problem& problem) {
    const std::array<RuleId, 2> rules = top_rules(problem.conflicts.front());
    if (semantics_.settings.ambiguity.is_given() ||
        std::ranges::any_of(semantics_.rules,
                            [](const auto& rule) { return rule.action.has_value(); }) ||
        std::ranges::all_of(rules,
                            [&](RuleId rule) { return editor_.takes_part_in_forks(rule); })) {
      return std::nullopt;
    }
    Fix fix{Fix::Kind::prefer_first, {editor_.declare_last("%define parse.ambiguity first")}};
    const ambiguity::Witness& witness = witness_of(problem.conflicts.front());
    const std::vector<RuleId> first = first_parse(witness.sentence());
    for (std::size_t side = 0; side < 2; ++side) {
      if (written(reduced_rules(witness.readings[side].parse)) != first) continue;
      fix.effects.push_back({problem.conflicts.front(), side});
    }
    return fix;
  }

  [[nodiscard]] std::vector<RuleId> written(std::vector<RuleId> rules) const {
    std::erase_if(rules, [&](RuleId rule) { return grammar_.is_entry_rule(rule); });
    return rules;
  }

  // By the parser itself. Empty if it is too large for that.
  std::vector<RuleId> first_parse(const Sentence& sentence) try {
    if (!std::exchange(has_tried_parser_, true)) {
      Specification edited = subject_.specification;
      edited.semantics.settings.ambiguity.value = Settings::Ambiguity::first;
      edited.semantics.lexicon = {};
      parser_.emplace(edited,
                      make_plan(grammar_, subject_.findings.parser.table,
                                tables::DefaultReductions::most, tables::OpenConflicts::fork));
    }
    if (!parser_) return {};
    const std::vector<SymbolId> starts = grammar_.starts();
    const auto start = std::ranges::find(starts, grammar_.marked_start(sentence));
    const tables::RuntimeTables parser =
        start == starts.end()
            ? *parser_
            : parser_->starting_from(static_cast<std::size_t>(start - starts.begin()));
    return written(
        parsing::reductions(*parser, grammar_.unmarked(sentence)).value_or(std::vector<RuleId>()));
  } catch (const LimitExceeded&) {
    return {};
  }

  const Subject& subject_;
  const Grammar& grammar_;
  const Semantics& semantics_;
  Editor editor_;
  // What earlier problems were offered, so that all their fixes can be applied together.
  std::map<Alternative, std::uint32_t> ranks_;
  bool has_tried_parser_ = false;
  std::optional<tables::RuntimeTables> parser_;
};

}  // namespace

void add_preferences(const Subject& subject, std::vector<Problem>& problems) {
  Preferences preferences(subject);
  for (Problem& problem : problems) {
    if (std::optional<Fix> fix = preferences.choose(problem))
      problem.fixes.push_back(std::move(*fix));
  }
}

}  // namespace takin::fixes

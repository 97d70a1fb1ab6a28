#include <fmt/core.h>

#include "grammar/words.h"
#include "render/tables/rule_lines.h"

namespace takin::render {
namespace {

class TextReport {
public:
  TextReport(const TableFacts& facts, TableDetail detail, Glyphs glyphs)
      : facts_(facts), grammar_(facts.grammar), detail_(detail), glyphs_(glyphs) {}

  std::string run(const std::map<lr::StateId, std::string>& explanations) && {
    write_useless();
    write_conflicts();
    section("Grammar", rule_listing([](RuleId) { return true; }));
    section("Terminals, with rules where they appear", terminals());
    section("Nonterminals, with rules where they appear", nonterminals());
    for (const lr::StateId id : facts_.automaton.ids()) {
      write_state(id);
      if (const auto found = explanations.find(id); found != explanations.end()) {
        paragraph(found->second);
      }
    }
    return std::move(text_);
  }

private:
  // A symbol, and what the state does on it.
  using Row = std::pair<std::string_view, std::string>;

  [[nodiscard]] const std::string& name(SymbolId symbol) const {
    return display_name(grammar_, symbol);
  }

  void paragraph(const std::string& lines) {
    if (!lines.empty()) text_.append("\n").append(lines);
  }
  void begin_section(std::string_view first_lines) {
    text_.append(text_.empty() ? "" : "\n\n").append(first_lines);
  }
  void section(std::string_view title, const std::string& lines) {
    if (lines.empty()) return;
    begin_section(fmt::format("{}\n", title));
    paragraph(lines);
  }

  // A blank line parts the rules of different nonterminals.
  void list_rule(std::string& lines, std::size_t number, const std::string& lhs,
                 const std::string& rhs) {
    const bool continues = !lines.empty() && lhs == last_lhs_;
    if (!lines.empty() && !continues) lines += '\n';
    lines += fmt::format("  {} {}\n", rule_head(number, lhs, continues),
                         rhs.empty() ? glyphs_.empty : rhs);
    last_lhs_ = lhs;
  }

  template <class Filter>
  std::string rule_listing(Filter is_listed) {
    std::string lines;
    for (const RuleId id : grammar_.rules()) {
      if (!is_listed(id)) continue;
      const Rule& rule = grammar_[id];
      list_rule(lines, raw(id), name(rule.lhs), show_right_side(grammar_, rule));
    }
    return lines;
  }

  void write_useless() {
    const Removed& removed = facts_.semantics.removed;
    std::string lines;
    for (const Removed::Nonterminal& symbol : removed.nonterminals) {
      lines += fmt::format("    {}\n", symbol.name);
    }
    section("Nonterminals useless in grammar", std::exchange(lines, {}));
    for (const SymbolId token : grammar_.tokens()) {
      if (facts_.is_unused(token)) lines += fmt::format("    {}\n", name(token));
    }
    section("Terminals unused in grammar", std::exchange(lines, {}));
    std::size_t number = grammar_.rules().size();
    for (const Removed::Rule& rule : removed.rules) {
      std::string rhs;
      for (const std::string& symbol : rule.rhs) rhs.append(rhs.empty() ? "" : " ").append(symbol);
      list_rule(lines, number++, rule.lhs, rhs);
    }
    section("Rules useless in grammar", lines);
    section("Rules useless in parser due to conflicts",
            rule_listing([&](RuleId rule) { return facts_.is_useless_in_parser(rule); }));
  }

  void write_conflicts() {
    std::string lines;
    for (const lr::StateId id : facts_.automaton.ids()) {
      const lr::ConflictCounts counts = lr::count_conflicts(facts_.conflicts(id));
      if (!counts.any()) continue;
      lines += fmt::format("State {} conflicts:", raw(id));
      if (counts.shift_reduce > 0) {
        lines += fmt::format(" {} shift/reduce{}", counts.shift_reduce,
                             counts.reduce_reduce > 0 ? "," : "");
      }
      if (counts.reduce_reduce > 0) lines += fmt::format(" {} reduce/reduce", counts.reduce_reduce);
      lines += '\n';
    }
    if (!lines.empty()) begin_section(lines);
  }

  [[nodiscard]] std::string symbol_head(SymbolId symbol, std::int64_t number) const {
    const std::string& type = facts_.semantics.symbols[symbol].type;
    return fmt::format("    {}{} ({})", name(symbol), type.empty() ? "" : " <" + type + '>',
                       number);
  }

  static std::string rule_numbers(std::span<const RuleId> rules) {
    std::string text;
    RuleId last = none<RuleId>;
    for (const RuleId rule : rules) {
      if (std::exchange(last, rule) != rule) text += fmt::format(" {}", raw(rule));
    }
    return text;
  }

  [[nodiscard]] std::string terminals() const {
    std::string lines;
    for (const SymbolId token : facts_.tokens_by_code()) {
      lines += fmt::format("{}{}\n", symbol_head(token, facts_.semantics.symbols[token].code),
                           rule_numbers(grammar_.uses_of(token)));
    }
    return lines;
  }

  [[nodiscard]] std::string nonterminals() const {
    std::string lines;
    for (const SymbolId symbol : grammar_.nonterminals()) {
      lines += fmt::format("{}\n        on left:{}\n", symbol_head(symbol, raw(symbol)),
                           rule_numbers(grammar_.rules_of(symbol)));
      if (grammar_.uses_of(symbol).empty()) continue;
      lines += fmt::format("        on right:{}\n", rule_numbers(grammar_.uses_of(symbol)));
    }
    return lines;
  }

  void write_rows(const std::vector<Row>& rows) {
    std::size_t width = 0;
    for (const Row& row : rows) width = std::max(width, display_width(row.first));
    if (!rows.empty()) text_ += '\n';
    for (const auto& [symbol, action] : rows) {
      text_.append("    ").append(symbol).append(width + 2 - display_width(symbol), ' ');
      text_.append(action).append("\n");
    }
  }

  void write_transitions(std::span<const lr::Transition> transitions, const std::string& verb) {
    std::vector<Row> rows;
    rows.reserve(transitions.size());
    for (const auto& [symbol, target] : transitions) {
      rows.emplace_back(name(symbol), verb + std::to_string(raw(target)));
    }
    write_rows(rows);
  }

  [[nodiscard]] std::string show_reduction(const ListedReduction& reduction) const {
    std::string action = reduction.rule == accept_rule
                             ? "accept"
                             : fmt::format("reduce using rule {} ({})", raw(reduction.rule),
                                           name(grammar_[reduction.rule].lhs));
    switch (reduction.fate) {
      case ListedReduction::Fate::overruled: return '[' + action + ']';
      case ListedReduction::Fate::possible: return action + ", if lookahead decides so";
      case ListedReduction::Fate::taken: break;
    }
    return action;
  }

  void write_actions(lr::StateId id) {
    const lr::State& state = facts_.automaton[id];
    write_transitions(state.shifts, "shift, and go to state ");
    std::vector<Row> rows;
    rows.reserve(state.errors.size());
    for (const SymbolId token : state.errors) {
      rows.emplace_back(name(token), "error (nonassociative)");
    }
    write_rows(std::exchange(rows, {}));
    for (const ListedReduction& reduction : facts_.reductions(id)) {
      const bool is_default = reduction.token == none<SymbolId>;
      rows.emplace_back(is_default ? std::string_view("$default") : name(reduction.token),
                        show_reduction(reduction));
    }
    write_rows(rows);
    write_transitions(state.gotos, "go to state ");
  }

  void write_state(lr::StateId id) {
    std::string lines;
    for (const std::string& line : item_lines(facts_, id, detail_, glyphs_)) {
      lines.append("  ").append(line).append("\n");
    }
    section(fmt::format("State {}", raw(id)), std::exchange(lines, {}));
    write_actions(id);
    if (detail_.solved) {
      for (const Resolution& one : facts_.resolutions(id)) {
        lines += fmt::format("    Conflict between rule {} and token {} resolved as {}{} ({}).\n",
                             raw(one.rule), name(one.token),
                             one.outcome == Resolution::Outcome::error ? "an " : "",
                             one.outcome_word(), one.reason);
      }
      paragraph(std::exchange(lines, {}));
    }
    for (const ListedDecider& decider : facts_.deciders(id)) {
      lines += fmt::format("    Lookahead decides {}.\n", decider.resolution);
    }
    paragraph(lines);
  }

  const TableFacts& facts_;
  const Grammar& grammar_;
  TableDetail detail_;
  Glyphs glyphs_;
  std::string last_lhs_;
  std::string text_;
};

}  // namespace

std::string table_text(const TableFacts& facts, TableDetail detail, Glyphs glyphs,
                       const std::map<lr::StateId, std::string>& explanations) {
  return TextReport(facts, detail, glyphs).run(explanations);
}

}  // namespace takin::render

#include "tools/fixes/proposals.h"

#include <fmt/core.h>

#include <set>

#include "base/text.h"

namespace takin::fixes {
namespace {

class PrecedenceProposal {
public:
  PrecedenceProposal(const Subject& subject, std::span<const lr::Cell> cells)
      : subject_(subject),
        grammar_(subject.specification.grammar),
        first_token_(cells.front().token) {
    for (const lr::Cell& cell : cells) {
      if (grammar_[cell.token].precedence.level == 0) tokens_.insert(cell.token);
    }
    for (const lr::Cell& cell : cells) {
      for (const RuleId rule : cell.rules) {
        if (tokens_.contains(grammar_[rule].precedence_token)) {
          has_operators_ = true;
        } else if (grammar_.precedence_of(rule).level == 0) {
          unmarked_rules_.insert(rule);
        }
      }
    }
  }

  // The side that wins is declared after all other precedence, and the other before it.
  [[nodiscard]] Fix make(Fix::Kind kind) const {
    const bool shifts = kind == Fix::Kind::prefer_shift;
    std::string token_line;
    for (const SymbolId token : tokens_) token_line += ' ' + name_in_file(token);
    if (!tokens_.empty()) {
      token_line.insert(0, !has_operators_ ? "%precedence" : shifts ? "%right" : "%left");
    }
    const std::string marker = marker_name(shifts);
    const std::string marker_line = unmarked_rules_.empty() ? "" : "%precedence " + marker;

    Fix fix{kind, {}};
    const Layout& layout = subject_.specification.semantics.layout;
    add_line(fix, shifts ? marker_line : token_line,
             std::min(layout.first_precedence, layout.end_of_declarations));
    add_line(fix, shifts ? token_line : marker_line, layout.end_of_declarations);
    // With EBNF, several rules are written in one place.
    std::set<std::uint32_t> ends;
    for (const RuleId rule : unmarked_rules_) ends.insert(grammar_[rule].span.end);
    for (const std::uint32_t end : ends) fix.edits.push_back({{end, end}, " %prec " + marker});
    return fix;
  }

private:
  [[nodiscard]] std::string name_in_file(SymbolId token) const {
    return grammar_[token].name == "$end" ? "YYEOF" : grammar_[token].name;
  }

  // Named for a rule too, so that the fixes of different problems can be applied together.
  [[nodiscard]] std::string marker_name(bool shifts) const {
    if (unmarked_rules_.empty()) return "";
    const std::string& token = grammar_[first_token_].name;
    const std::string& lhs = grammar_[grammar_[*unmarked_rules_.begin()].lhs].name;
    std::string name = is_c_identifier(token)
                           ? (shifts ? "BELOW_" : "ABOVE_") + token
                           : (is_c_identifier(lhs) ? lhs : "rule") + (shifts ? "_LOW" : "_HIGH");
    name = to_upper(name);
    while (subject_.source.text().find(name) != std::string_view::npos) name += '_';
    return name;
  }

  void add_line(Fix& fix, const std::string& line, std::uint32_t place) const {
    if (line.empty()) return;
    const std::string_view text = subject_.source.text();
    const char* line_end = text.find("\r\n") == std::string_view::npos ? "\n" : "\r\n";
    // Before the blank line that sets off a %%, not after it.
    if (place == subject_.specification.semantics.layout.end_of_declarations) {
      const std::size_t after_text =
          text.find('\n', text.substr(0, place).find_last_not_of(" \t\r\n") + 1);
      if (after_text < place && !trim(text.substr(0, place)).empty()) {
        place = static_cast<std::uint32_t>(after_text + 1);
      }
    }
    fix.edits.push_back({{place, place}, line + line_end});
  }

  const Subject& subject_;
  const Grammar& grammar_;
  SymbolId first_token_;
  std::set<SymbolId> tokens_;  // Those without precedence.
  std::set<RuleId> unmarked_rules_;
  bool has_operators_ = false;  // Some rule takes its precedence from one of the tokens.
};

// Whether the left side can still derive the empty string without this rule.
bool is_doubly_empty(const Grammar& grammar, RuleId spare) {
  IdSet<SymbolId> nullable(grammar.symbols().size());
  const auto is_nullable = [&](SymbolId symbol) { return nullable.contains(symbol); };
  for (bool grew = true; std::exchange(grew, false);) {
    for (const RuleId rule : grammar.rules()) {
      if (rule != spare && std::ranges::all_of(grammar[rule].rhs, is_nullable) &&
          nullable.insert(grammar[rule].lhs)) {
        grew = true;
      }
    }
  }
  return is_nullable(grammar[spare].lhs);
}

bool repeats_a_rule(const Grammar& grammar, RuleId rule) {
  return std::ranges::any_of(grammar.rules_of(grammar[rule].lhs), [&](RuleId other) {
    return other < rule && grammar[other].rhs == grammar[rule].rhs;
  });
}

}  // namespace

std::vector<Fix> propose_fixes(const Subject& subject, std::span<const lr::Cell> cells,
                               const ambiguity::Witness& witness) {
  const auto& [grammar, semantics, partition] = subject.specification;
  std::set<RuleId> rules;
  for (const lr::Cell& cell : cells) rules.insert(cell.rules.begin(), cell.rules.end());
  for (const auto& reading : witness.readings) {
    for (const RuleId rule : reduced_rules(reading.form)) rules.insert(rule);
  }

  std::vector<Fix> fixes;
  Fix duplicates{Fix::Kind::remove_duplicate, {}};
  for (const RuleId rule : rules) {
    const Edit removal{semantics.rules[rule].removal, ""};
    if (!removal.span.known()) continue;
    if (repeats_a_rule(grammar, rule)) {
      duplicates.edits.push_back(removal);
      duplicates.removed_rules.push_back(rule);
    } else if (grammar[rule].rhs.empty() && is_doubly_empty(grammar, rule)) {
      fixes.push_back({Fix::Kind::remove_empty, {removal}, {rule}});
    }
  }
  if (!duplicates.edits.empty()) return {duplicates};

  if (subject.notation == front::Notation::bison && std::ranges::all_of(cells, &lr::Cell::shifts)) {
    const PrecedenceProposal proposal(subject, cells);
    for (const Fix::Kind kind : {Fix::Kind::prefer_shift, Fix::Kind::prefer_reduce}) {
      fixes.push_back(proposal.make(kind));
    }
  }
  return fixes;
}

}  // namespace takin::fixes

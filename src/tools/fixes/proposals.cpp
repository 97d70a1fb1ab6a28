#include "tools/fixes/proposals.h"

#include <fmt/core.h>

#include <set>

#include "base/text.h"
#include "front/yacc/directives.h"

namespace takin::fixes {
namespace {

using syntax::Kind;
using syntax::Node;

std::uint32_t end_of_declarations(const Subject& subject) {
  return front::yacc::end_of_declarations(subject.specification.semantics.tree);
}

// Where a declaration binds looser than all others.
std::uint32_t before_all_precedence(const Subject& subject) {
  for (const Node item : subject.specification.semantics.tree.root().children()) {
    if (item.is(Kind::separator)) break;
    const front::yacc::Directive* directive = front::yacc::directive_of(item, subject.source);
    if (directive != nullptr && directive->form == front::yacc::Directive::Form::precedence) {
      return item.span().begin;
    }
  }
  return end_of_declarations(subject);
}

// An alternative goes with its own bar, or else with the next one's, or else with its left side.
// Nowhere for a rule that cannot be deleted alone.
Span removal_of(const Semantics& semantics, RuleId id) {
  const Origin origin = semantics.rules[id].origin;
  if (origin.rule == none<syntax::NodeId> || semantics.rules[id].expansion.is_ebnf) return {};
  const Node rule = semantics.tree[origin.rule];
  const Node alternative = semantics.tree[origin.body];
  if (alternative.first().is(Kind::bar)) return alternative.span();
  for (const Node later : rule.children_after(alternative)) {
    if (later.is(Kind::semicolon)) continue;
    if (!later.is(Kind::alternative)) return {};
    const Node::Children parts = alternative.children_after(alternative.first());
    return {parts.empty() ? alternative.span().end : (*parts).span().begin,
            later.first().span().end};
  }
  return rule.span();
}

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
    add_line(fix, shifts ? marker_line : token_line, before_all_precedence(subject_));
    add_line(fix, shifts ? token_line : marker_line, end_of_declarations(subject_));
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
    if (place == end_of_declarations(subject_)) {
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

bool asks_for_forks(const Semantics& semantics, const Source& source) {
  using Skeleton = Settings::Skeleton;
  const Settings& settings = semantics.settings;
  const Skeleton skeleton = settings.skeleton.value;
  if (settings.forks() || settings.nondeterministic.value || settings.predicates.value ||
      skeleton == Skeleton::glr_c || skeleton == Skeleton::glr_cc ||
      skeleton == Skeleton::glr2_cc) {
    return true;
  }
  return std::ranges::any_of(semantics.tree.root().descendants(), [&](syntax::NodeId id) {
    const Node node = semantics.tree[id];
    const std::string_view text = node.is(Kind::annotation) ? source.text(node.first().span()) : "";
    return text == "%dprec" || text == "%merge";
  });
}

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
    const Edit removal{removal_of(semantics, rule), ""};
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

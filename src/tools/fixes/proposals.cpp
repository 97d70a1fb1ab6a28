#include "tools/fixes/proposals.h"

#include <set>

#include "base/text.h"
#include "tools/fixes/editor.h"
#include "tools/fixes/operators.h"

namespace takin::fixes {
namespace {

using syntax::Kind;
using syntax::Node;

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
      : editor_(subject, cells.front().rules.front()),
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
    for (const SymbolId token : tokens_) token_line += ' ' + editor_.name_of(token);
    if (!tokens_.empty()) {
      token_line.insert(0, !has_operators_ ? "%precedence" : shifts ? "%right" : "%left");
    }
    const std::string marker = marker_name(shifts);
    const std::string marker_line = unmarked_rules_.empty() ? "" : "%precedence " + marker;

    Fix fix{kind, {}};
    const auto [looser, tighter] =
        shifts ? std::pair(marker_line, token_line) : std::pair(token_line, marker_line);
    if (!looser.empty()) fix.edits.push_back(editor_.declare_loosest(looser));
    if (!tighter.empty()) fix.edits.push_back(editor_.declare_last(tighter));
    // With EBNF, several rules are written in one place.
    for (std::set<std::uint32_t> ends; const RuleId rule : unmarked_rules_) {
      if (ends.insert(grammar_[rule].span.end).second) {
        fix.edits.push_back(editor_.append(rule, "%prec " + marker));
      }
    }
    return fix;
  }

private:
  // Named for a rule too, so that the fixes of different problems can be applied together.
  [[nodiscard]] std::string marker_name(bool shifts) const {
    if (unmarked_rules_.empty()) return "";
    const std::string& token = grammar_[first_token_].name;
    const std::string& lhs = grammar_[grammar_[*unmarked_rules_.begin()].lhs].name;
    return editor_.new_name(is_c_identifier(token) ? (shifts ? "BELOW_" : "ABOVE_") + token
                                                   : (is_c_identifier(lhs) ? lhs : "rule") +
                                                         (shifts ? "_LOW" : "_HIGH"));
  }

  Editor editor_;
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

  const Editor editor(subject, cells.front().rules.front());
  std::vector<Fix> fixes;
  Fix duplicates{Fix::Kind::remove_duplicate, {}};
  for (const RuleId rule : rules) {
    const Edit removal{removal_of(semantics, rule), ""};
    if (!removal.span.known() || editor.takes_part_in_forks(rule)) continue;
    if (repeats_a_rule(grammar, rule)) {
      duplicates.edits.push_back(removal);
      duplicates.removed_rules.push_back(rule);
    } else if (grammar[rule].rhs.empty() && is_doubly_empty(grammar, rule)) {
      fixes.push_back({Fix::Kind::remove_empty, {removal}, {rule}});
    }
  }
  if (!duplicates.edits.empty()) return {duplicates};

  if (subject.notation != front::Notation::bison ||
      !std::ranges::all_of(cells, &lr::Cell::shifts)) {
    return fixes;
  }
  const PrecedenceProposal proposal(subject, cells);
  const std::array choices{proposal.make(Fix::Kind::prefer_shift),
                           proposal.make(Fix::Kind::prefer_reduce)};
  if (std::optional<Fix> levels = order_operators(subject, cells);
      levels && std::ranges::count(choices, levels->edits, &Fix::edits) == 0) {
    fixes.push_back(std::move(*levels));
  }
  fixes.insert(fixes.end(), choices.begin(), choices.end());
  return fixes;
}

}  // namespace takin::fixes

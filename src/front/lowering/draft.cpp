#include "front/lowering/draft.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "front/lowering/actions.h"
#include "front/lowering/expansion.h"
#include "front/lowering/lexicon.h"
#include "front/lowering/marks.h"
#include "front/lowering/soft_keywords.h"
#include "front/lowering/starts.h"
#include "front/syntax/limits.h"

namespace takin::front {
namespace {

// Whether a symbol of an unrestricted left side is a token is known only when all is read.
void check_left_sides(Draft& draft, Diagnostics& diagnostics) {
  SymbolTable& table = draft.symbols;
  bool is_context_free = true;
  syntax::NodeId reported = none<syntax::NodeId>;
  for (const DraftRule& rule : draft.rules) {
    if (rule.lhs_rest.empty()) continue;
    is_context_free = false;
    bool has_nonterminal = false;
    for (std::size_t i = 0; i <= rule.lhs_rest.size(); ++i) {
      const Occurrence& use = i == 0 ? rule.lhs : rule.lhs_rest[i - 1];
      if (table[use.symbol].kind == SymbolKind::token) continue;
      table.define(use.symbol, use.span);
      if (i > 0) table[use.symbol].is_pushed_nonterminal = true;
      has_nonterminal = true;
    }
    if (!has_nonterminal && std::exchange(reported, rule.origin.rule) != rule.origin.rule) {
      diagnostics.error(rule.lhs.span.through(rule.lhs_rest.back().span),
                        "a left side needs a nonterminal, and these are all tokens");
    }
  }
  for (std::size_t i = 0; i < draft.rules.size() && !is_context_free; ++i) {
    std::vector<Occurrence> uses = draft.rules[i].rhs;
    uses.insert(uses.end(), draft.rules[i].lhs_rest.begin(), draft.rules[i].lhs_rest.end());
    uses.push_back(draft.rules[i].lhs);
    for (std::size_t at = 0; at < uses.size(); ++at) {
      const std::uint32_t number = raw(table.resolve(uses[at].symbol));
      const bool is_error = number == raw(error_token);
      if (number >= built_in_token_count || (is_error && at < draft.rules[i].rhs.size())) continue;
      diagnostics.error(uses[at].span, is_error ? "error cannot stand in a left side"
                                                : "a grammar with unrestricted rules cannot use " +
                                                      table[uses[at].symbol].name);
    }
  }
}

void check_symbols(Draft& draft, Diagnostics& diagnostics) {
  SymbolTable& table = draft.symbols;
  std::vector<std::string_view> defined;
  for (const NameId id : table.symbols()) {
    if (table[id].kind != SymbolKind::undecided) defined.emplace_back(table[id].name);
  }
  const auto report_undefined = [&](NameId id, Span span, Severity severity) {
    SymbolEntry& entry = table[id];
    if (entry.kind != SymbolKind::undecided) return;
    entry.kind = SymbolKind::nonterminal;
    Diagnostic& found = diagnostics.add(
        {severity, span,
         fmt::format("symbol {} is used, but is not defined as a token and has no rules",
                     entry.name)});
    if (!diagnostics.overflowing()) found.suggest(entry.name, defined);
  };

  for (const Occurrence& start : draft.starts) {
    report_undefined(start.symbol, start.span, Severity::error);
    if (table[start.symbol].kind != SymbolKind::token) continue;
    diagnostics.error(start.span,
                      fmt::format("the start symbol {} is a token", table[start.symbol].name));
  }
  for (const DraftRule& rule : draft.rules) {
    for (const Occurrence& use : rule.rhs) report_undefined(use.symbol, use.span, Severity::error);
  }
  for (const DraftRestriction& restriction : draft.restrictions) {
    for (const std::vector<Occurrence>& sequence : restriction.sequences) {
      for (const Occurrence& use : sequence)
        report_undefined(use.symbol, use.span, Severity::error);
    }
  }
  for (const NameId id : table.symbols()) {
    report_undefined(id, table[id].span, Severity::warning);
    if (table[id].name.starts_with('"') && !table[id].is_hidden && !draft.has_patterns) {
      diagnostics.warn(Warning::dangling_alias, table[id].span,
                       fmt::format("string literal {} not attached to a symbol", table[id].name));
    }
  }
}

// Tokens and then nonterminals, each in the order of their spans.
std::vector<NameId> numbering_order(const SymbolTable& table) {
  std::vector<NameId> order = table.symbols();
  std::ranges::stable_sort(order.begin() + built_in_token_count, order.end(), {}, [&](NameId id) {
    return std::tuple(table[id].kind, table[id].is_start_marker, !table[id].is_pushed_nonterminal,
                      table[id].name != "$accept", table[id].span.begin);
  });
  return order;
}

// Under api.token.raw, a token's code is its number.
void assign_raw_codes(std::span<const NameId> tokens, Draft& draft, Diagnostics& diagnostics) {
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    SymbolEntry& token = draft.symbols[tokens[i]];
    if (token.name.starts_with('\'')) {
      diagnostics.error(token.span,
                        "character literals cannot be used together with api.token.raw");
    }
    token.code = {static_cast<int>(i), {}};
  }
}

// Undeclared codes follow the highest declared one, and leave the characters alone.
void assign_token_codes(std::span<const NameId> tokens, Draft& draft, Diagnostics& diagnostics) {
  constexpr int error_code = 256;
  std::map<int, NameId> owners;
  for (const NameId id : tokens) {
    const SymbolEntry& token = draft.symbols[id];
    if (!token.code) continue;
    const auto [owner, is_new] = owners.emplace(token.code->value, id);
    if (is_new) continue;
    const SymbolEntry& first = draft.symbols[owner->second];
    diagnostics
        .error(token.code->span,
               fmt::format("code {} reassigned to token {}", token.code->value, token.name))
        .note(first.span, fmt::format("previous declaration for {}", first.name));
  }
  SymbolEntry& error = draft.symbols[tokens[raw(error_token)]];
  if (!error.code && !owners.contains(error_code)) error.code = {error_code, {}};
  int highest = std::max(error_code, owners.rbegin()->first);
  for (const NameId id : tokens) {
    SymbolEntry& token = draft.symbols[id];
    if (token.code) continue;
    if (highest == INT32_MAX) {
      diagnostics.error(draft.symbols[owners.rbegin()->second].code->span,
                        "no token code is left above this one");
      return;
    }
    token.code = {++highest, {}};
  }
}

// Bison makes each mid-rule action an empty rule, numbered just before the rule that holds it.
class RuleLowering {
public:
  RuleLowering(const Draft& draft, std::span<const NameId> order) : draft_(draft) {
    for (const NameId id : order) numbers_.emplace(id, id_at<SymbolId>(numbers_.size()));
    add({order_of(draft.symbols.find("$accept")), {order_of(draft.start->symbol), end_token}}, {});
  }

  void lower(DraftRule& written, RuleActions actions) {
    Rule rule{.lhs = order_of(written.lhs.symbol), .rhs = {}, .span = written.span};
    for (const Occurrence& use : written.lhs_rest) rule.lhs_rest.push_back(order_of(use.symbol));
    if (written.token_before != none<NameId>)
      rule.precedence_token = order_of(written.token_before);
    rule.rhs.reserve(written.rhs.size());
    for (std::size_t i = 0; i < written.rhs.size(); ++i) {
      const Occurrence& use = written.rhs[i];
      rule.rhs.push_back(order_of(use.symbol));
      if (use.midrule && lowered_midrules_.insert(use.symbol).second) {
        add({.lhs = rule.rhs.back(), .rhs = {}, .span = use.span},
            {std::move(actions.midrule[i]), use.midrule->expected});
      } else if (draft_.default_precedence &&
                 draft_.symbols[use.symbol].kind == SymbolKind::token) {
        rule.precedence_token = rule.rhs.back();
      }
    }
    const bool has_prec = written.precedence_token != none<NameId>;
    if (has_prec) rule.precedence_token = order_of(written.precedence_token);
    add(std::move(rule),
        {std::move(actions.final), written.expected, has_prec, written.origin,
         std::move(actions.named), std::move(written.expansion), written.preference});
  }

  [[nodiscard]] SymbolId order_of(NameId id) const {
    return numbers_.at(draft_.symbols.resolve(id));
  }

  IdVector<RuleId, Rule> rules;
  IdVector<RuleId, RuleSemantics> semantics;

private:
  void add(Rule rule, RuleSemantics rule_semantics) {
    rules.add(std::move(rule));
    semantics.add(std::move(rule_semantics));
    rule_limit.check(rules.size() - 1);
  }

  const Draft& draft_;
  tsl::robin_map<NameId, SymbolId> numbers_;
  std::set<NameId> lowered_midrules_;  // The rules of an expansion share them.
};

// Warns of a %destructor or %printer for a tag that no symbol gets.
void check_code_by_tag(Draft& draft, std::optional<Declared<Code>> SymbolEntry::*own,
                       const CodeByTag& by_tag, std::string_view directive,
                       Diagnostics& diagnostics) {
  if (by_tag.empty()) return;
  std::set<std::string> types{"", "*"};
  std::set<const Code*> used;
  for (const NameId id : draft.symbols.symbols()) {
    const SymbolEntry& entry = draft.symbols[id];
    if (entry.type) types.insert(entry.type->value);
    used.insert(code_for(entry, entry.*own, by_tag));
  }
  for (const auto& [tag, code] : by_tag) {
    if (used.contains(&code)) continue;
    diagnostics.warn(
        Warning::other, code.span,
        types.contains(tag)
            ? fmt::format("useless {} for type <{}>", directive, tag)
            : fmt::format("type <{}> is used, but is not associated to any symbol", tag));
    // As in Bison, its @$ still turns locations on.
    Diagnostics ignored;
    std::ignore = resolve_symbol_code(code, "", draft.semantics.settings, ignored);
  }
}

SymbolSemantics semantics_of(const SymbolEntry& entry, const Draft& draft, Settings& settings,
                             Diagnostics& diagnostics) {
  SymbolSemantics result{.type = entry.type ? entry.type->value : "",
                         .code = entry.code ? entry.code->value : -1,
                         .is_translatable = entry.is_translatable,
                         .written_string = entry.written_string};
  if (const Code* code = code_for(entry, entry.destructor, draft.destructors)) {
    result.destructor = resolve_symbol_code(*code, result.type, settings, diagnostics);
  }
  if (const Code* code = code_for(entry, entry.printer, draft.printers)) {
    result.printer = resolve_symbol_code(*code, result.type, settings, diagnostics);
  }
  return result;
}

}  // namespace

std::optional<Specification> finish(Draft draft, Diagnostics& diagnostics) {
  SymbolTable& table = draft.symbols;
  draft.start = draft.rules.front().lhs;
  std::ranges::move(draft.hidden_rules, std::back_inserter(draft.rules));
  if (!expand_ebnf(draft, diagnostics)) return std::nullopt;
  choose_start(draft, diagnostics);
  table.define(table.mention("$accept", {}), {});
  check_left_sides(draft, diagnostics);
  check_symbols(draft, diagnostics);

  const std::vector<NameId> order = numbering_order(table);
  const auto token_count = static_cast<std::size_t>(std::ranges::count_if(order, [&](NameId id) {
    return table[id].kind == SymbolKind::token || table[id].is_pushed_nonterminal;
  }));
  token_limit.check(token_count - built_in_token_count);
  (draft.semantics.settings.raw_tokens.value ? assign_raw_codes : assign_token_codes)(
      std::span(order).first(token_count), draft, diagnostics);

  RuleLowering lowering(draft, order);
  for (DraftRule& rule : draft.rules) {
    lowering.lower(rule, rule.resolved ? std::move(*rule.resolved)
                                       : resolve_actions(rule, draft, diagnostics));
  }
  const auto number_of = [&](NameId id) { return lowering.order_of(id); };
  draft.semantics.restrictions = finish_restrictions(draft, number_of, diagnostics);
  add_soft_literals(draft);
  draft.semantics.lexicon = finish_lexicon(draft, number_of, diagnostics);
  check_code_by_tag(draft, &SymbolEntry::destructor, draft.destructors, "%destructor", diagnostics);
  check_code_by_tag(draft, &SymbolEntry::printer, draft.printers, "%printer", diagnostics);
  Semantics semantics = std::move(draft.semantics);
  semantics.rules = std::move(lowering.semantics);
  for (const Code& code : draft.initial_actions) {
    semantics.initial_actions.push_back(
        resolve_symbol_code(code, "", semantics.settings, diagnostics));
  }
  IdVector<SymbolId, Symbol> symbols;
  for (const NameId id : order) {
    const SymbolEntry& entry = table[id];
    symbols.add({.name = entry.name,
                 .word = entry.is_hidden || !entry.stem.empty() ? entry.name : "",
                 .alias = entry.alias,
                 .precedence = entry.precedence ? entry.precedence->value : Precedence{},
                 .span = entry.span,
                 .is_pushed_nonterminal = entry.is_pushed_nonterminal,
                 .is_hidden = entry.is_hidden,
                 .is_tail = entry.is_tail,
                 .is_start_marker = entry.is_start_marker,
                 .is_inlined = entry.is_inlined,
                 .stem = entry.stem});
    semantics.symbols.add(semantics_of(entry, draft, semantics.settings, diagnostics));
  }
  if (!diagnostics.has_errors())
    mark_soft_keywords(draft, number_of, symbols, semantics, diagnostics);
  if (diagnostics.has_errors()) return std::nullopt;
  return Specification{Grammar(std::move(symbols), token_count, std::move(lowering.rules)),
                       std::move(semantics)};
}

}  // namespace takin::front

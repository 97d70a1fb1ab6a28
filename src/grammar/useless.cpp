#include "grammar/useless.h"

#include <fmt/core.h>

#include "grammar/as_written.h"
#include "grammar/words.h"

namespace takin {
namespace {

struct Usefulness {
  IdSet<SymbolId> productive;
  IdSet<SymbolId> useful_symbols;
  IdSet<RuleId> useful_rules;
};

Usefulness find_useful(const Grammar& grammar) {
  IdSet<SymbolId> tokens(grammar.symbols().size());
  for (const SymbolId token : grammar.tokens()) tokens.insert(token);
  Usefulness found{tokens, tokens, IdSet<RuleId>(grammar.rules().size())};

  IdSet<RuleId> productive_rules(grammar.rules().size());
  for (const RuleId rule : grammar.rules_deriving(tokens)) {
    productive_rules.insert(rule);
    found.productive.insert(grammar[rule].lhs);
  }
  std::vector<SymbolId> pending{grammar[accept_rule].lhs};
  while (!pending.empty()) {
    const SymbolId symbol = pending.back();
    pending.pop_back();
    if (!found.useful_symbols.insert(symbol)) continue;
    for (const RuleId rule : grammar.rules_of(symbol)) {
      if (!productive_rules.contains(rule)) continue;
      found.useful_rules.insert(rule);
      pending.insert(pending.end(), grammar[rule].rhs.begin(), grammar[rule].rhs.end());
    }
  }
  return found;
}

void warn_of_useless(const Specification& specification, const Source& source,
                     const Usefulness& found, Diagnostics& diagnostics) {
  const Grammar& grammar = specification.grammar;
  for (const SymbolId symbol : grammar.nonterminals()) {
    if (found.useful_symbols.contains(symbol) || grammar[symbol].is_tail) continue;
    if (found.productive.contains(symbol) && source.is_imported(grammar[symbol].span)) continue;
    diagnostics
        .warn(Warning::other, grammar[symbol].span,
              fmt::format("nonterminal useless in grammar: {}", grammar[symbol].name))
        .note({}, found.productive.contains(symbol) ? "no sentence of the start symbol uses it"
                                                    : "it derives no string of tokens");
  }
  // One rule speaks for all that EBNF makes of an alternative.
  syntax::NodeId reported = none<syntax::NodeId>;
  for (const RuleId rule : grammar.rules()) {
    if (found.useful_rules.contains(rule) || !found.useful_symbols.contains(grammar[rule].lhs)) {
      continue;
    }
    const syntax::NodeId body = specification.semantics.rules[rule].origin.body;
    if (std::exchange(reported, body) == body) continue;
    diagnostics.warn(
        Warning::other, grammar[rule].span,
        fmt::format("rule useless in grammar: {}", show_as_written(specification, source, rule)));
  }
}

Removed list_useless(const Specification& specification, const Usefulness& found) {
  const Grammar& grammar = specification.grammar;
  Removed removed;
  for (const SymbolId symbol : grammar.nonterminals()) {
    if (found.useful_symbols.contains(symbol)) continue;
    removed.nonterminals.push_back(
        {grammar[symbol].name, specification.semantics.symbols[symbol].type});
  }
  for (const RuleId id : grammar.rules()) {
    if (found.useful_rules.contains(id)) continue;
    removed.rules.push_back(spell_rule(grammar, specification.semantics, id));
  }
  return removed;
}

Specification keep_useful(Specification specification, const Usefulness& found) {
  const Grammar& grammar = specification.grammar;
  Semantics& semantics = specification.semantics;
  IdVector<SymbolId, SymbolId> renumbered(grammar.symbols().size(), none<SymbolId>);
  IdVector<SymbolId, Symbol> symbols;
  auto symbol_semantics = std::exchange(semantics.symbols, {});
  for (const SymbolId symbol : found.useful_symbols) {
    renumbered[symbol] = symbols.add(grammar[symbol]);
    semantics.symbols.add(std::move(symbol_semantics[symbol]));
  }
  IdVector<RuleId, Rule> rules;
  auto rule_semantics = std::exchange(semantics.rules, {});
  for (const RuleId id : found.useful_rules) {
    Rule rule = grammar[id];
    rule.lhs = renumbered[rule.lhs];
    for (SymbolId& symbol : rule.rhs) symbol = renumbered[symbol];
    rules.add(std::move(rule));
    semantics.rules.add(std::move(rule_semantics[id]));
  }
  return Specification{Grammar(std::move(symbols), grammar.tokens().size(), std::move(rules)),
                       std::move(semantics), std::move(specification.partition)};
}

}  // namespace

std::optional<Specification> remove_useless(Specification specification, const Source& source,
                                            Diagnostics& diagnostics) {
  const Grammar& grammar = specification.grammar;
  Semantics& semantics = specification.semantics;
  const Usefulness found = find_useful(grammar);
  for (const SymbolId symbol : grammar.starts()) {
    if (found.productive.contains(symbol)) continue;
    const Symbol& start = grammar[symbol];
    diagnostics
        .error(start.span, fmt::format("start symbol {} does not derive any sentence", start.name))
        .help("every derivation goes on forever: give the recursion a rule that ends it");
    return std::nullopt;
  }
  if (found.useful_symbols.size() == grammar.symbols().size() &&
      found.useful_rules.size() == grammar.rules().size()) {
    return specification;
  }
  // A flag that picks a part of the grammar is meant to leave the rest out.
  if (!semantics.settings.start.is_given())
    warn_of_useless(specification, source, found, diagnostics);
  semantics.removed = list_useless(specification, found);
  return keep_useful(std::move(specification), found);
}

std::optional<Specification> without_useless(Specification specification) {
  const Usefulness found = find_useful(specification.grammar);
  if (!found.productive.contains(specification.grammar.start())) return std::nullopt;
  return keep_useful(std::move(specification), found);
}

Removed::Rule spell_rule(const Grammar& grammar, const Semantics& semantics, RuleId id) {
  Removed::Rule rule{grammar[grammar[id].lhs].name, {}};
  rule.rhs.reserve(grammar[id].rhs.size());
  for (const SymbolId symbol : grammar[id].rhs) rule.rhs.push_back(display_name(grammar, symbol));
  if (semantics.rules[id].has_prec) rule.prec = grammar[id].precedence_token;
  return rule;
}

std::vector<SymbolId> unused_tokens(const Grammar& grammar) {
  TokenSet gives_precedence = grammar.no_tokens();
  for (const RuleId rule : grammar.rules()) {
    const SymbolId token = grammar[rule].precedence_token;
    if (token != none<SymbolId>) gives_precedence.insert(token);
  }
  std::vector<SymbolId> unused;
  for (const SymbolId token : grammar.terminals()) {
    if (grammar.uses_of(token).empty() && !gives_precedence.contains(token)) {
      unused.push_back(token);
    }
  }
  return unused;
}

}  // namespace takin

#include "grammar/words.h"

#include <tsl/robin_set.h>

#include "base/text.h"

namespace takin {
namespace {

bool is_literal(std::string_view name) {
  return name.size() >= 2 && (name.front() == '\'' || name.front() == '"');
}

std::string escape_spaces(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) result += c == ' ' ? "\\040" : std::string(1, c);
  return result;
}

template <class Spelling>
std::string join_symbols(std::span<const SymbolId> symbols, Spelling spelling) {
  std::string text;
  for (const SymbolId symbol : symbols) {
    if (!text.empty()) text += ' ';
    text += spelling(symbol);
  }
  return text;
}

std::string join_names(const Grammar& grammar, std::span<const SymbolId> symbols) {
  return join_symbols(symbols, [&](SymbolId symbol) { return display_name(grammar, symbol); });
}

}  // namespace

std::string unquoted_word(std::string_view name) {
  if (!is_literal(name) || name.size() == 2) return escape_spaces(name);
  const std::string_view inside = name.substr(1, name.size() - 2);
  std::string word;
  for (std::size_t i = 0; i < inside.size(); ++i) {
    const std::string_view pair = inside.substr(i, 2);
    if (pair == "\\\\" || pair == "\\'" || pair == "\\\"") ++i;
    word += inside[i];
  }
  return escape_spaces(word);
}

void assign_words(IdVector<SymbolId, Symbol>& symbols) {
  tsl::robin_set<std::string> taken;
  for (Symbol& symbol : symbols) {
    if (symbol.word.empty() && !is_literal(symbol.name)) symbol.word = escape_spaces(symbol.name);
    taken.insert(symbol.word);
  }
  for (Symbol& symbol : symbols) {
    if (!symbol.word.empty()) continue;
    symbol.word = unquoted_word(symbol.name);
    if (taken.contains(symbol.word)) symbol.word = escape_spaces(symbol.name);
    while (!taken.insert(symbol.word).second) symbol.word += '\'';
  }
}

const std::string& display_name(const Grammar& grammar, SymbolId symbol) {
  return grammar[symbol].alias.empty() ? grammar[symbol].name : grammar[symbol].alias;
}

const std::string& tree_word(const Grammar& grammar, SymbolId symbol) {
  return grammar[symbol].stem.empty() ? grammar[symbol].word : grammar[symbol].stem;
}

std::string show_symbols(const Grammar& grammar, std::span<const SymbolId> symbols) {
  symbols = grammar.unmarked(symbols);
  return symbols.empty() ? "ε" : join_names(grammar, symbols);
}

std::string show_words(const Grammar& grammar, std::span<const SymbolId> symbols) {
  return join_symbols(grammar.unmarked(symbols),
                      [&](SymbolId symbol) { return grammar[symbol].word; });
}

std::string show_start(const Grammar& grammar, std::span<const SymbolId> symbols) {
  const SymbolId start = grammar.marked_start(symbols);
  return start == none<SymbolId> ? "" : " of " + grammar[start].name;
}

std::string show_right_side(const Grammar& grammar, const Rule& rule) {
  return join_names(grammar, rule.rhs);
}

std::string show_left_side(const Grammar& grammar, const Rule& rule) {
  if (rule.lhs_rest.empty()) return grammar[rule.lhs].name;
  return '(' + show_symbols(grammar, rule.left_side()) + ')';
}

std::string show_rule(const Grammar& grammar, RuleId rule) {
  return show_left_side(grammar, grammar[rule]) + ": " + show_symbols(grammar, grammar[rule].rhs);
}

std::string show_item(const Grammar& grammar, ItemId item) {
  const Rule& rule = grammar[grammar.rule_of(item)];
  const auto before = std::span(rule.rhs).first(grammar.dot_of(item));
  const auto after = grammar.rest_of(item);
  std::string text = show_left_side(grammar, rule) + ": ";
  if (!before.empty()) text += join_names(grammar, before) + ' ';
  text += "•";
  if (!after.empty()) text += ' ' + join_names(grammar, after);
  return text;
}

}  // namespace takin

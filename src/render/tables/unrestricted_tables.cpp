#include "render/tables/unrestricted_tables.h"

#include <fmt/format.h>

#include "base/text.h"
#include "grammar/words.h"

namespace takin::render {
namespace {

template <class Symbols>
std::string table_words(const Grammar& grammar, const Symbols& symbols,
                        std::string_view separator) {
  std::vector<std::string> words;
  words.reserve(symbols.size());
  for (const SymbolId symbol : symbols) words.push_back(table_word(grammar, symbol));
  return fmt::format("{}", fmt::join(words, separator));
}

std::string harris_item(const Grammar& grammar, ItemId item) {
  const Rule& rule = grammar[grammar.rule_of(item)];
  const bool is_start = grammar.rule_of(item) == accept_rule;
  std::string text = is_start ? grammar[grammar.start()].word + "' ->"
                              : show_words(grammar, rule.left_side()) + " ->";
  for (std::size_t at = 0; at <= rule.rhs.size(); ++at) {
    if (at == grammar.dot_of(item)) text += " •";
    if (at < rule.rhs.size() && rule.rhs[at] != end_token) text += ' ' + grammar[rule.rhs[at]].word;
  }
  return text;
}

std::string table_entry(const analysis::UnrestrictedFindings& findings, lr::StateId id,
                        SymbolId symbol, bool is_token) {
  const lr::State& state = findings.parser.table.automaton[id];
  std::vector<std::string> moves;
  if (const lr::StateId target = state.target(symbol); target != none<lr::StateId>) {
    if (symbol == end_token) moves.emplace_back("R0");
    if (raw(target) < findings.bounds.collection.states().size())
      moves.push_back(fmt::format("S{}", raw(target)));
  }
  for (const lr::Reduction& reduction : state.reductions) {
    if (is_token && state.reduces(reduction.rule, symbol))
      moves.push_back(fmt::format("R{}", raw(reduction.rule)));
  }
  return fmt::format("{}", fmt::join(moves, "/"));
}

}  // namespace

std::string show_item_sets(const CheckedUnrestricted& checked) {
  const unrestricted::Bounds& bounds = checked.findings.bounds;
  std::string text;
  for (const lr::StateId state : bounds.collection.states()) {
    text += fmt::format("State {}\n", raw(state));
    for (const ItemId item : bounds.collection.items(state)) {
      const unrestricted::PlacedId id = bounds.collection.placed(state, item);
      text += fmt::format("  {}{}\n", harris_item(checked.grammar, item),
                          !bounds.upper.live.contains(id)   ? "    (pruned)"
                          : !bounds.lower.live.contains(id) ? "    (perhaps pruned)"
                                                            : "");
    }
    text += '\n';
  }
  return text;
}

std::string show_lookahead_sets(const CheckedUnrestricted& checked) {
  const Grammar& grammar = checked.grammar;
  const unrestricted::Bounds& bounds = checked.findings.bounds;
  const auto line = [&](const std::string& name, const TokenSet& upper, const TokenSet& lower) {
    return fmt::format("{} {} {{{}}}\n", name, upper == lower ? "=" : "⊆",
                       table_words(grammar, upper, ", "));
  };
  std::string text;
  const auto least = follow_sets(grammar, bounds.collection, bounds.lower);
  for (const auto& [left, tokens] : follow_sets(grammar, bounds.collection, bounds.upper)) {
    text += line("FOLLOW(" + show_words(grammar, left) + ')', tokens, least.at(left));
  }
  text += '\n';
  for (const lr::StateId state : bounds.collection.states()) {
    for (const ItemId item : bounds.collection.items(state)) {
      const unrestricted::PlacedId id = bounds.collection.placed(state, item);
      if (grammar.after_dot(item) != none<SymbolId> || !bounds.upper.live.contains(id)) continue;
      text += line(fmt::format("FIRST([{}, {}])", raw(state), harris_item(grammar, item)),
                   bounds.upper.first[id], bounds.lower.first[id]);
    }
  }
  return text + '\n';
}

std::string show_parse_table(const CheckedUnrestricted& checked) {
  const Grammar& grammar = checked.grammar;
  std::vector<SymbolId> columns(grammar.terminals().begin(), grammar.terminals().end());
  columns.push_back(end_token);
  std::ranges::copy_if(grammar.symbols(), std::back_inserter(columns), [&](SymbolId symbol) {
    return !grammar.is_terminal(symbol) && symbol != grammar[accept_rule].lhs;
  });
  std::vector<std::vector<std::string>> rows{{"State"}};
  for (const SymbolId symbol : columns) rows[0].push_back(table_word(grammar, symbol));
  for (const lr::StateId state : checked.findings.bounds.collection.states()) {
    std::vector<std::string>& row = rows.emplace_back(1, std::to_string(raw(state)));
    for (const SymbolId symbol : columns) {
      row.push_back(table_entry(checked.findings, state, symbol, grammar.is_token(symbol)));
    }
  }
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], display_width(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i)
      (line += row[i]).append(widths[i] + 2 - display_width(row[i]), ' ');
    (text += trim(line)) += '\n';
  }
  return text + '\n';
}

}  // namespace takin::render

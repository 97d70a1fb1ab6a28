#include "render/tables/unrestricted_tables.h"

#include <fmt/format.h>

#include "analysis/unrestricted/lookahead_grammar.h"
#include "base/regular/to_regex.h"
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

// [n, k, p] is the item of state n that has p symbols of rule k before its dot.
IdVector<unrestricted::PlacedId, std::string> item_names(const CheckedUnrestricted& checked) {
  const unrestricted::Collection& collection = checked.findings.bounds.collection;
  IdVector<unrestricted::PlacedId, std::string> names;
  for (const lr::StateId state : collection.states()) {
    for (const ItemId item : collection.items(state)) {
      names.add(fmt::format("[{}, {}, {}]", raw(state), raw(checked.grammar.rule_of(item)),
                            checked.grammar.dot_of(item)));
    }
  }
  return names;
}

std::string show_strings(const Grammar& grammar,
                         const std::optional<unrestricted::LookaheadStrings>& strings) {
  constexpr std::size_t most_terms = 2'000;
  if (!strings) return "is not solved";
  const regular::Dfa& machine = strings->machine;
  if (machine.empty()) return "= ∅";
  IdSet<regular::StateId> finals(machine.size());
  for (const regular::StateId state : machine.ids()) {
    if (machine[state].output != 0) finals.insert(state);
  }
  const auto regex = to_regex(machine, regular::start_state, finals, most_terms);
  if (!regex) return "is too long to show";
  return (strings->is_exact ? "= " : "⊆ ") +
         show(*regex, [&](std::span<const regular::Letter> letters) {
           std::vector<SymbolId> symbols;
           for (const regular::Letter letter : letters) symbols.push_back(SymbolId{letter});
           const std::string words = table_words(grammar, symbols, " | ");
           return symbols.size() == 1 ? words : "( " + words + " )";
         });
}

}  // namespace

std::string show_lookahead_grammar(const CheckedUnrestricted& checked) {
  const Grammar& grammar = checked.grammar;
  const auto productions = lookahead_grammar(grammar, checked.findings.bounds.collection);
  const auto names = item_names(checked);
  std::string text;
  std::vector<SymbolId> omega;
  for (const unrestricted::PlacedId item : names.ids()) {
    for (const auto& [cancelled, before, from] : productions[item]) {
      text += names[item] + " ->";
      for (std::size_t i = cancelled.size(); i-- > 0;)
        text += ' ' + grammar[cancelled[i]].word + "⁻¹";
      for (const SymbolId symbol : before) text += ' ' + table_word(grammar, symbol);
      text += from == none<unrestricted::PlacedId> ? "\n" : ' ' + names[from] + '\n';
    }
  }
  for (const RuleId rule : grammar.rules())
    omega.insert(omega.end(), grammar[rule].lhs_rest.begin(), grammar[rule].lhs_rest.end());
  sort_unique(omega);
  for (const SymbolId symbol : omega) text += fmt::format("{0}⁻¹ {0} -> ε\n", grammar[symbol].word);
  return text + '\n';
}

std::string show_lookahead_strings(const CheckedUnrestricted& checked, const Effort& effort) {
  constexpr std::int64_t steps = 100'000'000;
  const auto solutions =
      solve(checked.grammar, lookahead_grammar(checked.grammar, checked.findings.bounds.collection),
            effort.budget(steps));
  const auto names = item_names(checked);
  std::string text;
  for (const unrestricted::PlacedId item : names.ids())
    text += fmt::format("{} {}\n", names[item], show_strings(checked.grammar, solutions[item]));
  return text + '\n';
}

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
  if (grammar.is_written(error_token)) columns.push_back(error_token);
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

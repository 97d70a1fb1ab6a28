#include "render/tables/rule_lines.h"

#include <fmt/core.h>

#include "grammar/words.h"

namespace takin::render {

std::string rule_head(std::size_t number, std::string_view lhs, bool continues) {
  return continues ? fmt::format("{:3} {:{}}|", number, "", lhs.size())
                   : fmt::format("{:3} {}:", number, lhs);
}

std::string token_list(const Grammar& grammar, const TokenSet& tokens) {
  std::string text;
  for (const SymbolId token : tokens) {
    if (!text.empty()) text += ", ";
    text += display_name(grammar, token);
  }
  return '[' + text + ']';
}

std::vector<std::string> item_lines(const TableFacts& facts, lr::StateId state, TableDetail detail,
                                    Glyphs glyphs) {
  const Grammar& grammar = facts.grammar;
  const std::vector<ListedItem> items = facts.items(state, detail.itemsets);
  std::vector<std::string> lines;
  lines.reserve(items.size());
  SymbolId last_lhs = none<SymbolId>;
  for (const auto& [item, lookahead] : items) {
    const Rule& rule = grammar[grammar.rule_of(item)];
    std::string line = rule_head(raw(grammar.rule_of(item)), grammar[rule.lhs].name,
                                 std::exchange(last_lhs, rule.lhs) == rule.lhs);
    if (rule.rhs.empty() && glyphs.dot_follows_empty) line.append(" ").append(glyphs.empty);
    for (std::size_t i = 0; i <= rule.rhs.size(); ++i) {
      if (i == grammar.dot_of(item)) line.append(" ").append(glyphs.dot);
      if (i < rule.rhs.size()) line.append(" ").append(display_name(grammar, rule.rhs[i]));
    }
    if (rule.rhs.empty() && !glyphs.dot_follows_empty) line.append(" ").append(glyphs.empty);
    if (detail.lookaheads && lookahead != nullptr) line += "  " + token_list(grammar, *lookahead);
    lines.push_back(std::move(line));
  }
  return lines;
}

}  // namespace takin::render

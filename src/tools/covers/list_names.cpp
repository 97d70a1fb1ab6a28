#include "tools/covers/list_names.h"

#include <set>

#include "base/text.h"
#include "grammar/as_written.h"

namespace takin::covers {

Grammar with_named_lists(const Grammar& grammar) {
  std::set<std::string> taken;
  for (const SymbolId symbol : grammar.symbols()) {
    if (grammar[symbol].stem.empty()) taken.insert(grammar[symbol].word);
  }
  IdVector<SymbolId, Symbol> symbols;
  for (const SymbolId id : grammar.symbols()) {
    if (!grammar[id].is_hidden && grammar[id].stem.empty()) {
      symbols.add(grammar[id]);
      continue;
    }
    const std::vector<SymbolId>& body = grammar[grammar.rules_of(id).front()].rhs;
    const auto named = std::ranges::find_if(
        body, [&](SymbolId one) { return is_c_identifier(grammar[one].name); });
    std::string stem = named == body.end() ? "list" : grammar[*named].name + "_list";
    if (grammar[id].is_tail) {
      const std::string& whole = grammar[written_symbol(grammar, id)].name;
      stem = is_c_identifier(whole) ? whole + "_rest" : "rest";
    }
    if (is_c_identifier(grammar[id].stem)) stem = grammar[id].stem;
    std::string name = stem;
    for (int number = 2; !taken.insert(name).second; ++number) name = stem + std::to_string(number);
    symbols.add({.name = std::move(name), .span = grammar[id].span});
  }
  IdVector<RuleId, Rule> rules;
  for (const RuleId rule : grammar.rules()) rules.add(grammar[rule]);
  return {std::move(symbols), grammar.tokens().size(), std::move(rules)};
}

}  // namespace takin::covers

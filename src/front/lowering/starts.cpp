#include "front/lowering/starts.h"

#include <fmt/core.h>

#include "base/text.h"

namespace takin::front {
namespace {

void start_from_flag(const std::string& name, Draft& draft, Diagnostics& diagnostics) {
  std::vector<std::string_view> names;
  for (const DraftRule& rule : draft.rules) {
    const SymbolEntry& lhs = draft.symbols[rule.lhs.symbol];
    if (lhs.is_hidden || lhs.kind == SymbolKind::token) continue;
    if (lhs.name == name) {
      draft.starts = {rule.lhs};
      return;
    }
    names.emplace_back(lhs.name);
  }
  sort_unique(names);
  diagnostics.error({}, fmt::format("cannot start from {}: the grammar has no such rule", name))
      .suggest(name, names);
}

Occurrence add_hidden_symbol(std::string name, SymbolKind kind, Span use, SymbolTable& table) {
  while (table.find(name) != none<NameId>) name += '_';
  const NameId id = table.mention(name, {});
  table[id].kind = kind;
  table[id].is_hidden = true;
  table[id].has_value = false;
  table[id].is_start_marker = kind == SymbolKind::token;
  return {id, use};
}

void add_entry_rules(Draft& draft) {
  SymbolTable& table = draft.symbols;
  draft.start = add_hidden_symbol("$start", SymbolKind::nonterminal, {}, table);
  table[draft.start->symbol].has_rules = true;
  for (const Occurrence& start : draft.starts) {
    // Bison's reports have the markers by these names.
    const Occurrence marker = add_hidden_symbol("YY_PARSE_" + table[start.symbol].name,
                                                SymbolKind::token, start.span, table);
    draft.rules.push_back(
        {.lhs = *draft.start,
         .rhs = {marker, start},
         .span = start.span,
         .resolved = std::make_shared<RuleActions>(RuleActions{{{}, {}}, {}, {}})});
  }
}

}  // namespace

void choose_start(Draft& draft, Diagnostics& diagnostics) {
  if (const Settings::Text& flag = draft.semantics.settings.start; flag.is_given()) {
    start_from_flag(flag.value, draft, diagnostics);
  }
  if (draft.starts.empty()) draft.starts.push_back(*draft.start);
  draft.start = draft.starts.front();
  if (draft.starts.size() == 1) return;
  const auto unrestricted = std::ranges::find_if(
      draft.rules, [](const DraftRule& rule) { return !rule.lhs_rest.empty(); });
  if (unrestricted == draft.rules.end()) return add_entry_rules(draft);
  diagnostics.error(draft.starts[1].span, "a grammar with unrestricted rules has one start symbol")
      .note(unrestricted->span, "this rule is unrestricted")
      .help("--start picks another for one command");
}

}  // namespace takin::front

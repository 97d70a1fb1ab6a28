#include "tables/layout_roles.h"

#include "grammar/first_follow.h"

namespace takin::tables {
namespace {

using Role = runtime::detail::LayoutTables::Role;

// Uses of the mark that come after the same token share a bit, and so do all those that come after
// a nonterminal. With over 32 such groups, a shared bit only costs the lexer a question more.
void add_same_line_neighbours(const Grammar& grammar, SymbolId mark, std::vector<Role>& roles) {
  const FirstSets first(grammar);
  const IdVector<SymbolId, TokenSet> follow = follow_sets(grammar);
  std::vector<SymbolId> groups;
  for (const ItemId item : grammar.items()) {
    if (grammar.after_dot(item) != mark) continue;
    const std::size_t dot = grammar.dot_of(item);
    SymbolId before = dot > 0 ? grammar[grammar.rule_of(item)].rhs[dot - 1] : none<SymbolId>;
    if (grammar.is_nonterminal(before)) before = none<SymbolId>;
    if (std::ranges::count(groups, before) == 0) groups.push_back(before);
    const std::uint32_t bit = 1U << (std::ranges::find(groups, before) - groups.begin()) % 32;

    TokenSet after = grammar.no_tokens();
    if (first.add_to(after, grammar.rest_of(next(item))))
      after.insert(follow[grammar.lhs_of(item)]);
    for (const SymbolId token : grammar.tokens()) {
      if (token == mark) continue;
      if (before == token || before == none<SymbolId>) roles[raw(token)].same_line_after |= bit;
      if (after.contains(token)) roles[raw(token)].same_line_before |= bit;
    }
  }
}

}  // namespace

std::vector<Role> layout_roles(const Grammar& grammar, const Layout& layout) {
  if (layout.empty()) return {};
  std::vector<Role> roles(grammar.tokens().size());
  const auto give = [&](std::span<const SymbolId> tokens, Role::Trait trait) {
    for (const SymbolId token : tokens) roles[raw(token)].traits |= trait;
  };
  give(layout.openers, Role::opens);
  give(layout.closers, Role::closes);
  give(layout.inserted_after, Role::inserts_after);
  give(layout.inserted_before, Role::inserts_before);
  if (layout.same_line != none<SymbolId>)
    add_same_line_neighbours(grammar, layout.same_line, roles);
  return roles;
}

}  // namespace takin::tables

#include "tables/layout_roles.h"

#include "grammar/first_follow.h"

namespace takin::tables {
namespace {

using Role = runtime::detail::LayoutTables::Role;

// The tokens that can come after the symbol at an item's dot.
class Followers {
public:
  explicit Followers(const Grammar& grammar)
      : grammar_(grammar), first_(grammar), follow_(follow_sets(grammar)) {}

  [[nodiscard]] TokenSet of(ItemId item) const {
    TokenSet after = grammar_.no_tokens();
    if (first_.add_to(after, grammar_.rest_of(next(item))))
      after.insert(follow_[grammar_.lhs_of(item)]);
    return after;
  }

private:
  const Grammar& grammar_;
  FirstSets first_;
  IdVector<SymbolId, TokenSet> follow_;
};

void mark_ignored_line_ends(const Grammar& grammar, const Followers& followers,
                            const Layout& layout, std::vector<Role>& roles) {
  TokenSet ends_lines = grammar.no_tokens();
  ends_lines.insert(end_token);  // It stands for the start of the text.
  for (const SymbolId token : layout.inserted_after) ends_lines.insert(token);
  for (const ItemId item : grammar.items()) {
    const SymbolId symbol = grammar.after_dot(item);
    if (symbol != none<SymbolId> && !grammar.is_nonterminal(symbol) &&
        followers.of(item).contains(layout.inserted)) {
      ends_lines.insert(symbol);
    }
  }
  // Recovery can put `error` after any token.
  if (ends_lines.contains(error_token)) return;
  for (const SymbolId token : grammar.tokens()) {
    if (!ends_lines.contains(token)) roles[raw(token)].traits |= Role::ignores_line_end;
  }
}

// Uses of the mark that come after the same token share a bit, and so do all those that come after
// a nonterminal. With over 32 such groups, a shared bit only costs the lexer a question more.
void add_same_line_neighbours(const Grammar& grammar, const Followers& followers, SymbolId mark,
                              std::vector<Role>& roles) {
  std::vector<SymbolId> groups;
  for (const ItemId item : grammar.items()) {
    if (grammar.after_dot(item) != mark) continue;
    const std::size_t dot = grammar.dot_of(item);
    SymbolId before = dot > 0 ? grammar[grammar.rule_of(item)].rhs[dot - 1] : none<SymbolId>;
    if (grammar.is_nonterminal(before)) before = none<SymbolId>;
    if (std::ranges::count(groups, before) == 0) groups.push_back(before);
    const std::uint32_t bit = 1U << (std::ranges::find(groups, before) - groups.begin()) % 32;

    const TokenSet after = followers.of(item);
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
  const Followers followers(grammar);
  if (layout.inserted != none<SymbolId> && layout.newline == none<SymbolId>)
    mark_ignored_line_ends(grammar, followers, layout, roles);
  if (layout.same_line != none<SymbolId>)
    add_same_line_neighbours(grammar, followers, layout.same_line, roles);
  return roles;
}

}  // namespace takin::tables

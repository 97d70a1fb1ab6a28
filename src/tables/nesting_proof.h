// What the validator works out for itself about brackets: which phrases leave a count as it was.
#pragma once

#include "tables/plan.h"

namespace takin::tables {

class NestingProof {
public:
  using Role = lookahead::Counter::Role;

  // What all yields of a symbol do to a count that is under way.
  enum class Shape : std::uint8_t { unknown, balanced, opener, closer, irregular };

  // `skipped` is the nesting of the true brackets, for tokens whose role is to skip those.
  NestingProof(const Grammar& grammar, IdVector<SymbolId, Role> roles, const NestingProof* skipped);

  [[nodiscard]] Role role(SymbolId token) const { return roles_[token]; }
  [[nodiscard]] Shape shape(SymbolId symbol) const { return shapes_[symbol]; }
  // The end of the shortest stretch of symbols from `item` that is balanced. None if there is none.
  [[nodiscard]] ItemId past_balanced(ItemId item) const;
  // Whether the next symbol is just an opener, which the rest of the rule closes.
  [[nodiscard]] bool is_closed_token(ItemId item) const {
    const SymbolId symbol = grammar_->after_dot(item);
    return singles_.contains(symbol) && shape(symbol) == Shape::opener &&
           past_balanced(item) != none<ItemId>;
  }

private:
  void find_skippers();
  [[nodiscard]] std::pair<Shape, ItemId> step(ItemId item) const;
  [[nodiscard]] Shape shape_of(RuleId rule) const;

  const Grammar* grammar_;
  IdVector<SymbolId, Role> roles_;
  const NestingProof* skipped_;
  IdVector<SymbolId, Shape> shapes_;
  IdSet<SymbolId> singles_;   // Each yield is one token.
  IdSet<SymbolId> skippers_;  // And that token skips.
};

}  // namespace takin::tables

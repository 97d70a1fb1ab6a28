#include "tables/nesting_proof.h"

namespace takin::tables {

NestingProof::NestingProof(const Grammar& grammar, IdVector<SymbolId, Role> roles,
                           const NestingProof* skipped)
    : grammar_(&grammar),
      roles_(std::move(roles)),
      skipped_(skipped),
      shapes_(grammar.symbols().size(), Shape::unknown),
      singles_(grammar.symbols().size()),
      skippers_(singles_) {
  for (const SymbolId token : grammar.tokens()) {
    shapes_[token] = role(token) == Role::passes   ? Shape::balanced
                     : role(token) == Role::opens  ? Shape::opener
                     : role(token) == Role::closes ? Shape::closer
                                                   : Shape::irregular;
  }
  find_skippers();
  // A symbol takes the shape of its first rule that has one, and keeps it if the others agree.
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const RuleId rule : grammar.rules()) {
      Shape& known = shapes_[grammar[rule].lhs];
      const Shape own = shape_of(rule);
      if (own == Shape::unknown || own == known || known == Shape::irregular) continue;
      known = known == Shape::unknown ? own : Shape::irregular;
      has_changed = true;
    }
  }
}

void NestingProof::find_skippers() {
  for (const SymbolId token : grammar_->tokens()) {
    singles_.insert(token);
    if (role(token) == Role::skips) skippers_.insert(token);
  }
  for (IdSet<SymbolId>* set : {&singles_, &skippers_}) {
    const auto is_one_of_set = [&](RuleId rule) {
      const std::vector<SymbolId>& rhs = (*grammar_)[rule].rhs;
      return rhs.size() == 1 && set->contains(rhs.front());
    };
    for (bool grew = true; std::exchange(grew, false);) {
      for (const SymbolId symbol : grammar_->nonterminals()) {
        if (std::ranges::all_of(grammar_->rules_of(symbol), is_one_of_set) && set->insert(symbol)) {
          grew = true;
        }
      }
    }
  }
}

// The shape of the next symbol or skipped group, and the item after that.
std::pair<NestingProof::Shape, ItemId> NestingProof::step(ItemId item) const {
  const SymbolId symbol = grammar_->after_dot(item);
  if (!skippers_.contains(symbol) || skipped_->shape(symbol) != Shape::opener) {
    return {shapes_[symbol], next(item)};
  }
  const ItemId end = skipped_->past_balanced(item);
  const bool ends_with_closer =
      end != none<ItemId> && singles_.contains(grammar_->after_dot(previous(end)));
  return ends_with_closer ? std::pair(Shape::balanced, end)
                          : std::pair(Shape::irregular, next(item));
}

NestingProof::Shape NestingProof::shape_of(RuleId rule) const {
  int open = 0;
  int closed = 0;
  for (ItemId item = grammar_->first_item(rule); item != grammar_->last_item(rule);) {
    Shape shape = Shape::unknown;
    std::tie(shape, item) = step(item);
    if (shape == Shape::unknown || shape == Shape::irregular) return shape;
    if (shape == Shape::opener) ++open;
    if (shape == Shape::closer) open > 0 ? --open : ++closed;
  }
  if (open + closed > 1) return Shape::irregular;
  return open > 0 ? Shape::opener : closed > 0 ? Shape::closer : Shape::balanced;
}

ItemId NestingProof::past_balanced(ItemId item) const {
  for (int depth = 0; grammar_->after_dot(item) != none<SymbolId>;) {
    Shape shape = Shape::unknown;
    std::tie(shape, item) = step(item);
    if (shape == Shape::opener) ++depth;
    if (shape == Shape::closer) --depth;
    if (shape == Shape::unknown || shape == Shape::irregular || depth < 0) break;
    if (depth == 0) return item;
  }
  return none<ItemId>;
}

}  // namespace takin::tables

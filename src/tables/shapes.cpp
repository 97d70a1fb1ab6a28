#include "tables/shapes.h"

#include <map>

#include "base/diagnostic.h"

namespace takin::tables {
namespace {

using runtime::detail::narrow;
using runtime::detail::nothing;
using runtime::detail::ShapeTables;

// Unit rules, such that at most one chain of them leads from any symbol down to another. In a
// grammar without ambiguity that is all of them.
class UnitChains {
public:
  explicit UnitChains(std::size_t symbol_count) : below_(symbol_count), above_(symbol_count) {}

  // Returns whether the rule could be added.
  bool add(RuleId rule, SymbolId parent, SymbolId child) {
    const std::size_t pairs = (above_[parent].size() + 1) * (below_[child].size() + 1);
    if (pairs > pairs_left_) return false;
    pairs_left_ -= pairs;
    std::vector<SymbolId> tops = above_[parent];
    tops.push_back(parent);
    std::vector<SymbolId> bottoms{child};
    for (const auto& chain : below_[child]) bottoms.push_back(chain.first);
    for (const SymbolId top : tops) {
      for (const SymbolId bottom : bottoms) {
        if (top == bottom || below_[top].contains(bottom)) return false;
      }
    }
    for (const SymbolId top : tops) {
      const RuleId first = top == parent ? rule : below_[top].at(parent);
      for (const SymbolId bottom : bottoms) {
        below_[top].emplace(bottom, first);
        above_[bottom].push_back(top);
      }
    }
    return true;
  }

  [[nodiscard]] std::vector<std::vector<Slot>> rows() const {
    std::vector<std::vector<Slot>> rows;
    for (const auto& chains : below_) {
      std::vector<Slot>& row = rows.emplace_back();
      for (const auto& [bottom, first] : chains) row.push_back({raw(bottom), raw(first)});
    }
    return rows;
  }

private:
  IdVector<SymbolId, std::map<SymbolId, RuleId>> below_;  // With the first rule on the way.
  IdVector<SymbolId, std::vector<SymbolId>> above_;
  std::size_t pairs_left_ = 100'000;  // A long chain has quadratically many.
};

class ShapeFinder {
public:
  ShapeFinder(const Grammar& grammar, const Semantics& semantics)
      : grammar_(grammar), semantics_(semantics), chains_(grammar_.symbols().size()) {}

  Shapes run() && {
    if (grammar_.symbols().size() > UINT16_MAX)
      throw LimitExceeded("a grammar for text has at most 65,535 symbols");
    label_number("");
    for (const RuleId rule : grammar_.rules()) add_rule(rule);
    for (std::size_t token = grammar_.tokens().size(); !grammar_.is_context_free() && token-- > 0;)
      shapes_.rules.push_back({ShapeTables::Rule::pushed, narrow(token), 0, 0});
    if (shapes_.label_names.size() > UINT16_MAX)
      throw LimitExceeded("a grammar has at most 65,535 [names]");
    // The root of tokens that are no sentence has rule 0.
    shapes_.rules[raw(accept_rule)].symbol = raw(grammar_.start());
    shapes_.chains = chains_.rows();
    const auto is_copy = [&](SymbolId symbol) {
      return grammar_.original(symbol) != in_records(symbol);
    };
    if (std::ranges::any_of(grammar_.symbols(), is_copy)) {
      for (const SymbolId symbol : grammar_.symbols())
        shapes_.kinds.push_back(raw(grammar_.original(symbol)));
    }
    return std::move(shapes_);
  }

private:
  std::uint32_t label_number(const std::string& name) {
    const auto [known, is_new] = label_numbers_.emplace(name, shapes_.label_names.size());
    if (is_new) shapes_.label_names.push_back(name);
    return known->second;
  }

  [[nodiscard]] bool is_one_node(SymbolId symbol) const {
    if (grammar_.is_nonterminal(symbol))
      return !grammar_[symbol].is_hidden || grammar_.stands_for_token(symbol);
    return symbol != end_token && symbol != semantics_.lexicon.layout.same_line;
  }

  [[nodiscard]] SymbolId in_records(SymbolId symbol) const {
    return grammar_.stands_for_token(symbol) ? grammar_.original(symbol) : symbol;
  }

  void add_rule(RuleId id) {
    using Shape = ShapeTables::Rule;
    const Rule& rule = grammar_[id];
    const Expansion& expansion = semantics_.rules[id].expansion;
    Shape::Sort sort = grammar_[rule.lhs].is_hidden ? Shape::hidden : Shape::node;
    if (!rule.lhs_rest.empty()) sort = Shape::joint;
    if (sort == Shape::node && rule.rhs.size() == 1 && is_one_node(rule.rhs[0]) &&
        chains_.add(id, rule.lhs, in_records(rule.rhs[0]))) {
      sort = Shape::implied;
    }
    if (grammar_.stands_for_token(rule.lhs)) sort = Shape::soft;
    shapes_.rules.push_back(
        {sort, raw(in_records(rule.lhs)), narrow(rule.rhs.size()), narrow(shapes_.parts.size())});

    const std::uint32_t first_label = narrow(shapes_.labels.size());
    for (const std::string& name : expansion.labels) shapes_.labels.push_back(label_number(name));
    for (std::uint32_t i = 0; i < rule.rhs.size(); ++i) {
      const std::uint32_t place = expansion.is_ebnf ? expansion.places[i] : i;
      const std::uint32_t entry = expansion.labels.empty() ? nothing : first_label + place;
      if (!is_one_node(rule.rhs[i])) {
        shapes_.parts.push_back({nothing, sort == Shape::hidden ? place : entry});
      } else {
        const std::uint32_t label = entry == nothing ? 0 : shapes_.labels[entry];
        shapes_.parts.push_back(
            {raw(in_records(rule.rhs[i])), sort == Shape::hidden ? place : label});
      }
    }
  }

  const Grammar& grammar_;
  const Semantics& semantics_;
  UnitChains chains_;
  std::map<std::string, std::uint32_t> label_numbers_;
  Shapes shapes_;
};

}  // namespace

Shapes find_shapes(const Grammar& grammar, const Semantics& semantics) {
  return ShapeFinder(grammar, semantics).run();
}

}  // namespace takin::tables

#include "reference/classes.h"

#include <map>
#include <set>

namespace takin::reference {
namespace {

using Words = std::set<Sentence>;
using ItemsK = std::map<ItemId, Words>;

bool meet(const Words& one, const Words& other) {
  return std::ranges::any_of(one, [&](const Sentence& word) { return other.contains(word); });
}

bool grow(Words& words, const Words& more) {
  const std::size_t before = words.size();
  words.insert(more.begin(), more.end());
  return words.size() > before;
}

class Definitions {
public:
  Definitions(const Grammar& grammar, std::size_t k) : grammar_(grammar), k_(k) {
    for (const SymbolId token : grammar.tokens()) first_[token] = {{token}};
    for (bool grows = true; std::exchange(grows, false);) {
      for (const RuleId rule : grammar.rules()) {
        const Words words = first(grammar[rule].rhs, {{}});
        grows |= grow(first_[grammar[rule].lhs], words);
      }
    }
  }

  Classes classes() {
    Classes found;
    std::map<std::set<ItemId>, ItemsK> merged;
    std::map<SymbolId, Words> follow;
    for (const ItemsK& state : canonical_states()) {
      found.lr = found.lr && !has_conflict(state);
      found.plr = found.plr && found.lr && !has_unclear_left_side(state);
      std::set<ItemId> core;
      for (const auto& pair : state) core.insert(pair.first);
      for (const auto& [item, words] : state) {
        grow(merged[core][item], words);
        grow(follow[grammar_.lhs_of(item)], words);
        if (grammar_.dot_of(item) == 0 && grammar_.rule_of(item) != accept_rule)
          ++found.coloured_rules;
      }
    }
    for (auto& [core, state] : merged) {
      found.lalr = found.lalr && !has_conflict(state);
      for (auto& [item, words] : state) words = follow[grammar_.lhs_of(item)];
      found.slr = found.slr && !has_conflict(state);
    }
    found.ll = is_ll();
    return found;
  }

private:
  Words first(std::span<const SymbolId> symbols, Words after) {
    for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
      Words longer;
      for (const Sentence& head : first_[*symbol]) {
        for (const Sentence& tail : after) {
          Sentence word = head;
          word.insert(word.end(), tail.begin(), tail.end());
          word.resize(std::min(word.size(), k_));
          longer.insert(word);
        }
      }
      after = longer;
    }
    return after;
  }

  ItemsK closed(ItemsK items) {
    for (bool grows = true; std::exchange(grows, false);) {
      for (const auto& [item, words] : items) {
        if (!grammar_.is_nonterminal(grammar_.after_dot(item))) continue;
        const Words after = first(grammar_.rest_of(next(item)), words);
        for (const RuleId rule : grammar_.rules_of(grammar_.after_dot(item))) {
          grows |= grow(items[grammar_.first_item(rule)], after);
        }
      }
    }
    return items;
  }

  std::set<ItemsK> canonical_states() {
    std::set<ItemsK> states;
    for (std::vector pending{
             closed({{grammar_.first_item(accept_rule), {Sentence(k_, end_token)}}})};
         !pending.empty();) {
      const ItemsK state = pending.back();
      pending.pop_back();
      if (!states.insert(state).second) continue;
      std::map<SymbolId, ItemsK> kernels;
      for (const auto& [item, words] : state) {
        if (!grammar_.rest_of(item).empty()) kernels[grammar_.after_dot(item)][next(item)] = words;
      }
      for (const auto& pair : kernels) pending.push_back(closed(pair.second));
    }
    return states;
  }

  template <class Competes>
  bool has_overlap(const ItemsK& state, Competes competes) {
    for (const auto& [one, ones] : state) {
      for (const auto& [other, others] : state) {
        if (one != other && competes(one, other) &&
            meet(first(grammar_.rest_of(one), ones), first(grammar_.rest_of(other), others))) {
          return true;
        }
      }
    }
    return false;
  }

  bool has_conflict(const ItemsK& state) {
    return has_overlap(state, [&](ItemId one, ItemId other) {
      return grammar_.rest_of(one).empty() && !grammar_.is_nonterminal(grammar_.after_dot(other));
    });
  }

  bool has_unclear_left_side(const ItemsK& state) {
    return has_overlap(state, [&](ItemId one, ItemId other) {
      return grammar_.dot_of(one) == 1 && grammar_.dot_of(other) > 0 &&
             (grammar_.dot_of(other) > 1 || grammar_.lhs_of(one) != grammar_.lhs_of(other));
    });
  }

  // Goes through each nonterminal with each set that follows it in a leftmost derivation.
  bool is_ll() {
    std::set<std::pair<SymbolId, Words>> seen;
    for (std::vector pending{std::pair(grammar_.start(), Words{Sentence(k_, end_token)})};
         !pending.empty();) {
      const auto [symbol, after] = pending.back();
      pending.pop_back();
      if (!seen.emplace(symbol, after).second) continue;
      Words taken;
      for (const RuleId rule : grammar_.rules_of(symbol)) {
        const std::span<const SymbolId> rhs = grammar_[rule].rhs;
        if (meet(taken, first(rhs, after))) return false;
        grow(taken, first(rhs, after));
        for (std::size_t i = 0; i < rhs.size(); ++i) {
          if (!grammar_.is_token(rhs[i]))
            pending.emplace_back(rhs[i], first(rhs.subspan(i + 1), after));
        }
      }
    }
    return true;
  }

  const Grammar& grammar_;
  std::size_t k_;
  std::map<SymbolId, Words> first_;
};

}  // namespace

Classes classes_of(const Grammar& grammar, std::size_t k) {
  return Definitions(grammar, k).classes();
}

}  // namespace takin::reference

#include "reference/classes.h"

#include <array>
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

  std::set<Dependency> d_relation() {
    std::set<Dependency> found;
    for (const ItemsK& state : canonical_states()) {
      for (const auto& [item, followers] : state) {
        if (grammar_.rule_of(item) == accept_rule) continue;
        const bool is_last = grammar_.rest_of(item).empty();
        for (const Sentence& follower : followers) {
          for (Sentence after :
               is_last ? Words{follower} : first(grammar_.rest_of(next(item)), {follower})) {
            if (grammar_.is_token(grammar_.after_dot(item))) after.pop_back();
            found.emplace(item, follower, after);
          }
        }
      }
    }
    return found;
  }

  // Follows all stacks upwards. Each item knows how far down its nearest prediction is.
  std::optional<bool> is_transformable() {
    constexpr std::size_t bound = 14;
    std::set<Distances> seen;
    for (std::vector<Distances> pending{
             {{{grammar_.first_item(accept_rule), Sentence(k_, end_token)}, 0}}};
         !pending.empty();) {
      Distances items = pending.back();
      pending.pop_back();
      if (!seen.insert(items).second) continue;
      std::set<Followed> kernel;
      for (const auto& pair : items) kernel.insert(pair.first);
      close_distances(items);
      std::map<Sentence, std::size_t> nearest;
      for (const auto& [item, distance] : items) {
        for (const Sentence& lookahead : exits_of(item)) lower(nearest, lookahead, distance);
      }
      if (std::ranges::any_of(nearest, [](const auto& pair) { return pair.second >= bound; }))
        return false;
      const std::optional<std::set<Followed>> predicted = predicted_in(kernel, items);
      if (!predicted || seen.size() > 3000) return std::nullopt;
      std::map<SymbolId, Distances> kernels;
      for (const auto& [item, distance] : items) {
        if (grammar_.rest_of(item.first).empty()) continue;
        kernels[grammar_.after_dot(item.first)][{next(item.first), item.second}] =
            predicted->contains(item) ? 1 : std::min(distance + 1, bound);
      }
      for (const auto& pair : kernels) pending.push_back(pair.second);
    }
    return true;
  }

private:
  using Followed = std::pair<ItemId, Sentence>;
  using Distances = std::map<Followed, std::size_t>;

  template <class Key>
  static bool lower(std::map<Key, std::size_t>& distances, const Key& key, std::size_t distance) {
    const auto [found, is_new] = distances.try_emplace(key, distance);
    return std::exchange(found->second, std::min(found->second, distance)) > distance || is_new;
  }

  // What can follow the nonterminal after the dot, if there is one.
  Words after_next(const Followed& item) {
    if (!grammar_.is_nonterminal(grammar_.after_dot(item.first))) return {};
    return first(grammar_.rest_of(next(item.first)), {item.second});
  }

  Words exits_of(const Followed& item) {
    if (grammar_.is_nonterminal(grammar_.after_dot(item.first))) return {};
    return first(grammar_.rest_of(item.first), {item.second});
  }

  std::vector<Followed> children_of(const Followed& item) {
    std::vector<Followed> children;
    for (const Sentence& after : after_next(item)) {
      for (const RuleId rule : grammar_.rules_of(grammar_.after_dot(item.first)))
        children.emplace_back(grammar_.first_item(rule), after);
    }
    return children;
  }

  void close_distances(Distances& items) {
    for (bool changes = true; std::exchange(changes, false);) {
      for (const auto& [item, distance] : items) {
        for (const Followed& child : children_of(item)) changes |= lower(items, child, distance);
      }
    }
  }

  // The items of a derivation of (B, W), if every path to one of their lookaheads ends in such a
  // derivation.
  std::set<Followed> prediction(const std::set<Followed>& kernel, SymbolId symbol,
                                const Words& followers) {
    std::set<std::pair<Followed, bool>> paths;  // Their last item, and whether it is inside.
    std::vector<std::pair<Followed, bool>> pending;
    pending.reserve(kernel.size());
    for (const Followed& item : kernel) pending.emplace_back(item, false);
    while (!pending.empty()) {
      auto [item, is_inside] = pending.back();
      pending.pop_back();
      if (grammar_.after_dot(item.first) == symbol && meet(after_next(item), followers))
        is_inside = false;
      if (!paths.emplace(item, is_inside).second) continue;
      for (const Followed& child : children_of(item))
        pending.emplace_back(child, is_inside || (grammar_.lhs_of(child.first) == symbol &&
                                                  followers.contains(child.second)));
    }
    std::set<Followed> inside;
    std::array<Words, 2> lookaheads;
    for (const auto& [item, is_inside] : paths) {
      grow(lookaheads[is_inside ? 1 : 0], exits_of(item));
      if (is_inside) inside.insert(item);
    }
    return meet(lookaheads[0], lookaheads[1]) ? std::set<Followed>() : reaching_exits(inside);
  }

  // Those from which a path within them comes to a shift or a reduction.
  std::set<Followed> reaching_exits(const std::set<Followed>& items) {
    std::set<Followed> reaching;
    const auto reaches = [&](const Followed& child) { return reaching.contains(child); };
    for (bool grows = true; std::exchange(grows, false);) {
      for (const Followed& item : items) {
        if (after_next(item).empty() || std::ranges::any_of(children_of(item), reaches))
          grows |= reaching.insert(item).second;
      }
    }
    return reaching;
  }

  std::optional<std::set<Followed>> predicted_in(const std::set<Followed>& kernel,
                                                 const Distances& items) {
    const auto [found, is_new] = predicted_.try_emplace(kernel);
    if (!is_new) return found->second;
    std::map<SymbolId, Words> followers;
    for (const auto& pair : items)
      grow(followers[grammar_.after_dot(pair.first.first)], after_next(pair.first));
    for (const auto& [symbol, all] : followers) {
      if (all.size() > 5) return std::nullopt;
      for (std::size_t bits = 1; bits < std::size_t{1} << all.size(); ++bits) {
        Words some;
        std::size_t rest = bits;
        for (const Sentence& word : all) {
          if (std::exchange(rest, rest / 2) % 2 == 1) some.insert(word);
        }
        found->second.merge(prediction(kernel, symbol, some));
      }
    }
    return found->second;
  }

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
  std::map<std::set<Followed>, std::set<Followed>> predicted_;
};

}  // namespace

Classes classes_of(const Grammar& grammar, std::size_t k) {
  return Definitions(grammar, k).classes();
}

std::optional<bool> is_transformable(const Grammar& grammar, std::size_t k) {
  return Definitions(grammar, k).is_transformable();
}

std::set<Dependency> d_relation(const Grammar& grammar, std::size_t k) {
  return Definitions(grammar, k).d_relation();
}

}  // namespace takin::reference

#include "front/restrictions/partitions.h"

#include <deque>

#include "analysis/lr/lr0.h"

namespace takin::front {
namespace {

using EffectSet = std::vector<EffectId>;  // Sorted.

bool add_effect(EffectSet& set, EffectId effect) {
  const auto at = std::ranges::lower_bound(set, effect);
  if (at != set.end() && *at == effect) return false;
  set.insert(at, effect);
  return true;
}

class SiteFinder {
public:
  SiteFinder(const Specification& specification, Effects& effects, Budget& budget)
      : grammar_(specification.grammar),
        semantics_(specification.semantics),
        effects_(effects),
        budget_(budget),
        of_symbols_(grammar_.symbols().size()),
        before_dots_(grammar_.items().size()),
        after_symbols_(grammar_.items().size()) {}

  std::optional<Sites> run() && {
    find_fixed_effects();
    find_effects_of_symbols();
    find_effects_after_symbols();
    connect_sites();
    if (budget_.is_spent()) return std::nullopt;
    const auto befores = spread(no_effect, [&](EffectId outer, ItemId item) {
      return seen(products({outer}, before_dots_[item]), &Effects::seen_from_after);
    });
    const auto afters =
        spread(effects_.seen_from_before(no_effect), [&](EffectId outer, ItemId item) {
          return seen(products(after_symbols_[item], {outer}), &Effects::seen_from_before);
        });
    std::map<std::tuple<SymbolId, EffectSet, EffectSet>, std::uint32_t> known;
    for (const SiteId site : sites_.graph.ids()) {
      const auto [entry, is_new] = known.try_emplace({symbols_[site], befores[site], afters[site]});
      if (is_new) entry->second = partition(symbols_[site], befores[site], afters[site]);
      sites_.graph[site].output = entry->second;
    }
    if (budget_.is_spent()) return std::nullopt;
    sites_.graph = regular::minimise(sites_.graph).dfa;
    return std::move(sites_);
  }

private:
  [[nodiscard]] IdRange<ItemId> items_of(RuleId rule) const {
    return {raw(grammar_.first_item(rule)), raw(grammar_.last_item(rule)) + 1};
  }

  EffectSet products(const EffectSet& firsts, const EffectSet& seconds) {
    EffectSet all;
    for (const EffectId first : firsts) {
      if (budget_.is_spent()) break;
      for (const EffectId second : seconds) all.push_back(effects_.then(first, second));
    }
    std::erase(all, none<EffectId>);
    sort_unique(all);
    return all;
  }

  EffectSet seen(EffectSet set, EffectId (Effects::*view)(EffectId)) {
    for (EffectId& effect : set) effect = (effects_.*view)(effect);
    sort_unique(set);
    return set;
  }

  void find_fixed_effects() {
    sites_.fixed_effects.resize(grammar_.items().size(), no_effect);
    for (const RuleId rule : grammar_.rules()) {
      for (const auto& [dot, restriction] : semantics_.rules[rule].expansion.restrictions) {
        EffectId& effect =
            sites_.fixed_effects[id_at<ItemId>(raw(grammar_.first_item(rule)) + dot)];
        effect = effects_.then(effect, effects_.of_restriction(restriction));
      }
      for (const ItemId item : items_of(rule)) {
        const SymbolId token = grammar_.after_dot(item);
        if (!grammar_.is_token(token)) continue;
        EffectId& effect = sites_.fixed_effects[item];
        effect =
            effects_.then(effect, effects_.of_token(token, grammar_.original(grammar_[rule].lhs)));
      }
    }
  }

  // Returns those of the whole right side.
  EffectSet find_effects_before_dots(RuleId rule) {
    EffectSet so_far{no_effect};
    for (const ItemId item : items_of(rule)) {
      before_dots_[item] = so_far = products(so_far, {sites_.fixed_effects[item]});
      const SymbolId symbol = grammar_.after_dot(item);
      if (grammar_.is_nonterminal(symbol)) so_far = products(so_far, of_symbols_[symbol]);
    }
    return so_far;
  }

  void find_effects_of_symbols() {
    std::deque pending(grammar_.rules().begin(), grammar_.rules().end());
    IdSet<RuleId> is_current(grammar_.rules().size());
    for (; !pending.empty() && !budget_.is_spent(); pending.pop_front()) {
      const RuleId rule = pending.front();
      is_current.insert(rule);
      const SymbolId lhs = grammar_[rule].lhs;
      const std::size_t count = of_symbols_[lhs].size();
      for (const EffectId effect : find_effects_before_dots(rule))
        add_effect(of_symbols_[lhs], effect);
      if (of_symbols_[lhs].size() == count) continue;
      for (const RuleId user : grammar_.uses_of(lhs)) {
        if (is_current.contains(user)) pending.push_back(user);
        is_current.erase(user);
      }
    }
  }

  void find_effects_after_symbols() {
    EffectSet rest;
    for (std::size_t i = grammar_.items().size(); i-- > 0;) {
      const auto item = id_at<ItemId>(i);
      const SymbolId symbol = grammar_.after_dot(item);
      if (symbol == none<SymbolId>) rest = {no_effect};
      after_symbols_[item] = rest;
      if (grammar_.is_nonterminal(symbol)) rest = products(of_symbols_[symbol], rest);
      rest = products({sites_.fixed_effects[item]}, rest);
    }
  }

  void connect_sites() {
    const lr::Automaton automaton = lr::build_lr0(grammar_);
    IdVector<SiteId, lr::StateId> states(1, lr::start_state);
    IdVector<lr::StateId, std::size_t> first_sites;
    symbols_.add(grammar_[accept_rule].lhs);
    for (const lr::StateId state : automaton.ids()) {
      first_sites.add(states.size());
      for (const lr::Transition& go : automaton[state].gotos) {
        states.add(state);
        symbols_.add(go.symbol);
      }
    }
    sites_.graph.resize(states.size());
    for (const SiteId site : states.ids()) {
      for (const RuleId rule : grammar_.rules_of(symbols_[site])) {
        if (budget_.is_spent()) return;
        budget_.spend(1 + grammar_[rule].rhs.size());
        const auto is_token = [&](SymbolId symbol) { return grammar_.is_token(symbol); };
        if (std::ranges::all_of(grammar_[rule].rhs, is_token)) continue;
        lr::StateId state = states[site];
        for (ItemId item = grammar_.first_item(rule); item != grammar_.last_item(rule);
             item = next(item)) {
          const lr::Transition* move = automaton[state].transition(grammar_.after_dot(item));
          if (!is_token(move->symbol)) {
            const auto index = static_cast<std::size_t>(move - automaton[state].gotos.data());
            sites_.graph[site].edges.push_back(
                {raw(item), id_at<SiteId>(first_sites[state] + index)});
            budget_.spend(cost_of_edge);
          }
          state = move->target;
        }
      }
    }
  }

  // One half of each site's contexts. `inward` takes that of a left side to those of an item's
  // symbol.
  template <class Inward>
  IdVector<SiteId, EffectSet> spread(EffectId outermost, Inward inward) {
    IdVector<SiteId, EffectSet> contexts(sites_.graph.size());
    contexts[accept_site] = {outermost};
    IdVector<ItemId, std::map<EffectId, EffectSet>> known(grammar_.items().size());
    std::vector pending{std::pair(accept_site, outermost)};
    while (!pending.empty() && !budget_.is_spent()) {
      const auto [site, outer] = pending.back();
      pending.pop_back();
      for (const regular::Edge& edge : sites_.graph[site].edges) {
        const auto [inner, is_new] = known[ItemId{edge.letter}].try_emplace(outer);
        if (is_new) inner->second = inward(outer, ItemId{edge.letter});
        budget_.spend(1 + inner->second.size());
        for (const EffectId effect : inner->second) {
          if (add_effect(contexts[edge.target], effect)) pending.emplace_back(edge.target, effect);
        }
      }
    }
    return contexts;
  }

  // Returns its number. Equal partitions have one, whatever contexts gave them.
  std::uint32_t partition(SymbolId symbol, const EffectSet& befores, const EffectSet& afters) {
    Partition found{symbol};
    std::map<std::vector<bool>, std::uint32_t> blocks;
    for (const EffectId effect : of_symbols_[symbol]) {
      std::vector<bool> fits;
      for (const EffectId before : befores) {
        if (budget_.is_spent()) break;
        const EffectId so_far = effects_.then(before, effect);
        for (const EffectId after : afters)
          fits.push_back(effects_.then(so_far, after) != none<EffectId>);
      }
      if (std::find(fits.begin(), fits.end(), true) == fits.end()) continue;
      const auto [block, is_new] = blocks.try_emplace(std::move(fits), blocks.size());
      if (is_new) found.samples.push_back(effect);
      found.blocks.emplace(effect, block->second);
    }
    const auto [number, is_new] = numbers_.try_emplace({symbol, found.blocks}, numbers_.size());
    if (is_new) sites_.partitions.push_back(std::move(found));
    return number->second;
  }

  static constexpr std::size_t cost_of_edge = 10;

  const Grammar& grammar_;
  const Semantics& semantics_;
  Effects& effects_;
  Budget& budget_;
  Sites sites_;
  IdVector<SiteId, SymbolId> symbols_;
  // The effects that phrases can have: a nonterminal's, and a rule's on each side of a nonterminal.
  IdVector<SymbolId, EffectSet> of_symbols_;
  IdVector<ItemId, EffectSet> before_dots_;
  IdVector<ItemId, EffectSet> after_symbols_;
  std::map<std::pair<SymbolId, std::map<EffectId, std::uint32_t>>, std::uint32_t> numbers_;
};

}  // namespace

std::optional<Sites> find_sites(const Specification& specification, Effects& effects,
                                Budget& budget) {
  if (budget.is_spent()) return std::nullopt;
  return SiteFinder(specification, effects, budget).run();
}

}  // namespace takin::front

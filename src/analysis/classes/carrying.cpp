#include "analysis/classes/carrying.h"

#include <set>

namespace takin::classes {

Asked asked_by(const Grammar& grammar, std::span<const ItemConflict> conflicts, Matcher& matcher) {
  Asked asked(grammar.symbols().size());
  for (const ItemConflict& conflict : conflicts) {
    for (const std::vector<ItemId>& side : conflict.sides) {
      for (const ItemId item : side) {
        std::ranges::copy(matcher.left_over(grammar.rest_of(item), conflict.lookahead),
                          std::back_inserter(asked[grammar.lhs_of(item)]));
      }
    }
  }
  for (StringSet& set : asked) sort_unique(set);
  return asked;
}

CarryingAutomaton::Pass CarryingAutomaton::pass_all(FirstK& first) {
  return [&first](ItemId item, const StringSet& carried) {
    return first.of_rest(next(item), carried);
  };
}

CarryingAutomaton::Pass CarryingAutomaton::pass_only(const Grammar& grammar, Asked asked,
                                                     Matcher& matcher) {
  // What is asked of a nonterminal is asked in turn of the rules that can end soon after it.
  std::set<std::pair<SymbolId, StringId>> seen;
  std::vector<std::pair<SymbolId, StringId>> pending;
  for (const SymbolId symbol : asked.ids()) {
    for (const StringId string : std::exchange(asked[symbol], {})) {
      pending.emplace_back(symbol, string);
    }
  }
  while (!pending.empty()) {
    const auto [symbol, string] = pending.back();
    pending.pop_back();
    if (!seen.emplace(symbol, string).second) continue;
    for (const RuleId user : grammar.uses_of(symbol)) {
      for (ItemId item = grammar.first_item(user); item != grammar.last_item(user);
           item = next(item)) {
        if (grammar.after_dot(item) != symbol) continue;
        for (const StringId rest : matcher.left_over(grammar.rest_of(next(item)), string)) {
          pending.emplace_back(grammar[user].lhs, rest);
        }
      }
    }
  }
  for (const auto& [symbol, string] : seen) asked[symbol].push_back(string);

  return [&grammar, &matcher, asked = std::move(asked)](ItemId item, const StringSet& carried) {
    StringSet passed;
    for (const StringId string : asked[grammar.after_dot(item)]) {
      if (matcher.begins(grammar.rest_of(next(item)), carried, string)) passed.push_back(string);
    }
    return passed;
  };
}

CarryingAutomaton::CarryingAutomaton(const Grammar& grammar, const lr::Automaton& lr0,
                                     std::size_t k, Pass pass, Strings& strings, Meter& meter)
    : grammar_(&grammar), lr0_(&lr0), pass_(std::move(pass)), meter_(&meter) {
  intern({});
  StringSet ends;
  for (std::size_t length = 1; length <= k; ++length) {
    ends.push_back(strings.repeat(end_token, length));
  }
  sort_unique(ends);
  copy_for(lr::start_state, {intern(std::move(ends))}, none<CopyId>);
}

CarryingAutomaton::SetId CarryingAutomaton::intern(StringSet set) {
  meter_->spend(16 + 2 * set.size());
  const auto [id, is_new] = set_keys_.intern(set);
  if (is_new) sets_.add(std::move(set));
  return id;
}

CarryingAutomaton::SetId CarryingAutomaton::pass(ItemId item, SetId carried) {
  const std::uint64_t key = pair_key(raw(item), raw(carried));
  if (const auto found = passed_.find(key); found != passed_.end()) return found->second;
  return passed_[key] = intern(pass_(item, sets_[carried]));
}

CarryingAutomaton::SetId CarryingAutomaton::unite(SetId one, SetId other) {
  if (one == other || one == none<SetId>) return other;
  const std::uint64_t key = pair_key(raw(one), raw(other));
  if (const auto found = united_.find(key); found != united_.end()) return found->second;
  StringSet both;
  std::ranges::set_union(sets_[one], sets_[other], std::back_inserter(both));
  return united_[key] = intern(std::move(both));
}

CopyId CarryingAutomaton::copy_for(lr::StateId core, std::vector<SetId> kernel, CopyId parent) {
  std::vector<std::uint32_t> key{raw(core)};
  key.reserve(1 + kernel.size());
  for (const SetId set : kernel) key.push_back(raw(set));
  const auto [id, is_new] = copy_keys_.intern(key);
  meter_->spend(2 * key.size() + (is_new ? 100 : 8));
  if (is_new) copies_.add({core, parent, std::move(kernel)});
  return id;
}

std::size_t CarryingAutomaton::goto_index(const Copy& copy, SymbolId nonterminal) const {
  const lr::State& state = (*lr0_)[copy.core];
  return static_cast<std::size_t>(state.transition(nonterminal) - state.gotos.data());
}

CarryingAutomaton::SetId CarryingAutomaton::set_of(const Copy& copy, ItemId item) const {
  if (grammar_->dot_of(item) == 0 && grammar_->rule_of(item) != accept_rule) {
    return copy.gotos[goto_index(copy, grammar_->lhs_of(item))];
  }
  const std::vector<ItemId>& kernel = (*lr0_)[copy.core].kernel;
  return copy
      .kernel[static_cast<std::size_t>(std::ranges::lower_bound(kernel, item) - kernel.begin())];
}

void CarryingAutomaton::close(Copy& copy) {
  const lr::State& state = (*lr0_)[copy.core];
  copy.gotos.assign(state.gotos.size(), none<SetId>);
  std::deque<ItemId> pending(state.kernel.begin(), state.kernel.end());
  for (; !pending.empty(); pending.pop_front()) {
    const ItemId item = pending.front();
    const SymbolId expected = grammar_->after_dot(item);
    meter_->spend(2);
    if (!grammar_->is_nonterminal(expected)) continue;
    SetId& set = copy.gotos[goto_index(copy, expected)];
    const SetId grown = unite(set, pass(item, set_of(copy, item)));
    if (std::exchange(set, grown) == grown) continue;
    for (const RuleId rule : grammar_->rules_of(expected)) {
      pending.push_back(grammar_->first_item(rule));
    }
  }
}

CopyId CarryingAutomaton::expand_next(const std::function<bool(CopyId, SymbolId)>& forbids) {
  if (expanded_ == copies_.size()) return none<CopyId>;
  const auto id = id_at<CopyId>(expanded_++);
  close(copies_[id]);
  std::vector<CopyId> targets;
  core(id).for_each_transition([&](const lr::Transition& transition) {
    if (forbids && forbids(id, transition.symbol)) return targets.push_back(none<CopyId>);
    std::vector<SetId> kernel;
    for (const ItemId item : (*lr0_)[transition.target].kernel) {
      kernel.push_back(set_of(copies_[id], previous(item)));
    }
    targets.push_back(copy_for(transition.target, std::move(kernel), id));
  });
  copies_[id].targets = std::move(targets);
  return id;
}

CopyId CarryingAutomaton::target(CopyId copy, SymbolId symbol) const {
  const lr::State& state = core(copy);
  const std::size_t index =
      grammar_->is_token(symbol)
          ? static_cast<std::size_t>(state.transition(symbol) - state.shifts.data())
          : state.shifts.size() + goto_index(copies_[copy], symbol);
  return copies_[copy].targets[index];
}

const StringSet& CarryingAutomaton::after(CopyId copy, SymbolId nonterminal) const {
  return sets_[copies_[copy].gotos[goto_index(copies_[copy], nonterminal)]];
}

const StringSet& CarryingAutomaton::carried(CopyId copy, ItemId item) const {
  return sets_[set_of(copies_[copy], item)];
}

std::vector<SymbolId> CarryingAutomaton::shortest_stack(CopyId copy) const {
  std::vector<SymbolId> stack;
  for (; copies_[copy].parent != none<CopyId>; copy = copies_[copy].parent) {
    stack.push_back(accessing_symbol(*grammar_, core(copy)));
  }
  std::ranges::reverse(stack);
  return stack;
}

}  // namespace takin::classes

#include "tools/covers/labelled_rules.h"

#include <deque>
#include <map>

#include "base/hash.h"

namespace takin::covers {

Walks::Walks(const Grammar& grammar, const lr::Automaton& automaton, Meter& meter) {
  PairMap<GotoId> ids;
  const auto goto_for = [&](lr::StateId from, SymbolId symbol) {
    if (grammar.is_token(symbol)) return none<GotoId>;
    const auto [found, is_new] = ids.try_emplace(pair_key(raw(from), raw(symbol)));
    if (is_new) found.value() = gotos.add({from, symbol});
    return found->second;
  };
  goto_for(lr::start_state, grammar.start());
  std::vector<Step> way;
  for (GotoId id = root; raw(id) < gotos.size(); id = next(id)) {
    const std::size_t first = walks.size();
    for (const RuleId rule : grammar.rules_of(gotos[id].symbol)) {
      meter.spend(grammar[rule].rhs.size() + 1);
      way.clear();
      lr::StateId state = gotos[id].from;
      for (const SymbolId symbol : grammar[rule].rhs) {
        way.push_back({state, symbol, none<GotoId>});
        state = symbol == error_token ? none<lr::StateId> : automaton[state].target(symbol);
        if (state == none<lr::StateId>) break;
      }
      if (state == none<lr::StateId>) continue;
      for (Step& step : way) {
        step.go = goto_for(step.from, step.symbol);
        if (step.go != none<GotoId>) gotos[step.go].users.push_back(id);
      }
      walks.add({rule, state});
      steps.add(way);
    }
    gotos[id].walks = {first, walks.size()};
  }
  for (Goto& one : gotos) sort_unique(one.users);
}

Crossings::Crossings(const regular::Dfa& machine, std::size_t symbol_count,
                     std::span<const GuardedRule> rules, bool has_guards, Meter& meter)
    : label_count_(machine.size()), if_empty_(symbol_count, LabelSet(label_count_)) {
  std::vector<std::pair<Label, LabelSet>> row;
  for (const Label label : machine.ids()) {
    const auto same = std::ranges::find_if(row, [&](const auto& entry) {
      return !has_guards && machine[entry.first].edges == machine[label].edges;
    });
    places_.add(static_cast<std::size_t>(same - row.begin()));
    if (same == row.end()) row.emplace_back(label, LabelSet(label_count_));
  }
  meter.spend(symbol_count * row.size() * (label_count_ / LabelSet::word_bits + 8));
  otherwise_.resize(symbol_count, row);
  for (const Label label : machine.ids()) {
    for (const auto& [token, target] : machine[label].edges) {
      otherwise_[SymbolId{token}][places_[label]].second.insert(target);
    }
  }

  IdVector<SymbolId, std::vector<std::size_t>> uses(symbol_count);
  std::deque<std::size_t> pending;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    for (const SymbolId symbol : rules[i].rhs) uses[symbol].push_back(i);
    pending.push_front(i);
  }
  for (std::vector<bool> is_pending(rules.size(), true); !pending.empty(); pending.pop_front()) {
    const GuardedRule& rule = rules[pending.front()];
    is_pending[pending.front()] = false;
    if (!learn(rule, meter)) continue;
    for (const std::size_t user : uses[rule.lhs]) {
      if (!is_pending[user]) pending.push_back(user);
      is_pending[user] = true;
    }
  }
}

// Returns whether anything is new.
bool Crossings::learn(const GuardedRule& rule, Meter& meter) {
  LabelSet empty = rule.ends;
  for (const SymbolId symbol : rule.rhs) empty.intersect(if_empty_[symbol]);
  bool grew = if_empty_[rule.lhs].insert(empty);
  for (std::size_t place = 0; place < otherwise_[rule.lhs].size(); ++place) {
    const Label end = otherwise_[rule.lhs][place].first;
    if (!rule.ends.contains(end)) continue;
    LabelSet labels(label_count_);
    bool is_at_end = true;
    for (auto symbol = rule.rhs.rbegin(); symbol != rule.rhs.rend(); ++symbol) {
      meter.spend(labels.size() + 4);
      labels = before(*symbol, labels);
      if (is_at_end) labels.insert(otherwise_[*symbol][place].second);
      is_at_end = is_at_end && if_empty_[*symbol].contains(end);
    }
    if (otherwise_[rule.lhs][place].second.insert(labels)) grew = true;
  }
  return grew;
}

LabelSet Crossings::before(SymbolId symbol, const LabelSet& after) const {
  LabelSet result = after;
  result.intersect(if_empty_[symbol]);
  std::size_t last = SIZE_MAX;
  for (const Label label : after) {
    if (std::exchange(last, places_[label]) != places_[label]) {
      result.insert(otherwise_[symbol][last].second);
    }
  }
  return result;
}

LabelSet Crossings::after(SymbolId symbol, const LabelSet& before) const {
  LabelSet result = before;
  result.intersect(if_empty_[symbol]);
  for (const Label label : places_.ids()) {
    if (otherwise_[symbol][places_[label]].second.meets(before)) result.insert(label);
  }
  return result;
}

}  // namespace takin::covers

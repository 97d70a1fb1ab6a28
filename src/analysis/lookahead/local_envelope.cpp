#include "analysis/lookahead/local_envelope.h"

#include "analysis/lr/lr0.h"

namespace takin::lookahead {

LocalLanguages::LocalLanguages(const Grammar& grammar, const Groups& groups)
    : grammar_(&grammar),
      no_letters_(2 * grammar.tokens().size()),
      firsts_(grammar.symbols().size(), no_letters_),
      group_letters_(firsts_) {
  const Letters alphabet(grammar);
  for (const SymbolId symbol : grammar.symbols()) {
    if (grammar.is_token(symbol)) firsts_[symbol].insert(LetterId{Letters::token(symbol)});
    for (const SymbolId opener : groups.openers_of(symbol)) {
      group_letters_[symbol].insert(LetterId{alphabet.group(opener)});
    }
  }
  lasts_ = firsts_;
  for (const RuleId rule : grammar.rules()) {
    std::vector<Part> parts;
    for (ItemId item = grammar.first_item(rule); item != grammar.last_item(rule);) {
      parts.push_back({grammar.after_dot(item), groups.end_of(item) != none<ItemId>});
      item = parts.back().is_group ? groups.end_of(item) : next(item);
    }
    parts_.add(parts);
  }
  IdSet<RuleId> is_pending(grammar.rules().size());
  std::deque<RuleId> pending(grammar.rules().begin(), grammar.rules().end());
  for (const RuleId rule : pending) is_pending.insert(rule);
  for (std::vector<Part> reversed; !pending.empty(); pending.pop_front()) {
    const RuleId rule = pending.front();
    const SymbolId lhs = grammar[rule].lhs;
    is_pending.erase(rule);
    reversed.assign(parts_[rule].rbegin(), parts_[rule].rend());
    const bool has_new_first = widen(lhs, parts_[rule], firsts_);
    if (!widen(lhs, reversed, lasts_) && !has_new_first) continue;
    for (const RuleId user : grammar.uses_of(lhs)) {
      if (is_pending.insert(user)) pending.push_back(user);
    }
  }
}

bool LocalLanguages::is_nullable(Part part) const {
  return !part.is_group && grammar_->is_nullable(part.symbol);
}

const LocalLanguages::LetterSet& LocalLanguages::letters(
    Part part, const IdVector<SymbolId, LetterSet>& ends) const {
  return part.is_group ? group_letters_[part.symbol] : ends[part.symbol];
}

// Returns whether the set of `lhs` grew.
bool LocalLanguages::widen(SymbolId lhs, std::span<const Part> parts,
                           IdVector<SymbolId, LetterSet>& ends) const {
  bool grew = false;
  for (const Part part : parts) {
    if (ends[lhs].insert(letters(part, ends))) grew = true;
    if (!is_nullable(part)) break;
  }
  return grew;
}

// For each letter, those that can come right after it within a yield.
IdVector<LocalLanguages::LetterId, LocalLanguages::LetterSet> LocalLanguages::followers(
    SymbolId nonterminal, Budget& budget) const {
  std::map<const LetterSet*, LetterSet> after_ends;
  IdSet<SymbolId> seen(grammar_->symbols().size());
  seen.insert(nonterminal);
  LetterSet after = no_letters_;
  for (std::vector pending{nonterminal}; !pending.empty();) {
    const SymbolId lhs = pending.back();
    pending.pop_back();
    for (const RuleId rule : grammar_->rules_of(lhs)) {
      budget.spend(parts_[rule].size() + 1);
      after.clear();
      for (auto part = parts_[rule].rbegin(); part != parts_[rule].rend(); ++part) {
        if (!after.empty()) {
          after_ends.try_emplace(&letters(*part, lasts_), no_letters_).first->second.insert(after);
        }
        if (!is_nullable(*part)) after.clear();
        after.insert(letters(*part, firsts_));
        if (!part->is_group && seen.insert(part->symbol)) pending.push_back(part->symbol);
      }
    }
  }
  IdVector<LetterId, LetterSet> all(2 * grammar_->tokens().size(), no_letters_);
  for (const auto& [ends, following] : after_ends) {
    budget.spend(ends->size() / 4);
    for (const LetterId letter : *ends) all[letter].insert(following);
  }
  return all;
}

const regular::Dfa& LocalLanguages::of(SymbolId nonterminal, Budget& budget) {
  const auto [found, is_new] = languages_.try_emplace(nonterminal);
  regular::Dfa& dfa = found->second;
  if (!is_new) return dfa;
  const IdVector<LetterId, LetterSet> following = followers(nonterminal, budget);
  // A state is the letters that can come next, and whether the end can.
  Interner<regular::StateId, LetterSet::Word> states;
  const auto state_for = [&](const LetterSet& next_letters, bool can_end) {
    std::vector words(next_letters.words().begin(), next_letters.words().end());
    words.push_back(can_end ? 1 : 0);
    return states.intern(words).id;
  };
  state_for(firsts_[nonterminal], grammar_->is_nullable(nonterminal));
  IdVector<LetterId, regular::StateId> targets(following.size(), none<regular::StateId>);
  while (dfa.size() < states.size()) {
    const auto words = states[id_at<regular::StateId>(dfa.size())];
    regular::State state{static_cast<std::uint32_t>(words.back())};
    for (const LetterId letter : LetterSet(words.first(words.size() - 1))) {
      if (targets[letter] == none<regular::StateId>) {
        targets[letter] = state_for(following[letter], lasts_[nonterminal].contains(letter));
      }
      state.edges.push_back({raw(letter), targets[letter]});
    }
    budget.spend(state.edges.size() / 4);
    dfa.add(std::move(state));
  }
  return dfa;
}

LocalEnvelope::LocalEnvelope(const Grammar& grammar, const lr::Automaton& automaton,
                             const Brackets& brackets, const CountedTokens& counted)
    : grammar_(&grammar),
      automaton_(&automaton),
      letters_(grammar),
      groups_(grammar, brackets, counted),
      languages_(grammar, groups_),
      predecessors_(lr::predecessors(automaton)) {}

LocalEnvelope::Node LocalEnvelope::make(const Key& key) {
  const auto [node, is_new] = keys_.intern({&key, 1});
  if (is_new) {
    nodes_.emplace_back();
    visits_.push_back(0);
  }
  return node;
}

LocalEnvelope::Node LocalEnvelope::at_item(ItemId item, std::uint32_t depth, Node then) {
  if (grammar_->after_dot(item) == none<SymbolId>) return then;
  return make({Kind::rule, raw(item), 0, depth, then});
}

// At an item whose rule began `pops` symbols beneath one of the states.
LocalEnvelope::Node LocalEnvelope::on_stack(ItemId item, std::vector<lr::StateId> states,
                                            std::size_t pops, std::uint32_t depth) {
  for (std::vector<lr::StateId> lower; pops > 0; --pops, lower.clear()) {
    for (const lr::StateId state : states) {
      lower.insert(lower.end(), predecessors_[state].begin(), predecessors_[state].end());
    }
    sort_unique(lower);
    std::swap(states, lower);
  }
  return at_item(item, depth,
                 make({Kind::reduced, raw(grammar_->lhs_of(item)),
                       raw(state_sets_.intern(states).id), depth, none<Node>}));
}

LocalEnvelope::Nodes LocalEnvelope::start(const lr::Cell& cell, std::size_t action,
                                          std::uint32_t depth) {
  const auto from = [&](ItemId item) {
    return on_stack(item, {cell.state}, grammar_->dot_of(item), depth);
  };
  if (const RuleId rule = cell.rule_at(action); rule != none<RuleId>) {
    return {from(grammar_->last_item(rule))};
  }
  // An opener in a class of tokens is read where the class is, since its group begins there.
  Nodes nodes;
  for (const ItemId item : lr::closure_items(*grammar_, (*automaton_)[cell.state])) {
    const SymbolId symbol = grammar_->after_dot(item);
    if (symbol == none<SymbolId> || !groups_.openers_of(grammar_->lhs_of(item)).empty()) continue;
    if (symbol == cell.token ||
        std::ranges::binary_search(groups_.openers_of(symbol), cell.token)) {
      nodes.push_back(from(item));
    }
  }
  return nodes;
}

LocalEnvelope::Expansion LocalEnvelope::expand_rule(const Key& key) {
  const ItemId item{key.subject};
  const SymbolId symbol = grammar_->after_dot(item);
  const bool is_group = groups_.end_of(item) != none<ItemId>;
  const Node after = at_item(is_group ? groups_.end_of(item) : next(item), key.depth, key.then);
  Expansion result;
  if (is_group) {
    for (const SymbolId opener : groups_.openers_of(symbol)) {
      result.moves.push_back({letters_.group(opener), after});
    }
  } else if (grammar_->is_token(symbol)) {
    result.moves.push_back({Letters::token(symbol), after});
  } else if (key.depth == 0) {
    result.silent.push_back(make({Kind::local, raw(symbol), raw(regular::start_state), 0, after}));
  } else {
    for (const RuleId rule : grammar_->rules_of(symbol)) {
      result.silent.push_back(at_item(grammar_->first_item(rule), key.depth - 1, after));
    }
  }
  return result;
}

LocalEnvelope::Expansion LocalEnvelope::expand_local(const Key& key, Budget& budget) {
  const regular::State& state =
      languages_.of(SymbolId{key.subject}, budget)[regular::StateId{key.place}];
  Expansion result;
  if (state.output != 0) result.silent.push_back(key.then);
  for (const auto& [letter, target] : state.edges) {
    result.moves.push_back({letter, make({Kind::local, key.subject, raw(target), 0, key.then})});
  }
  return result;
}

LocalEnvelope::Expansion LocalEnvelope::expand_reduced(const Key& key, Budget& budget) {
  std::map<ItemId, std::vector<lr::StateId>> takers;
  for (const lr::StateId state : state_sets_[StatesId{key.place}]) {
    const lr::StateId target = (*automaton_)[state].target(SymbolId{key.subject});
    if (target == none<lr::StateId>) continue;
    for (const ItemId item : (*automaton_)[target].kernel) takers[item].push_back(state);
  }
  Expansion result;
  for (auto& [item, states] : takers) {
    budget.spend(states.size() * grammar_->dot_of(item) / 4);
    result.silent.push_back(
        on_stack(item, std::move(states), grammar_->dot_of(item) - 1, key.depth));
  }
  return result;
}

const LocalEnvelope::Expansion& LocalEnvelope::expanded(Node node, Budget& budget) {
  Expansion& known = nodes_[raw(node)];
  if (known.is_made) return known;
  const Key own = key(node);
  switch (own.kind) {
    case Kind::rule: known = expand_rule(own); break;
    case Kind::local: known = expand_local(own, budget); break;
    case Kind::reduced: known = expand_reduced(own, budget); break;
  }
  known.is_made = true;
  budget.spend(1 + known.silent.size() + known.moves.size());
  constexpr std::size_t bytes_per_node = 500;
  budget.note_memory(bytes_per_node * nodes_.size());
  return known;
}

// If the budget is spent, some are missing.
void LocalEnvelope::close(Nodes& nodes, Budget& budget) {
  const std::uint32_t search = ++search_count_;
  Nodes pending = std::exchange(nodes, {});
  while (!pending.empty() && !budget.is_spent()) {
    const Node node = pending.back();
    pending.pop_back();
    if (std::exchange(visits_[raw(node)], search) == search) continue;
    nodes.push_back(node);
    const Expansion& expansion = expanded(node, budget);
    budget.spend(1 + (expansion.silent.size() + expansion.moves.size()) / 4);
    pending.insert(pending.end(), expansion.silent.begin(), expansion.silent.end());
  }
}

// Which of the lone closers on the way is the opener's own, a finite machine cannot know. So it may
// be any. But it is never one of a group, and that is what tells the readings apart.
LocalEnvelope::Nodes LocalEnvelope::past_closer(Nodes nodes, Budget& budget) {
  const std::uint32_t search = ++search_count_;
  Nodes ends;
  while (!nodes.empty() && !budget.is_spent()) {
    const Node node = nodes.back();
    nodes.pop_back();
    if (std::exchange(visits_[raw(node)], search) == search) continue;
    const Expansion& expansion = expanded(node, budget);
    budget.spend(1 + (expansion.silent.size() + expansion.moves.size()) / 4);
    nodes.insert(nodes.end(), expansion.silent.begin(), expansion.silent.end());
    for (const auto& [letter, target] : expansion.moves) {
      const Counter::Role role = counter().roles[letters_.first_token(letter)];
      if (role != Counter::Role::stops) nodes.push_back(target);
      if (role == Counter::Role::closes) ends.push_back(target);
    }
  }
  return ends;
}

bool LocalEnvelope::meet(const Nodes& one, const Nodes& other) const {
  std::multimap<std::uint32_t, StatesId> reduced;
  for (const Node node : one) {
    if (key(node).kind == Kind::reduced)
      reduced.emplace(key(node).subject, StatesId{key(node).place});
  }
  return std::ranges::any_of(other, [&](Node node) {
    if (key(node).kind != Kind::reduced) return false;
    const auto own = state_sets_[StatesId{key(node).place}];
    const auto is_own = [&](lr::StateId state) { return std::ranges::binary_search(own, state); };
    const auto [first, last] = reduced.equal_range(key(node).subject);
    return std::any_of(first, last, [&](const auto& entry) {
      return std::ranges::any_of(state_sets_[entry.second], is_own);
    });
  });
}

void LocalEnvelope::note_nonterminals(Node node, IdSet<SymbolId>& read,
                                      IdSet<SymbolId>& reduced) const {
  const Key& own = key(node);
  if (own.kind == Kind::reduced) reduced.insert(SymbolId{own.subject});
  if (own.kind != Kind::rule) return;
  const ItemId item{own.subject};
  const ItemId end = groups_.end_of(item) != none<ItemId> ? groups_.end_of(item) : next(item);
  for (const SymbolId symbol : grammar_->rest_of(item).first(raw(end) - raw(item))) {
    read.insert(symbol);
  }
}

}  // namespace takin::lookahead

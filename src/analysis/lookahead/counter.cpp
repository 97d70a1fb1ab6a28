#include "analysis/lookahead/counter.h"

#include <map>
#include <set>

#include "base/digraph.h"

namespace takin::lookahead {
namespace {

// For each nonterminal, a member of its component in the graph of which rules use which.
IdVector<SymbolId, SymbolId> recursions_of(const Grammar& grammar) {
  Rows<SymbolId, SymbolId> uses;
  for (const SymbolId symbol : grammar.symbols()) {
    std::vector<SymbolId> used;
    for (const RuleId rule : grammar.rules_of(symbol)) {
      used.insert(used.end(), grammar[rule].rhs.begin(), grammar[rule].rhs.end());
    }
    uses.add(used);
  }
  IdVector<SymbolId, SymbolId> components(grammar.symbols().size());
  for_each_component(uses, [&](std::span<const SymbolId> members) {
    for (const SymbolId member : members) components[member] = members.front();
  });
  return components;
}

// The symbols of a right side that stand in no group of true brackets, and are none.
std::vector<SymbolId> outside_brackets(const Rule& rule, const Brackets& brackets) {
  std::vector<SymbolId> outside;
  int depth = brackets.closes(rule.lhs) ? 1 : 0;
  for (const SymbolId symbol : rule.rhs) {
    if (depth == 0 && brackets.effects[symbol] == 0) outside.push_back(symbol);
    if (brackets.opens(symbol)) ++depth;
    if (brackets.closes(symbol)) --depth;
  }
  return outside;
}

// Each pair of tokens, or of classes of tokens, that stands around a recursion.
std::set<CountedTokens> pairs_around_recursions(const Grammar& grammar, const Brackets& brackets) {
  const IdVector<SymbolId, SymbolId> recursions = recursions_of(grammar);
  const IdVector<SymbolId, std::vector<SymbolId>> classes = token_classes(grammar);
  std::set<CountedTokens> pairs;
  for (const RuleId rule : grammar.rules()) {
    std::set<SymbolId> before;
    std::set<SymbolId> before_recursion;
    for (const SymbolId symbol : outside_brackets(grammar[rule], brackets)) {
      if (recursions[symbol] == recursions[grammar[rule].lhs]) before_recursion = before;
      if (classes[symbol].empty() || raw(classes[symbol].front()) < built_in_token_count) continue;
      for (const SymbolId opener : before_recursion) {
        pairs.insert({classes[opener], classes[symbol]});
      }
      before.insert(symbol);
    }
  }
  return pairs;
}

// One entry for each value of `key`, with all that its pairs have for `rest`.
std::vector<CountedTokens> joined_by(std::span<const CountedTokens> pairs,
                                     std::vector<SymbolId> CountedTokens::*key,
                                     std::vector<SymbolId> CountedTokens::*rest) {
  std::map<std::vector<SymbolId>, std::size_t> places;
  std::vector<CountedTokens> joined;
  for (const CountedTokens& pair : pairs) {
    const auto [place, is_new] = places.try_emplace(pair.*key, joined.size());
    if (is_new) joined.push_back(pair);
    std::vector<SymbolId>& all = joined[place->second].*rest;
    all.insert(all.end(), (pair.*rest).begin(), (pair.*rest).end());
    sort_unique(all);
  }
  return joined;
}

}  // namespace

std::vector<SymbolId> Counter::tokens_that(Role role) const {
  std::vector<SymbolId> tokens;
  std::ranges::copy_if(roles.ids(), std::back_inserter(tokens),
                       [&](SymbolId token) { return roles[token] == role; });
  return tokens;
}

bool Counter::shares_opener_with(const Counter& other) const {
  return std::ranges::any_of(roles.ids(),
                             [&](SymbolId token) { return opens(token) && other.opens(token); });
}

std::vector<CountedTokens> find_counted_tokens(const Grammar& grammar, const Brackets& brackets) {
  const std::set<CountedTokens> found = pairs_around_recursions(grammar, brackets);
  const std::vector pairs(found.begin(), found.end());
  const auto by_opener = joined_by(pairs, &CountedTokens::openers, &CountedTokens::closers);
  const auto by_both = joined_by(by_opener, &CountedTokens::closers, &CountedTokens::openers);
  std::vector<CountedTokens> candidates;
  std::set<CountedTokens> seen;
  for (const auto* list : {&by_both, &by_opener, &pairs}) {
    for (const CountedTokens& one : *list) {
      const bool overlaps =
          std::ranges::find_first_of(one.openers, one.closers) != one.openers.end();
      if (!overlaps && seen.insert(one).second) candidates.push_back(one);
    }
  }
  return candidates;
}

Groups::Groups(const Grammar& grammar, const Brackets& brackets, const CountedTokens& counted)
    : grammar_(&grammar),
      sides_(grammar.symbols().size(), Side::neither),
      openers_(token_classes(grammar)),
      ends_(grammar.items().size(), none<ItemId>) {
  find_sides(brackets, counted);
  for (const RuleId rule : grammar.rules()) pair_true_brackets(rule);

  // A nonterminal is balanced until one of its rules shows otherwise.
  IdSet<SymbolId> unbalanced(grammar.symbols().size());
  std::vector<RuleId> pending(grammar.rules().begin(), grammar.rules().end());
  while (!pending.empty()) {
    const SymbolId lhs = grammar[pending.back()].lhs;
    const bool is_balanced = pair_counted(pending.back(), unbalanced);
    pending.pop_back();
    if (is_balanced || !unbalanced.insert(lhs)) continue;
    pending.insert(pending.end(), grammar.uses_of(lhs).begin(), grammar.uses_of(lhs).end());
  }
  find_roles(counted);
}

// A true bracket in a wrapper that holds more than that one token is left an ordinary token, since
// its groups end in the middle of a symbol.
void Groups::find_sides(const Brackets& brackets, const CountedTokens& counted) {
  std::set<Effect> wrapped;
  for (const SymbolId symbol : grammar_->nonterminals()) {
    if (openers_[symbol].empty()) wrapped.insert(std::abs(brackets.effects[symbol]));
  }
  for (const auto& [opener, closer] : brackets.pairs) {
    if (wrapped.contains(brackets.effects[opener])) continue;
    sides_[opener] = Side::opens;
    sides_[closer] = Side::closes;
  }
  for (const SymbolId token : counted.openers) sides_[token] = Side::opens_count;
  for (const SymbolId token : counted.closers) sides_[token] = Side::closes_count;
  for (const SymbolId symbol : grammar_->symbols()) {
    std::vector<SymbolId>& tokens = openers_[symbol];
    if (tokens.empty()) continue;
    const Side side = sides_[tokens.front()];
    if (std::ranges::all_of(tokens, [&](SymbolId token) { return sides_[token] == side; })) {
      sides_[symbol] = side;
    }
    if (sides_[symbol] != Side::opens && sides_[symbol] != Side::opens_count) tokens.clear();
  }
}

void Groups::pair_true_brackets(RuleId rule) {
  std::vector<ItemId> open;
  for (ItemId item = grammar_->first_item(rule); item != grammar_->last_item(rule);
       item = next(item)) {
    const Side side = sides_[grammar_->after_dot(item)];
    if (side == Side::opens) open.push_back(item);
    if (side != Side::closes || open.empty()) continue;
    ends_[open.back()] = next(item);
    open.pop_back();
  }
}

// Returns whether all that the rule derives is balanced. A count may begin inside true brackets, so
// the rule is read from each opener.
bool Groups::pair_counted(RuleId rule, const IdSet<SymbolId>& unbalanced) {
  const ItemId first = grammar_->first_item(rule);
  const ItemId last = grammar_->last_item(rule);
  const auto past_balanced = [&](ItemId item) {
    while (item != last) {
      const SymbolId symbol = grammar_->after_dot(item);
      const bool is_neutral = sides_[symbol] == Side::neither && !unbalanced.contains(symbol);
      if (!is_neutral && ends_[item] == none<ItemId>) break;
      item = is_neutral ? next(item) : ends_[item];
    }
    return item;
  };
  for (ItemId item = last; item != first;) {
    item = previous(item);
    if (sides_[grammar_->after_dot(item)] != Side::opens_count) continue;
    const ItemId end = past_balanced(next(item));
    const bool is_closed = end != last && sides_[grammar_->after_dot(end)] == Side::closes_count;
    ends_[item] = is_closed ? next(end) : none<ItemId>;
  }
  return past_balanced(first) == last;
}

// A count passes just what some counted group can hold.
void Groups::find_roles(const CountedTokens& counted) {
  using Role = Counter::Role;
  counter_.roles.resize(grammar_->tokens().size(), Role::stops);
  std::vector<std::pair<ItemId, ItemId>> pending;
  for (const ItemId item : grammar_->items()) {
    if (ends_[item] != none<ItemId> && sides_[grammar_->after_dot(item)] == Side::opens_count) {
      pending.emplace_back(next(item), previous(ends_[item]));
    }
  }
  IdSet<SymbolId> seen(grammar_->symbols().size());
  while (!pending.empty()) {
    const auto [item, end] = pending.back();
    pending.pop_back();
    if (item == end) continue;
    const SymbolId symbol = grammar_->after_dot(item);
    pending.emplace_back(ends_[item] != none<ItemId> ? ends_[item] : next(item), end);
    if (ends_[item] != none<ItemId>) {
      for (const SymbolId token : openers_[symbol]) counter_.roles[token] = Role::skips;
    } else if (grammar_->is_token(symbol)) {
      counter_.roles[symbol] = Role::passes;
    } else if (seen.insert(symbol)) {
      for (const RuleId rule : grammar_->rules_of(symbol)) {
        pending.emplace_back(grammar_->first_item(rule), grammar_->last_item(rule));
      }
    }
  }
  for (const SymbolId token : counted.openers) counter_.roles[token] = Role::opens;
  for (const SymbolId token : counted.closers) counter_.roles[token] = Role::closes;
}

}  // namespace takin::lookahead

#include "analysis/ambiguity/partial_stacks.h"

#include <array>
#include <map>

namespace takin::ambiguity {
namespace {

// `make` must leave the map alone.
template <class T, class Make>
T remembered(PairMap<T>& known, std::uint64_t key, Make make) {
  const auto [found, is_new] = known.try_emplace(key);
  if (is_new) found.value() = make();
  return found->second;
}

}  // namespace

PartialStacks::PartialStacks(const Contexts& contexts) : contexts_(&contexts) {
  cells_.add({none<StackId>, none<lr::StateId>, 0, 0});
}

std::size_t PartialStacks::bytes() const {
  constexpr std::size_t per_entry = 80;  // With the slack of a table that grows by doubling.
  return per_entry * (cells_.size() + reached_count_ + 2 * closures_.size() +
                      known_common_tokens_.size() + known_common_bottoms_.size()) +
         2 * (sizeof(TokenSet::Word) * token_sets_.value_count() +
              sizeof(lr::StateId) * bottoms_.value_count());
}

TokensId PartialStacks::common(TokensId one, TokensId other) {
  if (one == other) return one;
  return remembered(known_common_tokens_, pair_key(raw(one), raw(other)), [&] {
    TokenSet both = contexts_->grammar.no_tokens();
    return both.assign_common(token_sets_[one], token_sets_[other]) ? tokens(both) : none<TokensId>;
  });
}

TokensId PartialStacks::lookahead(lr::StateId state, const lr::Reduction& reduction) {
  return remembered(known_lookaheads_, pair_key(raw(state), raw(reduction.rule)), [&] {
    TokenSet allowed = reduction.lookahead;
    for (const SymbolId token : contexts_->automaton[state].errors) allowed.erase(token);
    return tokens(allowed);
  });
}

// The tokens that can begin a symbol on which the state has a transition.
TokensId PartialStacks::starters(lr::StateId state) {
  return remembered(known_lookaheads_, pair_key(raw(state), raw(none<RuleId>)), [&] {
    TokenSet first = contexts_->grammar.no_tokens();
    for (const lr::Transition& shift : contexts_->automaton[state].shifts)
      first.insert(shift.symbol);
    for (const lr::Transition& go : contexts_->automaton[state].gotos) {
      first.insert(contexts_->first[go.symbol]);
    }
    first.intersect(contexts_->takes[state]);
    return tokens(first);
  });
}

bool PartialStacks::is_nearer(lr::StateId one, lr::StateId other) const {
  return std::pair(contexts_->paths.cost(one), one) <
         std::pair(contexts_->paths.cost(other), other);
}

BottomId PartialStacks::beneath(lr::StateId state) {
  return remembered(known_beneath_, raw(state), [&] {
    std::vector states(contexts_->predecessors[state].begin(),
                       contexts_->predecessors[state].end());
    std::ranges::sort(states, [&](lr::StateId a, lr::StateId b) { return is_nearer(a, b); });
    return bottoms_.intern(states).id;
  });
}

BottomId PartialStacks::common(BottomId one, BottomId other) {
  if (one == other) return one;
  return remembered(known_common_bottoms_, pair_key(raw(one), raw(other)), [&] {
    std::vector<lr::StateId> both;
    std::ranges::set_intersection(bottoms_[one], bottoms_[other], std::back_inserter(both),
                                  [&](lr::StateId a, lr::StateId b) { return is_nearer(a, b); });
    return both.empty() ? none<BottomId> : bottoms_.intern(both).id;
  });
}

StackId PartialStacks::pop(StackId stack, std::size_t count) const {
  for (; count > 0; --count) stack = cells_[stack].below;
  return stack;
}

StackId PartialStacks::push(StackId stack, lr::StateId state) {
  return remembered(known_stacks_, pair_key(raw(stack), raw(state)), [&] {
    const Grammar& grammar = contexts_->grammar;
    std::size_t fewest = SIZE_MAX;
    for (const ItemId item : contexts_->automaton[state].kernel) {
      const std::size_t origin = std::min(grammar.dot_of(item) - 1, height(stack));
      const auto own = std::ranges::count_if(
          grammar.rest_of(item), [&](SymbolId symbol) { return !grammar.is_nullable(symbol); });
      // The left side is one of the symbols that the rules beneath need.
      fewest = std::min(fewest, static_cast<std::size_t>(own) +
                                    std::max<std::size_t>(unfinished(pop(stack, origin)), 1) - 1);
    }
    return cells_.add({stack, state, cells_[stack].height + 1, static_cast<std::uint32_t>(fewest)});
  });
}

StackId PartialStacks::put_under(StackId stack, lr::StateId state) {
  std::vector<lr::StateId> states;
  for (; stack != nothing; stack = cells_[stack].below) states.push_back(top(stack));
  states.push_back(state);
  for (auto one = states.rbegin(); one != states.rend(); ++one) stack = push(stack, *one);
  return stack;
}

std::size_t PartialStacks::difference(StackId one, StackId other) const {
  std::size_t count = 0;
  for (; one != other; ++count) {
    StackId& higher = height(one) > height(other) ? one : other;
    higher = cells_[higher].below;
  }
  return count;
}

// Good until the next call.
std::span<const PartialStacks::Goto> PartialStacks::gotos(BottomId bottom, SymbolId nonterminal,
                                                          Budget& budget) {
  return gotos_[remembered(known_gotos_, pair_key(raw(bottom), raw(nonterminal)), [&] {
    budget.spend(bottoms_[bottom].size());
    PairMap<std::size_t> places;
    std::vector<Goto> parts;
    std::vector<std::vector<lr::StateId>> sources;
    for (const lr::StateId state : bottoms_[bottom]) {
      const lr::StateId target = contexts_->automaton[state].target(nonterminal);
      const auto [place, is_new] = places.try_emplace(raw(target), parts.size());
      if (is_new) parts.push_back({bottom, target});
      sources.resize(parts.size());
      sources[place->second].push_back(state);
    }
    for (std::size_t i = 0; i < parts.size(); ++i) parts[i].bottom = bottoms_.intern(sources[i]).id;
    return gotos_.add(parts);
  })];
}

void PartialStacks::reduce(Closure& closure, std::uint32_t place, RuleId rule, TokensId next,
                           Budget& budget) {
  const Reached from = closure.reached[place];
  const SymbolId lhs = contexts_->grammar[rule].lhs;
  const std::size_t length = contexts_->grammar[rule].rhs.size();
  if (length > height(from.stack)) {
    const auto states = bottoms_[from.bottom];
    closure.too_shallow.insert(closure.too_shallow.end(), states.begin(), states.end());
    return;
  }
  const StackId rest = pop(from.stack, length);
  const auto reach = [&](BottomId bottom, lr::StateId target) {
    budget.spend(3);
    const StackId stack = push(rest, target);
    const auto [known, is_new] = in_closure_.try_emplace(pair_key(raw(bottom), raw(stack)), next);
    if (!is_new) {
      if (common(known->second, next) == next) return;
      TokenSet either = (*this)[next];
      either.insert((*this)[known->second]);
      known.value() = tokens(either);
    }
    closure.reached.push_back(
        {bottom, stack, next, place, rule, from.has_used_bottom || rest == nothing});
  };
  if (rest != nothing) return reach(from.bottom, contexts_->automaton[top(rest)].target(lhs));
  for (const Goto& part : gotos(from.bottom, lhs, budget)) reach(part.bottom, part.target);
}

void PartialStacks::find_shifters(Closure& closure, std::uint32_t first) {
  constexpr std::uint32_t digest_bits = 64;
  for (std::uint32_t place = first; place < closure.reached.size(); ++place) {
    const Reached& one = closure.reached[place];
    const lr::StateId state = top(one.bottom, one.stack);
    Shifter shifter{place, state, common(one.next, starters(state)), 0, 0};
    if (shifter.tokens == none<TokensId>) continue;
    for (const TokenSet::Word word : token_sets_[shifter.tokens]) shifter.tokens_digest |= word;
    for (const lr::StateId beneath : bottoms_[one.bottom]) {
      shifter.bottom_digest |= std::uint64_t{1} << raw(beneath) % digest_bits;
    }
    closure.shifters.push_back(shifter);
  }
}

const PartialStacks::Closure& PartialStacks::close(BottomId bottom, StackId stack, TokensId next,
                                                   FirstMove first, Budget& budget) {
  const auto [id, is_new] =
      closure_keys_.intern(std::array{raw(bottom), raw(stack), raw(next), raw(first.rule)});
  if (!is_new) return closures_[raw(id)];

  Closure& closure = closures_.emplace_back();
  closure.reached.push_back({bottom, stack, next, 0, none<RuleId>, false});
  in_closure_ = {};
  if (first.is_any()) in_closure_.emplace(pair_key(raw(bottom), raw(stack)), next);
  // Empty rules can pile up without end. Real grammars have a few in a row, in many contexts.
  std::size_t empty_rules_left = 64 + 4 * bottoms_[bottom].size();
  for (std::uint32_t place = 0; place < closure.reached.size(); ++place) {
    const Reached from = closure.reached[place];
    const lr::StateId state = top(from.bottom, from.stack);
    for (const lr::Reduction& reduction : contexts_->automaton[state].reductions) {
      if (place == 0 && !first.allows(reduction.rule)) continue;
      const TokensId allowed = common(from.next, lookahead(state, reduction));
      if (allowed == none<TokensId> || reduction.rule == accept_rule) continue;
      if (contexts_->grammar[reduction.rule].rhs.empty()) {
        closure.is_cut = empty_rules_left == 0;
        if (closure.is_cut) continue;
        --empty_rules_left;
      }
      reduce(closure, place, reduction.rule, allowed, budget);
    }
  }
  sort_unique(closure.too_shallow);
  find_shifters(closure, first.allows_shift() ? 0 : 1);
  reached_count_ += closure.reached.size();
  return closure;
}

}  // namespace takin::ambiguity

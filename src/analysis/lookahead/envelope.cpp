#include "analysis/lookahead/envelope.h"

#include <set>

namespace takin::lookahead {
namespace {

// Whether all that the state can do is one reduction.
bool only_reduces(const lr::State& state) {
  return state.shifts.empty() && state.errors.empty() && state.reductions.size() == 1;
}

}  // namespace

void Envelope::Closure::add(StackId stack, std::span<const TokenSet::Word> tokens) {
  width_ = tokens.size();
  stacks_.push_back(stack);
  words_.insert(words_.end(), tokens.begin(), tokens.end());
}

bool Envelope::Closure::widen(std::size_t i, std::span<const TokenSet::Word> tokens) {
  TokenSet::Word added = 0;
  for (std::size_t at = i * width_; const TokenSet::Word word : tokens) {
    added |= word & ~words_[at];
    words_[at++] |= word;
  }
  return added != 0;
}

Envelope::Envelope(const StackGraph& graph, Precision precision)
    : graph_(&graph),
      grammar_(&graph.grammar()),
      precision_(precision),
      reduced_rules_(grammar_->rules().size()) {
  cells_.add({none<StackId>, none<Vertex>});
}

std::size_t Envelope::bytes() const {
  constexpr std::size_t bytes_per_cell = 120;  // With its place in the tables.
  return bytes_per_cell * cells_.size() + 2 * sizeof(StackId) * lists_.value_count();
}

StackId Envelope::make(StackId below, Vertex vertex, bool is_flat, std::uint32_t count) {
  // The limit on an automaton's states leaves a vertex these bits to spare.
  constexpr unsigned count_bits = 4;
  assert(count < 1U << count_bits && raw(vertex) < 1U << (31 - count_bits));
  const std::uint32_t rest = (raw(vertex) << count_bits | count) << 1 | (is_flat ? 1U : 0U);
  budget_->spend(1);
  const auto [found, is_new] =
      stacks_.try_emplace(pair_key(raw(below), rest), id_at<StackId>(cells_.size()));
  if (is_new) {
    const std::uint32_t shape =
        below == none<StackId>
            ? 0
            : static_cast<std::uint32_t>(MixingHash()(pair_key(cells_[below].shape, rest)));
    cells_.add({below, vertex, is_flat, static_cast<std::uint8_t>(count), none<BasesId>, shape});
    budget_->note_memory(bytes());
  }
  return found->second;
}

StackId Envelope::base(lr::StateId state) {
  return make(none<StackId>, StackGraph::vertex(state));
}

// Each pair is a vertex and a base. The bases that get the same vertex stay one stack.
void Envelope::push_on_bases(std::span<std::pair<Vertex, StackId>> pushes, Stacks& results) {
  std::ranges::sort(pushes);
  budget_->spend(pushes.size() / 4);
  for (Stacks bases; const auto& one : pushes) {
    bases.push_back(one.second);
    if (&one != &pushes.back() && (&one + 1)->first == one.first) continue;
    StackId below = bases.front();
    if (bases.size() > 1) {
      const auto [set, is_new] = base_sets_.intern(bases);
      if (is_new) set_cells_.add(cells_.add({none<StackId>, none<Vertex>, false, 0, set}));
      below = set_cells_[set];
    }
    results.push_back(make(below, one.first));
    bases.clear();
  }
}

std::span<const StackId> Envelope::bases_of(const StackId& bottom) const {
  const BasesId set = cells_[bottom].bases;
  return set == none<BasesId> ? std::span(&bottom, 1) : base_sets_[set];
}

bool Envelope::overlap(StackId one, StackId other) const {
  for (; cells_[one].below != none<StackId>; one = cells_[one].below) {
    if (cells_[other].below == none<StackId> || top(one) != top(other)) return false;
    other = cells_[other].below;
  }
  if (cells_[other].below != none<StackId>) return false;
  const auto others = bases_of(other);
  return std::ranges::any_of(
      bases_of(one), [&](StackId base) { return std::ranges::binary_search(others, base); });
}

// Good until the next call.
const IdSet<Vertex>& Envelope::above(StackId stack) {
  const auto [found, is_new] = above_.try_emplace(raw(top(stack)));
  if (is_new) found.value() = graph_->above(top(stack), *budget_);
  return found->second;
}

// Whether `vertex` belongs to the flat stretch that `cell` ends.
bool Envelope::stays_flat(const Cell& cell, Vertex vertex) {
  return precision_.is_wide
             ? graph_->wide_component(cell.vertex) == graph_->wide_component(vertex) &&
                   above(cell.below).contains(vertex)
             : graph_->on_one_cycle(cell.vertex, vertex);
}

StackId Envelope::push(StackId stack, Vertex vertex) {
  const Cell old = cells_[stack];
  if (old.is_flat && stays_flat(old, vertex)) {
    return make(old.below, vertex, true, (old.count + 1U) % precision_.modulus);
  }
  if (precision_.is_wide) {
    std::uint32_t height = 0;
    for (StackId at = old.below; at != none<StackId> && height < *precision_.depth;
         at = cells_[at].below)
      ++height;
    return make(stack, vertex, height == *precision_.depth && above(stack).contains(vertex));
  }
  // What stands right on the base is the action that was taken, so it is worth keeping.
  const bool is_on_base = old.below == none<StackId>;
  if (!precision_.depth || is_on_base || !graph_->on_one_cycle(old.vertex, vertex)) {
    return make(stack, vertex);
  }
  const std::uint32_t depth = old.count + (graph_->starts_rule(old.vertex, vertex) ? 1U : 0U);
  return depth < *precision_.depth ? make(stack, vertex, false, depth)
                                   : make(stack, vertex, true, 1 % precision_.modulus);
}

void Envelope::pop_one(StackId stack, Stacks& results) {
  const Cell old = cells_[stack];
  if (old.below != none<StackId> && !old.is_flat) {
    const auto below = bases_of(old.below);
    budget_->spend(below.size() / 4);
    results.insert(results.end(), below.begin(), below.end());
    return;
  }
  const std::uint32_t count = (old.count + precision_.modulus - 1) % precision_.modulus;
  for (const Vertex before : graph_->predecessors(old.vertex)) {
    if (!old.is_flat) {
      results.push_back(make(none<StackId>, before));
      continue;
    }
    if (stays_flat(old, before)) results.push_back(make(old.below, before, true, count));
    if (count == 0 && before == top(old.below)) results.push_back(old.below);
  }
}

Stacks Envelope::pop(StackId stack, std::size_t count) {
  Stacks stacks{stack};
  for (Stacks lower; count > 0; --count, lower.clear()) {
    for (const StackId upper : stacks) pop_one(upper, lower);
    if (stacks.size() > 1) sort_unique(lower);
    std::swap(stacks, lower);
  }
  return stacks;
}

void Envelope::leave_interior(StackId inside, SymbolId symbol, Stacks& results) {
  for (const lr::Transition& exit : graph_->exits(top(inside))) {
    if (exit.symbol == symbol) results.push_back(push(inside, StackGraph::vertex(exit.target)));
  }
}

// The state on `from` after `symbol` and the reductions of it alone that need no lookahead. The
// states on the way would each be a stack of their own over every state of a flat stretch.
template <class Visit>
lr::StateId Envelope::past_unit_rules(lr::StateId from, SymbolId symbol, Visit visit) const {
  constexpr int most_in_a_row = 16;  // They may form a cycle.
  const lr::Automaton& automaton = graph_->automaton();
  lr::StateId state = automaton[from].target(symbol);
  if (state == none<lr::StateId> || graph_->brackets().effects[symbol] != 0) return state;
  for (int i = 0; i < most_in_a_row && only_reduces(automaton[state]); ++i) {
    const RuleId rule = automaton[state].reductions.front().rule;
    if ((*grammar_)[rule].rhs.size() != 1) break;
    visit(rule);
    state = automaton[from].target((*grammar_)[rule].lhs);
  }
  return state;
}

lr::StateId Envelope::after_goto(lr::StateId from, SymbolId nonterminal) {
  const auto [found, is_new] = gotos_.try_emplace(pair_key(raw(from), raw(nonterminal)));
  if (is_new) {
    found.value() =
        past_unit_rules(from, nonterminal, [&](RuleId rule) { reduced_rules_.insert(rule); });
  }
  return found->second;
}

// The result is good until the next call.
std::span<const StackId> Envelope::reduced(StackId stack, std::size_t reduction) {
  const lr::State& state = graph_->state(top(stack));
  if (cells_[stack].first_reduction == UINT32_MAX) {
    cells_[stack].first_reduction = static_cast<std::uint32_t>(reductions_.size());
    reductions_.resize(reductions_.size() + state.reductions.size(), none<ListId>);
  }
  ListId& known = reductions_[cells_[stack].first_reduction + reduction];
  if (known != none<ListId>) return lists_[known];

  const RuleId rule = state.reductions[reduction].rule;
  const SymbolId lhs = (*grammar_)[rule].lhs;
  reduced_rules_.insert(rule);
  Stacks results;
  std::vector<std::pair<Vertex, StackId>> on_bases;
  for (const StackId origin : pop(stack, graph_->steps(grammar_->last_item(rule)))) {
    if (graph_->is_interior(top(origin))) {
      leave_interior(origin, lhs, results);
      continue;
    }
    const lr::StateId target = after_goto(graph_->state_id(top(origin)), lhs);
    if (target == none<lr::StateId>) continue;
    if (cells_[origin].below == none<StackId>) {
      on_bases.emplace_back(StackGraph::vertex(target), origin);
    } else {
      results.push_back(push(origin, StackGraph::vertex(target)));
    }
  }
  push_on_bases(on_bases, results);
  sort_unique(results);
  return lists_[known = lists_.add(results)];
}

void Envelope::reduce(StackId stack, RuleId rule, Stacks& results) {
  const lr::State& state = graph_->state(top(stack));
  const auto found =
      reduced(stack, static_cast<std::size_t>(&state.reduction(rule) - state.reductions.data()));
  budget_->spend(found.size());
  results.insert(results.end(), found.begin(), found.end());
}

// Makes the reductions that need no lookahead, so that tokens that play one role lead to one state.
StackId Envelope::settle(StackId stack) {
  constexpr int most_in_a_row = 3;
  for (int i = 0; i < most_in_a_row && only_reduces(graph_->state(top(stack))); ++i) {
    const auto found = reduced(stack, 0);
    if (found.size() != 1) break;
    stack = found.front();
  }
  return stack;
}

std::span<Envelope::Shift> Envelope::shifts(StackId stack) {
  const lr::StateId from = graph_->state_id(top(stack));
  const auto [found, is_new] = shifts_.try_emplace(raw(from));
  std::vector<Shift>& shifts = found.value();
  if (!is_new) return shifts;
  PairMap<std::size_t> places;
  for (const lr::Transition& one : graph_->automaton()[from].shifts) {
    const bool stands_alone =
        one.symbol == end_token || graph_->brackets().effects[one.symbol] != 0;
    const lr::StateId target =
        stands_alone ? none<lr::StateId> : past_unit_rules(from, one.symbol, [](RuleId) {});
    const std::size_t place =
        stands_alone ? shifts.size() : places.try_emplace(raw(target), shifts.size()).first->second;
    if (place == shifts.size()) {
      shifts.push_back({grammar_->no_tokens(), target, grammar_->no_tokens()});
    }
    shifts[place].tokens.insert(one.symbol);
  }
  return shifts;
}

void Envelope::shift(StackId stack, Shift& shift, const TokenSet& tokens, Stacks& results) {
  if (shift.target != none<lr::StateId>) {
    shift.made.insert(tokens);
    return results.push_back(settle(push(stack, StackGraph::vertex(shift.target))));
  }
  const SymbolId token = *tokens.begin();
  if (token == end_token) return results.push_back(finished);
  const auto found = skip_group(stack, token);
  budget_->spend(found.size());
  results.insert(results.end(), found.begin(), found.end());
}

// Calls `visit(stack, item)` for each item that takes `bracket` next and also holds its mate,
// backing out of any wrappers on the way.
template <class Visit>
void Envelope::for_each_mated_item(StackId stack, SymbolId bracket, Visit visit) {
  std::set<std::pair<StackId, SymbolId>> seen{{stack, bracket}};
  for (std::vector pending(seen.begin(), seen.end()); !pending.empty();) {
    const auto [from, symbol] = pending.back();
    pending.pop_back();
    const lr::StateId target = graph_->state(top(from)).target(symbol);
    if (target == none<lr::StateId>) continue;
    for (const ItemId moved : graph_->automaton()[target].kernel) {
      const ItemId item = previous(moved);
      if (graph_->mate(item) != none<ItemId>) {
        visit(from, item);
        continue;
      }
      for (const StackId origin : pop(from, graph_->steps(item))) {
        if (seen.emplace(origin, grammar_->lhs_of(item)).second) {
          pending.emplace_back(origin, grammar_->lhs_of(item));
        }
      }
    }
  }
}

// The result is good until the next move.
std::span<const StackId> Envelope::skip_group(StackId stack, SymbolId opener) {
  const std::uint64_t key = pair_key(raw(stack), raw(opener));
  if (const auto known = groups_.find(key); known != groups_.end()) return lists_[known->second];
  const SymbolId closer =
      std::ranges::find(graph_->brackets().pairs, opener, &BracketPair::opener)->closer;
  Stacks after;
  for_each_mated_item(stack, opener, [&](StackId outside, ItemId item) {
    const Vertex inside = graph_->interior_after(graph_->state_id(top(outside)), item);
    if (inside != none<Vertex>) leave_interior(push(outside, inside), closer, after);
  });
  for (StackId& result : after) result = settle(result);
  sort_unique(after);
  return lists_[groups_[key] = lists_.add(after)];
}

void Envelope::shift_closer(StackId stack, SymbolId closer, std::vector<Closed>& results) {
  const Vertex target = StackGraph::vertex(graph_->state(top(stack)).target(closer));
  for_each_mated_item(stack, closer, [&](StackId inside, ItemId item) {
    const Vertex interior = graph_->interior(graph_->state_id(top(inside)));
    for (const StackId outside :
         pop(inside, graph_->steps(item) - graph_->steps(graph_->mate(item)))) {
      results.emplace_back(graph_->state(top(outside)).core,
                           settle(push(push(outside, interior), target)));
    }
  });
}

Envelope::Closure Envelope::close(std::span<const StackId> stacks, const TokenSet& tokens) {
  Closure closure;
  std::vector<std::uint32_t> pending;
  std::vector<std::uint8_t> is_pending;
  const auto reach = [&](StackId stack, const TokenSet& before) {
    std::uint32_t& place = cells_[stack].place;
    if (place == UINT32_MAX) {
      place = static_cast<std::uint32_t>(closure.size());
      closure.add(stack, before.words());
      is_pending.push_back(0);
    } else if (!closure.widen(place, before.words())) {
      return;
    }
    if (std::exchange(is_pending[place], 1) == 0) pending.push_back(place);
  };
  for (const StackId stack : stacks) {
    if (stack != finished) reach(stack, tokens);
  }
  TokenSet allowed = tokens;
  for (std::size_t at = 0; at < pending.size() && !budget_->is_spent(); ++at) {
    const std::size_t place = pending[at];
    is_pending[place] = 0;
    const StackId stack = closure.stack(place);
    const lr::State& state = graph_->state(top(stack));
    for (std::size_t i = 0; i < state.reductions.size(); ++i) {
      if (!allowed.assign_common(closure.tokens(place), state.reductions[i].lookahead.words())) {
        continue;
      }
      for (const SymbolId token : state.errors) allowed.erase(token);
      if (!state.errors.empty() && allowed.empty()) continue;
      const auto results = reduced(stack, i);
      budget_->spend(results.size() / 4 + 1);
      for (const StackId result : results) reach(result, allowed);
    }
  }
  for (std::size_t i = 0; i < closure.size(); ++i) cells_[closure.stack(i)].place = UINT32_MAX;
  return closure;
}

std::vector<RuleId> Envelope::reduced_rules() {
  for (auto entry = shifts_.begin(); entry != shifts_.end(); ++entry) {
    for (Shift& shift : entry.value()) {
      for (const SymbolId token : shift.made) {
        past_unit_rules(id_at<lr::StateId>(entry->first), token,
                        [&](RuleId rule) { reduced_rules_.insert(rule); });
      }
      shift.made.clear();
    }
  }
  return {reduced_rules_.begin(), reduced_rules_.end()};
}

}  // namespace takin::lookahead

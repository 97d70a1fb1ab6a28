#include "analysis/ambiguity/witness.h"

#include <queue>

#include "analysis/ambiguity/assembly.h"
#include "analysis/ambiguity/partial_stacks.h"
#include "base/diagnostic.h"

namespace takin::ambiguity {

struct WitnessSearch::Memory {
  // A symbol on which two states both have a transition.
  struct SharedShift {
    SymbolId symbol;
    std::array<lr::StateId, 2> targets;
    // If the targets have the same items, the most symbols that one has before its dot.
    std::size_t same_for;
  };
  enum class ShiftsId : std::uint32_t {};

  PartialStacks stacks;
  Rows<ShiftsId, SharedShift> shifts = {};
  PairMap<ShiftsId> known_shifts = {};

  [[nodiscard]] std::size_t bytes() const {
    return stacks.bytes() + 2 * sizeof(SharedShift) * shifts.value_count();
  }
};

namespace {

// What each property of a configuration adds to its place in the queue. No one order finds all.
struct Order {
  Cost differing;  // For each state in which the stacks differ.
  Cost choices;    // For each state beneath that was one of several.
  Cost shifts;
  Cost unfinished;                 // For each symbol that the rules in progress still need.
  Cost tokens;                     // For each token of the sentence so far.
  bool tries_every_shift = false;  // See Searcher::offer_shifts.
  bool allows_error = false;
  const Sentence* hint = nullptr;  // The only symbols to shift, in turn.
  std::span<const lr::StateId> context =
      {};  // The only states to have beneath the cell's, top first.
};

constexpr auto greedy_orders =
    std::to_array<Order>({{1, 1, 2, 2, 0}, {2, 1, 1, 3, 0}, {0, 3, 2, 1, 0}});
constexpr Order thorough{1, 1, 2, 2, 0, true};
constexpr Order with_error{1, 1, 2, 2, 0, true, true};
constexpr auto shortest_first = std::to_array<Order>({{0, 0, 0, 0, 1}, {0, 0, 0, 0, 1, true}});

Order following(const Sentence& hint) {
  return {0, 1, 0, 1, 0, true, false, &hint};
}

// All but the last of the states that `stack` leads through, top first.
std::vector<lr::StateId> states_beneath(const lr::Automaton& automaton,
                                        std::span<const SymbolId> stack) {
  std::vector<lr::StateId> states;
  for (lr::StateId state = lr::start_state; const SymbolId symbol : stack) {
    states.push_back(std::exchange(state, automaton[state].target(symbol)));
  }
  std::ranges::reverse(states);
  return states;
}

class Searcher {
public:
  Searcher(const Contexts& contexts, WitnessSearch::Memory& memory, const lr::Cell& cell,
           const Order& order, Budget& budget, Cost to_beat)
      : contexts_(contexts),
        grammar_(contexts.grammar),
        automaton_(contexts.automaton),
        memory_(memory),
        stacks_(memory.stacks),
        cell_(cell),
        order_(order),
        budget_(budget),
        to_beat_(to_beat) {
    TokenSet tokens = grammar_.no_tokens();
    tokens.insert(cell_.token);
    first_token_ = stacks_.tokens(tokens);
    tokens = contexts.all_tokens;
    if (!order.allows_error) tokens.erase(error_token);
    any_token_ = stacks_.tokens(tokens);
  }

  WitnessResult run() && {
    // The pairs of more actions than this would use up the budget before the search began.
    constexpr std::size_t most_actions = 48;
    is_incomplete_ = cell_.action_count() > most_actions;
    for (std::uint32_t later = 1; later < std::min(cell_.action_count(), most_actions); ++later) {
      for (std::uint32_t earlier = 0; earlier < later; ++earlier) {
        offer({.bottom = stacks_.only(cell_.state), .actions = {later, earlier}});
      }
    }
    while (!queue_.empty() && !is_over()) {
      const auto [priority, id] = queue_.top();
      queue_.pop();
      if (order_.tokens > 0 && priority >= to_beat_) break;
      expand(id);
      constexpr std::size_t bytes_per_node = 200;
      budget_.note_memory(bytes_per_node * nodes_.size() + memory_.bytes());
    }
    return {std::move(found_), is_incomplete_ || budget_.is_spent()};
  }

private:
  enum class NodeId : std::uint32_t {};
  using Closure = PartialStacks::Closure;
  using Closures = std::array<const Closure*, 2>;
  using Places = std::array<std::uint32_t, 2>;  // One in each side's closure.
  using SharedShift = WitnessSearch::Memory::SharedShift;

  static constexpr std::uint32_t taken = UINT32_MAX;

  // Two stacks over one bottom, before either side has reduced.
  struct Node {
    BottomId bottom;
    std::array<StackId, 2> stacks = {PartialStacks::nothing, PartialStacks::nothing};
    std::array<std::uint32_t, 2> actions = {taken, taken};  // That the sides have yet to take.

    // How it was reached: by the reductions up to `places` and a shift, or by a deeper bottom.
    NodeId parent = none<NodeId>;
    Places places = {};
    SymbolId symbol = none<SymbolId>;  // That was shifted, or put under the stacks.
    TokensId first = none<TokensId>;   // That a shifted symbol may begin with.

    std::uint32_t depth = 0;  // The number of states that have been put under.
    std::uint32_t choices = 0;
    std::uint32_t shifts = 0;
    std::uint32_t shifts_in_a_row = 0;
    Cost tokens = 0;

    [[nodiscard]] bool is_deepened() const {
      return parent != none<NodeId> && first == none<TokensId>;
    }
  };

  [[nodiscard]] bool is_over() const {
    return budget_.is_spent() || (found_ && order_.tokens == 0);
  }

  void offer(const Node& node) {
    budget_.spend(3);
    const auto [one, other] = node.stacks;
    const Cost tokens = node.tokens + contexts_.paths.cost(stacks_[node.bottom].front());
    if (tokens >= to_beat_) return;
    const auto [id, is_new] =
        keys_.intern(std::array{raw(node.bottom), raw(one), raw(other), node.actions[0],
                                node.actions[1], node.is_deepened() ? 1U : 0U});
    if (!is_new) return;
    nodes_.add(node);
    const std::size_t difference = stacks_.difference(one, other);
    budget_.spend(difference / 8);
    queue_.emplace(order_.differing * difference + order_.choices * node.choices +
                       order_.shifts * node.shifts +
                       order_.unfinished * (stacks_.unfinished(one) + stacks_.unfinished(other)) +
                       order_.tokens * tokens,
                   id);
  }

  [[nodiscard]] Node child_of(NodeId parent) const {
    Node node = nodes_[parent];
    node.parent = parent;
    node.first = none<TokensId>;
    return node;
  }

  [[nodiscard]] bool must_shift(const Node& node, std::size_t side) const {
    return node.actions[side] == 0 && cell_.shifts;
  }

  Closures closures_of(const Node& node) {
    Closures closures{};
    for (std::size_t side = 0; side < 2; ++side) {
      const std::uint32_t action = node.actions[side];
      const auto first = action == taken ? PartialStacks::FirstMove::any()
                                         : PartialStacks::FirstMove{cell_.rule_at(action)};
      closures[side] = &stacks_.close(node.bottom, node.stacks[side],
                                      action == taken ? any_token_ : first_token_, first, budget_);
      is_incomplete_ = is_incomplete_ || closures[side]->is_cut;
    }
    return closures;
  }

  // Whatever leaves the new bottom alone, the shallower parent has done.
  static bool is_new(const Node& node, const Closures& closures, Places places) {
    return !node.is_deepened() || closures[0]->reached[places[0]].has_used_bottom ||
           closures[1]->reached[places[1]].has_used_bottom;
  }

  void expand(NodeId id) {
    const Node node = nodes_[id];
    const Closures closures = closures_of(node);
    budget_.spend(8 + (closures[0]->reached.size() + closures[1]->reached.size()) / 4);
    try_meetings(id, closures);
    if (order_.hint == nullptr || node.shifts < order_.hint->size()) {
      for (const PartialStacks::Shifter& one : closures[0]->shifters) {
        if (is_over()) return;
        budget_.spend(closures[1]->shifters.size() / 16);
        for (const PartialStacks::Shifter& other : closures[1]->shifters) {
          if ((one.tokens_digest & other.tokens_digest) != 0 &&
              (one.bottom_digest & other.bottom_digest) != 0 &&
              is_new(node, closures, {one.place, other.place})) {
            offer_shifts(id, closures, one, other);
          }
        }
      }
    }
    std::vector<lr::StateId> bottoms;
    std::ranges::set_union(closures[0]->too_shallow, closures[1]->too_shallow,
                           std::back_inserter(bottoms));
    // Among equals the queue takes the oldest, so the shortest contexts go in first.
    std::ranges::stable_sort(bottoms, {},
                             [&](lr::StateId state) { return contexts_.paths.cost(state); });
    for (const lr::StateId state : bottoms) offer_deeper(id, state, bottoms.size() > 1);
  }

  void offer_deeper(NodeId id, lr::StateId state, bool is_choice) {
    Node node = child_of(id);
    node.symbol = accessing_symbol(grammar_, automaton_[state]);
    const Cost cost = contexts_.yields.cost(node.symbol);
    if (cost >= ShortestYields::unwritable_cost && !order_.allows_error) return;
    node.bottom =
        order_.context.empty() ? stacks_.beneath(state) : stacks_.only(order_.context[node.depth]);
    ++node.depth;
    // A state that only keep-unreachable-states has kept.
    if (stacks_[node.bottom].empty()) return;
    for (StackId& stack : node.stacks) {
      budget_.spend(stacks_.height(stack));
      stack = stacks_.put_under(stack, state);
    }
    node.tokens += cost;
    // Right recursion can go down for ever without a choice, so depth must cost something too.
    constexpr std::uint32_t free_in_a_row = 4;
    node.choices += is_choice || node.depth % free_in_a_row == 0 ? 1U : 0U;
    offer(node);
  }

  // Good until the next call. Those that begin the same rules on both sides come last.
  std::span<const SharedShift> shared_shifts(lr::StateId one, lr::StateId other) {
    const auto [known, is_new] = memory_.known_shifts.try_emplace(pair_key(raw(one), raw(other)));
    if (!is_new) return memory_.shifts[known->second];
    std::vector<SharedShift> shifts;
    automaton_[one].for_each_transition([&](const lr::Transition& transition) {
      const lr::StateId others = automaton_[other].target(transition.symbol);
      if (others == none<lr::StateId> || transition.symbol == end_token) return;
      std::size_t same_for = SIZE_MAX;
      if (automaton_[others].core == automaton_[transition.target].core) {
        same_for = 0;
        for (const ItemId item : automaton_[others].kernel) {
          same_for = std::max(same_for, grammar_.dot_of(item));
        }
      }
      shifts.push_back({transition.symbol, {transition.target, others}, same_for});
    });
    budget_.spend((automaton_[one].shifts.size() + automaton_[one].gotos.size()) / 2);
    std::stable_partition(shifts.begin(), shifts.end(),
                          [](const SharedShift& shift) { return shift.same_for > 1; });
    return memory_.shifts[known.value() = memory_.shifts.add(shifts)];
  }

  // A hint's first symbol may not begin with this cell's token, and then any will do.
  [[nodiscard]] bool follows_hint(const Node& node, SymbolId symbol) const {
    const SymbolId wanted = (*order_.hint)[node.shifts];
    return symbol == wanted || (node.shifts == 0 && !contexts_.first[wanted].contains(cell_.token));
  }

  // Where both sides have read the same rules from their beginning, they nearly always finish them
  // alike too. Shifting the left side does that in one move, so leaving these shifts out cuts the
  // branching tenfold or more.
  void offer_shifts(NodeId id, const Closures& closures, const PartialStacks::Shifter& one,
                    const PartialStacks::Shifter& other) {
    const std::array from{closures[0]->reached[one.place], closures[1]->reached[other.place]};
    budget_.spend(1);
    Node base = child_of(id);
    base.first = stacks_.common(one.tokens, other.tokens);
    if (base.first == none<TokensId>) return;
    base.bottom = stacks_.common(from[0].bottom, from[1].bottom);
    if (base.bottom == none<BottomId>) return;
    base.actions = {taken, taken};
    base.places = {one.place, other.place};
    base.shifts_in_a_row = base.places == Places{0, 0} ? base.shifts_in_a_row + 1 : 1;
    const TokenSet first = stacks_[base.first];
    const auto shifts = shared_shifts(one.top, other.top);
    if (order_.tries_every_shift) budget_.spend(shifts.size() / 8);
    for (const SharedShift& shift : shifts) {
      if (!order_.tries_every_shift && shift.same_for <= base.shifts_in_a_row) {
        if (shift.same_for == 1) break;
        continue;
      }
      if ((order_.hint != nullptr && !follows_hint(base, shift.symbol)) ||
          !contexts_.first[shift.symbol].meets(first)) {
        continue;
      }
      const Cost cost = std::max<Cost>(1, contexts_.yields.cost(shift.symbol));
      if (cost >= ShortestYields::unwritable_cost && !order_.allows_error) continue;
      Node node = base;
      node.symbol = shift.symbol;
      node.stacks = {stacks_.push(from[0].stack, shift.targets[0]),
                     stacks_.push(from[1].stack, shift.targets[1])};
      ++node.shifts;
      node.tokens += cost;
      offer(node);
    }
  }

  // Looks for one nonterminal that both sides can reduce everything to.
  void try_meetings(NodeId id, const Closures& closures) {
    const Node node = nodes_[id];
    // Before it has taken its action a side is nowhere. But to shift the end of input is to accept.
    const auto first_place = [&](std::size_t side) -> std::uint32_t {
      return node.actions[side] == taken || (must_shift(node, side) && cell_.token == end_token)
                 ? 0
                 : 1;
    };
    std::vector<std::pair<StackId, std::uint32_t>> others;
    for (std::uint32_t place = first_place(1); place < closures[1]->reached.size(); ++place) {
      const StackId stack = closures[1]->reached[place].stack;
      if (stacks_.height(stack) == 1) others.emplace_back(stack, place);
    }
    std::ranges::sort(others);
    for (std::uint32_t place = first_place(0); place < closures[0]->reached.size(); ++place) {
      const StackId stack = closures[0]->reached[place].stack;
      for (auto other = std::ranges::lower_bound(others, std::pair(stack, 0U));
           other != others.end() && other->first == stack && !is_over(); ++other) {
        // If precedence spoils the sentence here, a rule further out may still give one.
        if (is_new(node, closures, {place, other->second})) {
          try_meeting(id, closures, {place, other->second});
        }
      }
    }
  }

  void try_meeting(NodeId id, const Closures& closures, Places places) {
    const PartialStacks::Reached& one = closures[0]->reached[places[0]];
    const PartialStacks::Reached& other = closures[1]->reached[places[1]];
    budget_.spend(1);
    const TokensId next = stacks_.common(one.next, other.next);
    const BottomId bottom = stacks_.common(one.bottom, other.bottom);
    if (next == none<TokensId> || bottom == none<BottomId>) return;
    const SymbolId nonterminal = accessing_symbol(grammar_, automaton_[stacks_.top(one.stack)]);
    const auto bottoms = stacks_[bottom];
    if (grammar_.is_token(nonterminal) ||
        nodes_[id].tokens + contexts_.least_around(bottoms, nonterminal) >= to_beat_) {
      return;
    }
    Meeting meeting{{bottoms.begin(), bottoms.end()}, {}, {}, nonterminal, stacks_[next]};
    add_reductions(closures, places, meeting);
    for (; nodes_[id].parent != none<NodeId>; id = nodes_[id].parent) {
      const Node& node = nodes_[id];
      if (node.is_deepened()) {
        meeting.stack.push_back(node.symbol);
        continue;
      }
      meeting.moves.push_back({Step::shift(node.symbol), 0, stacks_[node.first]});
      add_reductions(closures_of(nodes_[node.parent]), node.places, meeting);
    }
    std::ranges::reverse(meeting.moves);
    std::optional<Witness> witness = assemble(contexts_, cell_, meeting, budget_);
    if (!witness) return;
    if (const Cost cost = contexts_.yields.cost(witness->sentence()); cost < to_beat_) {
      to_beat_ = cost;
      found_ = std::move(witness);
    }
  }

  // The last first.
  static void add_reductions(const Closures& closures, Places places, Meeting& meeting) {
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& reached = closures[side]->reached;
      for (std::uint32_t place = places[side]; place != 0; place = reached[place].from) {
        meeting.moves.push_back({Step::reduce(reached[place].rule), side, {}});
      }
    }
  }

  const Contexts& contexts_;
  const Grammar& grammar_;
  const lr::Automaton& automaton_;
  WitnessSearch::Memory& memory_;
  PartialStacks& stacks_;
  const lr::Cell& cell_;
  Order order_;
  Budget& budget_;
  Cost to_beat_;
  std::optional<Witness> found_;
  bool is_incomplete_ = false;

  TokensId first_token_;
  TokensId any_token_;
  Interner<NodeId, std::uint32_t> keys_;
  IdVector<NodeId, Node> nodes_;
  std::priority_queue<std::pair<Cost, NodeId>, std::vector<std::pair<Cost, NodeId>>, std::greater<>>
      queue_;
};

WitnessResult search(const Contexts& contexts, WitnessSearch::Memory& memory, const lr::Cell& cell,
                     const Order& order, std::int64_t steps, Budget& budget,
                     Cost to_beat = impossible) {
  return budget.lend(steps, [&](Budget& part) {
    try {
      return Searcher(contexts, memory, cell, order, part, to_beat).run();
    } catch (const LimitExceeded&) {
      return WitnessResult();  // The sentences through this cell are too long to show.
    }
  });
}

}  // namespace

WitnessSearch::WitnessSearch(const Contexts& contexts) : contexts_(&contexts) {}
WitnessSearch::~WitnessSearch() = default;

WitnessSearch::Memory& WitnessSearch::memory() {
  constexpr std::size_t most_bytes_kept = 30'000'000;
  if (!memory_ || memory_->bytes() > most_bytes_kept) {
    memory_ = std::make_unique<Memory>(Memory{PartialStacks(*contexts_)});
  }
  return *memory_;
}

void WitnessSearch::learn(const Witness& witness) {
  constexpr std::size_t most_hints = 3;
  const Steps& form = witness.readings[0].form;
  Sentence hint =
      shifted_symbols({std::ranges::mismatch(form, witness.readings[1].form).in1, form.end()});
  if (hint.empty()) return;
  std::erase(hints_, hint);
  hints_.insert(hints_.begin(), std::move(hint));
  hints_.resize(std::min(hints_.size(), most_hints));
}

WitnessResult WitnessSearch::find(const lr::Cell& cell, std::int64_t steps, Budget& budget) {
  constexpr std::size_t most_examples = 4;
  WitnessResult result;
  const auto attempt = [&](const Order& order, std::int64_t most) {
    if (!result.witness) result = search(*contexts_, memory(), cell, order, most, budget);
  };
  for (const Sentence& hint : hints_) attempt(following(hint), steps / 4);
  attempt(greedy_orders.front(), steps);
  // Shifts that only begin rules seldom matter, so after a search that has ended they get little.
  const bool has_ended = !result.is_out_of_budget;
  // An action that is right only in a rare context would take long to come upon.
  for (std::size_t action = std::min(cell.action_count(), most_examples); action-- > 0;) {
    if (result.witness || has_ended || budget.is_spent()) break;
    budget.spend(contexts_->automaton.size());
    const std::optional<Contexts::Example> example = contexts_->example(cell, action);
    if (!example) continue;
    const std::vector<lr::StateId> context = states_beneath(contexts_->automaton, example->stack);
    for (Order order : {greedy_orders.front(), following(example->after)}) {
      order.context = context;
      attempt(order, steps / 2);
    }
  }
  for (const Order& order : std::span(greedy_orders).subspan(1)) {
    if (!has_ended) attempt(order, steps / 2);
  }
  attempt(thorough, has_ended ? steps / 10 : steps / 2);
  if (!contexts_->grammar.uses_of(error_token).empty()) {
    const bool is_out_of_budget = result.is_out_of_budget;
    attempt(with_error, steps / 4);
    result.is_out_of_budget = is_out_of_budget;
  }
  if (result.witness) learn(*result.witness);
  return result;
}

void WitnessSearch::shorten(const lr::Cell& cell, Witness& witness, std::int64_t steps,
                            Budget& budget) {
  for (const Order& order : shortest_first) {
    WitnessResult result = search(*contexts_, memory(), cell, order, steps, budget,
                                  contexts_->yields.cost(witness.sentence()));
    if (result.witness) witness = std::move(*result.witness);
    if (result.is_out_of_budget) break;
  }
}

}  // namespace takin::ambiguity

#include "analysis/ambiguity/witness.h"

#include <queue>

#include "analysis/ambiguity/assembly.h"
#include "base/diagnostic.h"
#include "base/interner.h"

namespace takin::ambiguity {
namespace {

// What each property of a configuration adds to its place in the queue. No one order finds all.
struct Order {
  Cost differing;  // For each state in which the stacks differ.
  Cost choices;    // For each state beneath that was one of several.
  Cost shifts;
  Cost unfinished;                 // For each symbol that the top states' rules still need.
  Cost tokens;                     // For each token of the sentence so far.
  bool tries_every_shift = false;  // See only_begins_rules.
  bool allows_error = false;
};

constexpr auto greedy_orders =
    std::to_array<Order>({{2, 2, 1, 1, 0}, {3, 1, 1, 2, 0}, {1, 4, 1, 1, 0}});
constexpr Order thorough{2, 2, 1, 1, 0, true};
constexpr Order with_error{2, 2, 1, 1, 0, true, true};
constexpr auto shortest_first = std::to_array<Order>({{0, 0, 0, 0, 1}, {0, 0, 0, 0, 1, true}});

class Searcher {
public:
  Searcher(const Contexts& contexts, const lr::Cell& cell, const Order& order, Budget budget,
           Cost to_beat)
      : contexts_(contexts),
        grammar_(contexts.grammar),
        automaton_(contexts.automaton),
        cell_(cell),
        order_(order),
        budget_(budget),
        to_beat_(to_beat) {
    TokenSet any = grammar_.no_tokens();
    for (const SymbolId token : grammar_.tokens()) {
      if (token != error_token || order.allows_error) any.insert(token);
    }
    any_token_ = intern(any);
  }

  WitnessSearch run() && {
    TokenSet token = grammar_.no_tokens();
    token.insert(cell_.token);
    // The pairs of more actions than this would use up the budget before the search began.
    constexpr std::size_t most_actions = 48;
    for (std::size_t later = 1; later < std::min(cell_.action_count(), most_actions); ++later) {
      for (std::size_t earlier = 0; earlier < later; ++earlier) {
        offer({{{{cell_.state}, {cell_.state}}},
               {pending_action(later), pending_action(earlier)},
               0,
               intern(token)},
              {});
      }
    }
    while (!queue_.empty() && !budget_.is_spent() && !(found_ && order_.tokens == 0)) {
      const auto [priority, id] = queue_.top();
      queue_.pop();
      if (order_.tokens > 0 && priority >= to_beat_) return {std::move(found_)};
      expand(id);
      constexpr std::size_t bytes_per_node = 100;
      budget_.note_memory(bytes_per_node * nodes_.size() +
                          sizeof(std::uint32_t) * keys_.value_count());
    }
    return {std::move(found_), budget_.is_spent() || cell_.action_count() > most_actions};
  }

private:
  enum class NodeId : std::uint32_t {};
  enum class SetId : std::uint32_t {};

  // The action that a side has yet to take in the cell: a rule's id, or one of these.
  enum class PendingAction : std::uint32_t { shift = UINT32_MAX - 1, done };

  struct Configuration {
    std::array<std::vector<lr::StateId>, 2> stacks;  // With the same first state.
    std::array<PendingAction, 2> pending;
    std::size_t active_side;  // Between shifts, side 0 makes all its reductions first.
    SetId next;               // The tokens that may come next.
  };

  struct Node {
    NodeId parent = none<NodeId>;
    Step step = {};  // Neither a shift nor a reduction if the stacks grew downwards.
    std::uint32_t side = 0;
    SetId first = {};
    std::uint32_t choices = 0;
    std::uint32_t shifts = 0;
    Cost tokens = 0;
  };

  [[nodiscard]] PendingAction pending_action(std::size_t action) const {
    const RuleId rule = cell_.rule_at(action);
    return rule == none<RuleId> ? PendingAction::shift : PendingAction{raw(rule)};
  }
  SetId intern(const TokenSet& tokens) { return sets_.intern(tokens.words()).id; }

  [[nodiscard]] Configuration decode(NodeId id) const {
    const auto key = keys_[id];
    Configuration configuration{
        {}, {PendingAction{key[0]}, PendingAction{key[1]}}, key[2], SetId{key[3]}};
    const auto states = key.subspan(5);
    for (std::size_t i = 0; i < states.size(); ++i) {
      configuration.stacks[i < key[4] ? 0 : 1].push_back(lr::StateId{states[i]});
    }
    return configuration;
  }

  [[nodiscard]] Cost unfinished(lr::StateId state) const {
    std::size_t fewest = SIZE_MAX;
    for (const ItemId item : automaton_[state].kernel) {
      fewest = std::min(fewest, grammar_.rest_of(item).size());
    }
    return fewest;
  }

  void offer(const Configuration& configuration, const Node& node) {
    const auto& [one, other] = configuration.stacks;
    key_ = {raw(configuration.pending[0]), raw(configuration.pending[1]),
            static_cast<std::uint32_t>(configuration.active_side), raw(configuration.next),
            static_cast<std::uint32_t>(one.size())};
    for (const auto& stack : configuration.stacks) {
      std::ranges::transform(stack, std::back_inserter(key_), raw<lr::StateId>);
    }
    budget_.spend(1 + key_.size() / 16);
    const auto [id, is_new] = keys_.intern(key_);
    if (!is_new) return;
    nodes_.add(node);
    // The shift of the end of input is no move: it accepts.
    const bool has_acted =
        configuration.pending[0] == PendingAction::done &&
        (configuration.pending[1] == PendingAction::done ||
         (configuration.pending[1] == PendingAction::shift && cell_.token == end_token));
    if (one == other && one.size() == 2 && has_acted) {
      // If precedence spoils the sentence here, a rule further out may still give one.
      if (try_meeting(id, configuration)) return;
    }
    const auto common = static_cast<Cost>(std::ranges::mismatch(one, other).in1 - one.begin());
    queue_.emplace(order_.differing * (one.size() + other.size() - 2 * common) +
                       order_.choices * node.choices + order_.shifts * node.shifts +
                       order_.unfinished * (unfinished(one.back()) + unfinished(other.back())) +
                       order_.tokens * (node.tokens + contexts_.paths.cost(one.front())),
                   id);
  }

  // Returns whether there was a witness, be it no shorter than the best.
  bool try_meeting(NodeId id, const Configuration& configuration) {
    const std::vector<lr::StateId>& stack = configuration.stacks[0];
    Meeting meeting{stack[0],
                    {},
                    {},
                    accessing_symbol(grammar_, automaton_[stack[1]]),
                    TokenSet(sets_[configuration.next])};
    for (; nodes_[id].parent != none<NodeId>; id = nodes_[id].parent) {
      const Node& node = nodes_[id];
      if (node.step == Step()) {
        meeting.stack.push_back(
            accessing_symbol(grammar_, automaton_[decode(node.parent).stacks[0][0]]));
      } else {
        meeting.moves.push_back({node.step, node.side, TokenSet(sets_[node.first])});
      }
    }
    std::ranges::reverse(meeting.moves);
    budget_.spend(20 + grammar_.rules().size() / 8);
    std::optional<Witness> witness = assemble(contexts_, cell_, meeting);
    if (!witness) return false;
    if (const Cost cost = contexts_.yields.cost(witness->sentence()); cost < to_beat_) {
      to_beat_ = cost;
      found_ = std::move(witness);
    }
    return true;
  }

  [[nodiscard]] Node child_of(NodeId parent) const {
    const Node& old = nodes_[parent];
    return {.parent = parent, .choices = old.choices, .shifts = old.shifts, .tokens = old.tokens};
  }

  void expand(NodeId id) {
    const Configuration from = decode(id);
    const auto must_reduce = [&](std::size_t side) {
      return from.pending[side] < PendingAction::shift;
    };
    bool needs_more_stack = from.active_side == 0 && offer_reductions(id, from, 0);
    if (!must_reduce(0) && from.pending[1] != PendingAction::shift &&
        offer_reductions(id, from, 1)) {
      needs_more_stack = true;
    }
    if (needs_more_stack) offer_predecessors(id, from);
    if (!must_reduce(0) && !must_reduce(1)) offer_shifts(id, from);
  }

  // Returns whether a reduction would pop below the bottom.
  bool offer_reductions(NodeId id, const Configuration& from, std::size_t side) {
    bool needs_more_stack = false;
    const lr::State& state = automaton_[from.stacks[side].back()];
    for (const auto& [rule, lookahead] : state.reductions) {
      if (from.pending[side] != PendingAction::done &&
          from.pending[side] != PendingAction{raw(rule)})
        continue;
      TokenSet next(sets_[from.next]);
      next.intersect(lookahead);
      for (const SymbolId token : state.errors) next.erase(token);
      if (next.empty()) continue;
      if (grammar_[rule].rhs.size() >= from.stacks[side].size()) {
        needs_more_stack = true;
        continue;
      }
      Configuration to = from;
      std::vector<lr::StateId>& stack = to.stacks[side];
      stack.resize(stack.size() - grammar_[rule].rhs.size());
      stack.push_back(automaton_[stack.back()].target(grammar_[rule].lhs));
      to.pending[side] = PendingAction::done;
      to.active_side = side;
      to.next = intern(next);
      Node node = child_of(id);
      node.step = Step::reduce(rule);
      node.side = static_cast<std::uint32_t>(side);
      offer(to, node);
    }
    return needs_more_stack;
  }

  void offer_predecessors(NodeId id, const Configuration& from) {
    const lr::StateId bottom = from.stacks[0].front();
    const Cost cost = contexts_.yields.cost(accessing_symbol(grammar_, automaton_[bottom]));
    if (cost >= ShortestYields::unwritable_cost && !order_.allows_error) return;
    Node node = child_of(id);
    node.tokens += cost;
    node.choices += contexts_.predecessors[bottom].size() > 1 ? 1U : 0U;
    Configuration to = from;
    for (auto& stack : to.stacks) stack.insert(stack.begin(), bottom);
    // Among equals the queue takes the oldest, so the shortest contexts go in first.
    std::vector<lr::StateId> beneath(contexts_.predecessors[bottom].begin(),
                                     contexts_.predecessors[bottom].end());
    std::ranges::stable_sort(beneath, {},
                             [&](lr::StateId state) { return contexts_.paths.cost(state); });
    for (const lr::StateId state : beneath) {
      to.stacks[0][0] = to.stacks[1][0] = state;
      offer(to, node);
    }
  }

  // Both sides would begin the same rules. Nearly always they finish them alike too, which shifting
  // the left side does in one move, so leaving these shifts out cuts the branching tenfold or more.
  [[nodiscard]] bool only_begins_rules(lr::StateId one, lr::StateId other) const {
    return automaton_[one].core == automaton_[other].core &&
           std::ranges::all_of(automaton_[one].kernel,
                               [&](ItemId item) { return grammar_.dot_of(item) == 1; });
  }

  void offer_shifts(NodeId id, const Configuration& from) {
    const lr::State& one = automaton_[from.stacks[0].back()];
    const lr::State& other = automaton_[from.stacks[1].back()];
    TokenSet next(sets_[from.next]);
    next.intersect(contexts_.takes[from.stacks[0].back()]);
    next.intersect(contexts_.takes[from.stacks[1].back()]);
    if (next.empty()) return;
    budget_.spend((one.shifts.size() + one.gotos.size()) / 32);
    one.for_each_transition([&](const lr::Transition& transition) {
      const SymbolId symbol = transition.symbol;
      if (symbol == end_token || !contexts_.first[symbol].meets(next)) return;
      const lr::StateId others_target = other.target(symbol);
      if (others_target == none<lr::StateId> ||
          (!order_.tries_every_shift && only_begins_rules(transition.target, others_target))) {
        return;
      }
      const Cost cost = std::max<Cost>(1, contexts_.yields.cost(symbol));
      if (cost >= ShortestYields::unwritable_cost && !order_.allows_error) return;
      Configuration to{from.stacks, {PendingAction::done, PendingAction::done}, 0, any_token_};
      to.stacks[0].push_back(transition.target);
      to.stacks[1].push_back(others_target);
      Node node = child_of(id);
      node.step = Step::shift(symbol);
      node.first = intern(next);
      ++node.shifts;
      node.tokens += cost;
      offer(to, node);
    });
  }

  const Contexts& contexts_;
  const Grammar& grammar_;
  const lr::Automaton& automaton_;
  const lr::Cell& cell_;
  Order order_;
  Budget budget_;
  Cost to_beat_;
  std::optional<Witness> found_;

  Interner<SetId, TokenSet::Word> sets_;
  SetId any_token_;
  Interner<NodeId, std::uint32_t> keys_;
  IdVector<NodeId, Node> nodes_;
  std::priority_queue<std::pair<Cost, NodeId>, std::vector<std::pair<Cost, NodeId>>, std::greater<>>
      queue_;
  std::vector<std::uint32_t> key_;
};

}  // namespace

WitnessSearch find_witness(const Contexts& contexts, const lr::Cell& cell, const Effort& effort,
                           std::int64_t steps) {
  constexpr std::int64_t shortening_steps = 12'000;
  WitnessSearch best;
  const auto cost = [&] {
    return best.witness ? contexts.yields.cost(best.witness->sentence()) : impossible;
  };
  const auto search = [&](const Order& order, Budget budget) {
    WitnessSearch result = Searcher(contexts, cell, order, budget, cost()).run();
    if (result.witness) best.witness = std::move(result.witness);
    return result.is_out_of_budget;
  };
  try {
    for (const Order& order : greedy_orders) {
      best.is_out_of_budget = search(order, effort.budget(steps));
      if (!best.is_out_of_budget) break;
    }
    if (!best.witness) best.is_out_of_budget = search(thorough, effort.budget(steps));
    if (!best.witness && !contexts.grammar.uses_of(error_token).empty()) {
      search(with_error, effort.budget(steps));
    }
    for (const Order& order : shortest_first) {
      search(order, effort.unscaled().budget(shortening_steps));
    }
  } catch (const LimitExceeded&) {
    // Every sentence through this cell is too long to show.
  }
  return best;
}

}  // namespace takin::ambiguity

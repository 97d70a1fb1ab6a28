#include "analysis/next_tokens.h"

#include <queue>

#include "analysis/ambiguity/expansion.h"
#include "base/interner.h"

namespace takin::analysis {

// From the top of the stack downwards, in order of the shortest input that can leave such a stack.
class NextTokens::Search {
public:
  Search(const NextTokens& owner, std::span<const SymbolId> one, std::span<const SymbolId> other,
         bool takes_other, Budget& budget)
      : owner_(owner), one_{one, true}, other_{other, takes_other}, budget_(budget) {}

  void run(const std::function<bool(const Sentence&)>& is_enough) {
    budget_.spend(owner_.tops_.size() / 16);
    for (const auto& [top, tokens] : owner_.tops_) {
      if (!tokens.contains(one_.tokens[0])) continue;
      if (other_.is_taken && !tokens.contains(other_.tokens[0])) continue;
      add_all(top, go_on(one_, {top}, 0), go_on(other_, {top}, 0), {});
    }
    while (!queue_.empty() && !budget_.is_spent()) {
      const NodeId id = queue_.top().second;
      queue_.pop();
      const Node node = nodes_[id][0];
      if (node.one.pops > 0 || node.other.pops > 0) {
        descend(id, node);
      } else if (is_enough(input_of(id))) {
        return;
      }
    }
  }

private:
  enum class NodeId : std::uint32_t {};
  using Cost = ShortestYields::Cost;
  using Ways = std::vector<Unfinished>;

  static constexpr Unfinished settled{0, end_token, 0};

  struct Goal {
    std::span<const SymbolId> tokens;
    bool is_taken;
  };
  struct Node {
    lr::StateId bottom;
    Unfinished one;
    Unfinished other;
  };
  struct Above {
    NodeId node = none<NodeId>;
    Cost cost = 0;
  };

  [[nodiscard]] SymbolId symbol_of(lr::StateId state) const {
    return lr::accessing_symbol(owner_.grammar_, owner_.automaton_[state]);
  }

  Ways go_on(const Goal& goal, Stack stack, std::uint32_t index) {
    Outcomes outcomes = owner_.run(std::move(stack), goal.tokens, index, budget_);
    if (goal.is_taken ? !outcomes.taken.empty() : outcomes.can_fail) return {settled};
    return std::move(outcomes.unfinished);
  }

  // The bottom has been popped, and `below` is the next state.
  Ways pop(const Goal& goal, Unfinished reduction, lr::StateId below) {
    if (reduction.pops == 0) return {settled};
    if (--reduction.pops > 0) return {reduction};
    const lr::StateId target = owner_.automaton_[below].target(reduction.lhs);
    return target == none<lr::StateId> ? Ways() : go_on(goal, {below, target}, reduction.index);
  }

  void descend(NodeId id, const Node& node) {
    if (node.bottom == lr::start_state) return;
    const Above above{id, above_[id].cost + owner_.yields_.cost(symbol_of(node.bottom))};
    const lr::StateId model = owner_.models_[node.bottom];
    if (!descended_.intern(std::array{Node{model, node.one, node.other}}).is_new) return;
    budget_.spend(owner_.predecessors_[model].size() / 2);
    for (const lr::StateId below : owner_.predecessors_[model]) {
      if (!popped_.intern(std::array{Node{below, node.one, node.other}}).is_new) continue;
      const Ways ways = pop(one_, node.one, below);
      if (!ways.empty()) add_all(below, ways, pop(other_, node.other, below), above);
    }
  }

  void add_all(lr::StateId bottom, const Ways& ones, const Ways& others, Above above) {
    constexpr Cost longest_input = 1'000;
    budget_.spend(1 + ones.size() * others.size());
    const Cost below = owner_.paths_.cost(bottom);
    if (below > longest_input || above.cost > longest_input) return;
    for (const Unfinished& one : ones) {
      for (const Unfinished& other : others) {
        const auto [id, is_new] = nodes_.intern(std::array{Node{bottom, one, other}});
        if (!is_new) continue;
        above_.add(above);
        queue_.emplace(below + above.cost, id);
      }
    }
  }

  [[nodiscard]] Sentence input_of(NodeId id) const {
    Stack stack = owner_.paths_.states_to(nodes_[id][0].bottom);
    while ((id = above_[id].node) != none<NodeId>) stack.push_back(nodes_[id][0].bottom);
    ambiguity::Steps steps;
    ambiguity::expand(owner_.grammar_, owner_.yields_,
                      lr::spelled_by(owner_.grammar_, owner_.automaton_, stack), steps);
    return ambiguity::shifted_symbols(steps);
  }

  const NextTokens& owner_;
  Goal one_;
  Goal other_;
  Budget& budget_;
  Interner<NodeId, Node> nodes_;
  // The states of hundreds of keywords can all reduce to one symbol, over the same states.
  Interner<NodeId, Node> descended_;
  Interner<NodeId, Node> popped_;
  IdVector<NodeId, Above> above_;
  std::priority_queue<std::pair<Cost, NodeId>, std::vector<std::pair<Cost, NodeId>>, std::greater<>>
      queue_;
};

NextTokens::NextTokens(const Grammar& grammar, const ParserTable& parser)
    : grammar_(grammar),
      parser_(parser),
      automaton_(parser.table.automaton),
      yields_(grammar),
      paths_(automaton_, yields_),
      predecessors_(lr::predecessors(automaton_)),
      followers_(grammar.tokens().size(), grammar.no_tokens()) {
  enum class RowId : std::uint32_t {};
  Interner<RowId, lr::StateId> rows;
  IdVector<RowId, lr::StateId> firsts;
  for (const lr::StateId id : automaton_.ids()) {
    const auto [row, is_new] = rows.intern(predecessors_[id]);
    if (is_new) firsts.add(id);
    models_.add(firsts[row]);

    const lr::State& state = automaton_[id];
    const SymbolId last = lr::accessing_symbol(grammar, state);
    if (grammar.is_nonterminal(last)) continue;
    TokenSet tokens = grammar.no_tokens();
    for (const lr::Transition& shift : state.shifts) tokens.insert(shift.symbol);
    for (const lr::Reduction& reduction : state.reductions) {
      if (reduction.rule != accept_rule) tokens.insert(reduction.lookahead);
    }
    if (last != none<SymbolId>) followers_[last].insert(tokens);
    tops_.emplace_back(id, std::move(tokens));
  }
}

lr::Cell NextTokens::actions(lr::StateId state, SymbolId token) const {
  if (automaton_[state].accepts() || std::ranges::count(automaton_[state].errors, token) > 0)
    return {};
  lr::Cell cell = lr::cell_at(automaton_, state, token);
  if (cell.action_count() < 2 || parser_.forks || parser_.table.deciders.contains({state, token}))
    return cell;
  const RuleId rule = cell.rule_at(cell.default_action(grammar_));
  cell.rules.assign(rule == none<RuleId> ? 0 : 1, rule);
  return cell;
}

NextTokens::Outcomes NextTokens::run(Stack stack, std::span<const SymbolId> tokens,
                                     std::uint32_t index, Budget& budget) const {
  constexpr std::size_t most_moves_per_token = 500;  // Reductions may go round in circles.
  Outcomes outcomes;
  std::vector<std::pair<Stack, std::uint32_t>> pending;
  pending.emplace_back(std::move(stack), index);
  for (std::size_t moves = 0; !pending.empty(); ++moves) {
    outcomes.is_whole = moves <= most_moves_per_token * tokens.size();
    if (!outcomes.is_whole) break;
    auto [own, at] = std::move(pending.back());
    pending.pop_back();
    budget.spend(1);
    if (at == tokens.size()) {
      outcomes.taken.push_back(std::move(own));
      continue;
    }
    const lr::Cell cell = actions(own.back(), tokens[at]);
    if (cell.action_count() == 0) outcomes.can_fail = true;
    for (const RuleId id : cell.rules) {
      const Rule& rule = grammar_[id];
      if (rule.rhs.size() >= own.size()) {
        const auto pops = static_cast<std::uint32_t>(rule.rhs.size() - own.size() + 1);
        outcomes.unfinished.push_back({pops, rule.lhs, at});
        continue;
      }
      Stack reduced(own.begin(), own.end() - static_cast<std::ptrdiff_t>(rule.rhs.size()));
      reduced.push_back(automaton_[reduced.back()].target(rule.lhs));
      if (reduced.back() != none<lr::StateId>) pending.emplace_back(std::move(reduced), at);
    }
    if (!cell.shifts) continue;
    own.push_back(automaton_[own.back()].target(tokens[at]));
    pending.emplace_back(std::move(own), at + 1);
  }
  return outcomes;
}

std::optional<NextTokens::Stacks> NextTokens::after(const Stacks& stacks,
                                                    std::span<const SymbolId> tokens,
                                                    Budget& budget) const {
  constexpr std::size_t most_stacks = 100;
  Stacks current = stacks;
  for (const SymbolId& token : tokens) {
    Stacks taken;
    for (Stack& stack : current) {
      const Outcomes outcomes = run(std::move(stack), {&token, 1}, 0, budget);
      if (!outcomes.is_whole) return std::nullopt;
      taken.insert(taken.end(), outcomes.taken.begin(), outcomes.taken.end());
    }
    sort_unique(taken);
    if (taken.size() > most_stacks) return std::nullopt;
    current = std::move(taken);
  }
  return current;
}

void NextTokens::search(std::span<const SymbolId> one, std::span<const SymbolId> other,
                        bool takes_other, const std::function<bool(const Sentence&)>& is_enough,
                        Budget& budget) const {
  Search(*this, one, other, takes_other, budget).run(is_enough);
}

}  // namespace takin::analysis

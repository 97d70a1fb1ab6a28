#include "analysis/lr/lr0.h"

#include <algorithm>

#include "base/interner.h"

namespace takin::lr {
namespace {

class Lr0Builder {
public:
  explicit Lr0Builder(const Grammar& grammar)
      : grammar_(grammar), in_closure_(grammar.symbols().size()) {}

  Automaton run() && {
    kernels_.intern(std::vector{grammar_.first_item(accept_rule)});
    while (automaton_.size() < kernels_.size()) {
      automaton_.add(build_state(id_at<StateId>(automaton_.size())));
      check_size(kernels_.size(), entry_count_ + kernels_.value_count(), "LR(0)");
      check_set_count(grammar_, set_count_);
    }
    return std::move(automaton_);
  }

private:
  enum class ClosureId : std::uint32_t {};

  // An item after its dot has moved over `symbol`.
  struct Move {
    SymbolId symbol;
    ItemId item;
    auto operator<=>(const Move&) const = default;
  };

  struct Closure {
    // The moves on one symbol end at `end`, and lead to `target` when the kernel adds none.
    struct Group {
      SymbolId symbol;
      std::uint32_t end;
      StateId target = none<StateId>;
    };
    std::vector<ItemId> moved_items;
    std::vector<Group> groups;
    std::vector<RuleId> empty_rules;
  };

  // In an unrestricted grammar, a token can begin a left side.
  [[nodiscard]] bool has_rules(SymbolId symbol) const { return !grammar_.rules_of(symbol).empty(); }

  Closure close(std::vector<SymbolId> expected) {
    Closure closure;
    std::vector<Move> moves;
    for (const SymbolId symbol : expected) in_closure_.insert(symbol);
    for (std::size_t i = 0; i < expected.size(); ++i) {
      for (const RuleId rule : grammar_.rules_of(expected[i])) {
        const ItemId item = grammar_.first_item(rule);
        const SymbolId symbol = grammar_.after_dot(item);
        if (symbol == none<SymbolId>) {
          closure.empty_rules.push_back(rule);
          continue;
        }
        moves.push_back({symbol, next(item)});
        if (has_rules(symbol) && in_closure_.insert(symbol)) expected.push_back(symbol);
      }
    }
    for (const SymbolId symbol : expected) in_closure_.erase(symbol);

    std::ranges::sort(moves);
    closure.moved_items.reserve(moves.size());
    for (const Move& move : moves) {
      if (closure.groups.empty() || closure.groups.back().symbol != move.symbol) {
        closure.groups.push_back({move.symbol, 0});
      }
      closure.moved_items.push_back(move.item);
      closure.groups.back().end = static_cast<std::uint32_t>(closure.moved_items.size());
    }
    entry_count_ += closure.moved_items.size();
    return closure;
  }

  // `moves` is sorted.
  Closure& closure_for(std::span<const Move> moves) {
    std::vector<SymbolId> expected;
    for (const Move& move : moves) {
      if (has_rules(move.symbol) && (expected.empty() || expected.back() != move.symbol)) {
        expected.push_back(move.symbol);
      }
    }
    const auto [id, is_new] = closure_keys_.intern(expected);
    if (is_new) closures_.add(close(std::move(expected)));
    return closures_[id];
  }

  // Takes the first symbol's moves off `moves`, and joins them with the closure's.
  Transition take_kernel_moves(std::span<const Move>& moves, std::span<const ItemId> from_closure) {
    const SymbolId symbol = moves.front().symbol;
    items_.assign(from_closure.begin(), from_closure.end());
    for (; !moves.empty() && moves.front().symbol == symbol; moves = moves.subspan(1)) {
      items_.push_back(moves.front().item);
    }
    std::ranges::sort(items_);
    return {symbol, kernels_.intern(items_).id};
  }

  void find_transitions(std::span<const Move> moves, Closure& closure) {
    transitions_.clear();
    std::uint32_t begin = 0;
    for (Closure::Group& group : closure.groups) {
      const auto items = std::span(closure.moved_items).subspan(begin, group.end - begin);
      begin = group.end;
      while (!moves.empty() && moves.front().symbol < group.symbol) {
        transitions_.push_back(take_kernel_moves(moves, {}));
      }
      if (!moves.empty() && moves.front().symbol == group.symbol) {
        transitions_.push_back(take_kernel_moves(moves, items));
        continue;
      }
      if (group.target == none<StateId>) group.target = kernels_.intern(items).id;
      transitions_.push_back({group.symbol, group.target});
    }
    while (!moves.empty()) transitions_.push_back(take_kernel_moves(moves, {}));
  }

  State build_state(StateId id) {
    State state;
    state.core = id;
    state.kernel.assign(kernels_[id].begin(), kernels_[id].end());
    std::vector<Move> moves;
    for (const ItemId item : state.kernel) {
      if (const SymbolId symbol = grammar_.after_dot(item); symbol != none<SymbolId>) {
        moves.push_back({symbol, next(item)});
      } else {
        state.reductions.push_back({grammar_.rule_of(item)});
      }
    }
    std::ranges::sort(moves);
    Closure& closure = closure_for(moves);
    for (const RuleId rule : closure.empty_rules) state.reductions.push_back({rule});
    std::ranges::sort(state.reductions, {}, &Reduction::rule);

    find_transitions(moves, closure);
    const auto first_goto = std::ranges::partition_point(
        transitions_, [&](const Transition& move) { return grammar_.is_token(move.symbol); });
    state.shifts.assign(transitions_.begin(), first_goto);
    state.gotos.assign(first_goto, transitions_.end());
    entry_count_ += transitions_.size();
    set_count_ += state.gotos.size() + state.reductions.size();
    return state;
  }

  const Grammar& grammar_;
  Automaton automaton_;
  Interner<StateId, ItemId> kernels_;
  Interner<ClosureId, SymbolId> closure_keys_;
  IdVector<ClosureId, Closure> closures_;
  std::size_t entry_count_ = 0;  // Transitions, and the items of distinct closures.
  std::size_t set_count_ = 0;

  // Scratch space.
  IdSet<SymbolId> in_closure_;
  std::vector<ItemId> items_;
  std::vector<Transition> transitions_;
};

}  // namespace

Automaton build_lr0(const Grammar& grammar) {
  return Lr0Builder(grammar).run();
}

std::vector<ItemId> closure_items(const Grammar& grammar, const State& state) {
  std::vector<ItemId> items = state.kernel;
  state.for_each_transition([&](const Transition& move) {
    for (const RuleId rule : grammar.rules_of(move.symbol))
      items.push_back(grammar.first_item(rule));
  });
  return items;
}

}  // namespace takin::lr

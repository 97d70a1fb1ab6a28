#include "tools/covers/table_prediction.h"

#include <fmt/core.h>

#include <queue>

#include "base/digraph.h"
#include "base/interner.h"
#include "grammar/words.h"
#include "tools/covers/certain_places.h"
#include "tools/covers/cover.h"

namespace takin::covers {
namespace {

using tables::Action;
using States = std::vector<lr::StateId>;

struct TableGoal {
  SymbolId symbol;
  States stack;  // q and then α.
  // It was called, so only the moves that make it certain come here, and its caller has marked the
  // top state for recovery.
  bool is_predicted = false;
  TokenSet taken = {};  // By the loop that has just ended. Empty if there was none.
};

// What a state does on some tokens.
struct TableMove {
  Action action;
  TokenSet tokens;
  std::vector<Beginning> items;
};

struct StateMoves {
  std::vector<TableMove> moves;
  TokenSet errors;
  std::optional<TokenSet> acceptable;
};

// For each symbol, those that its rules can begin with, directly or not.
IdVector<SymbolId, IdSet<SymbolId>> left_corners_of(const Grammar& grammar, Meter& meter) {
  const std::size_t count = grammar.symbols().size();
  meter.spend(count * count / 8);
  IdVector<SymbolId, IdSet<SymbolId>> corners(count, IdSet<SymbolId>(count));
  std::vector<std::pair<SymbolId, SymbolId>> pairs;
  for (const RuleId rule : grammar.rules()) {
    if (grammar[rule].rhs.empty()) continue;
    pairs.emplace_back(grammar[rule].lhs, grammar[rule].rhs[0]);
    corners[grammar[rule].lhs].insert(grammar[rule].rhs[0]);
  }
  close_over(Rows<SymbolId, SymbolId>::grouped(count, pairs), corners);
  return corners;
}

class TablePredictor {
public:
  TablePredictor(const Grammar& grammar, const lr::Automaton& automaton,
                 const tables::ParserPlan& plan, ErrorRules error_rules, Meter& meter)
      : grammar_(grammar),
        automaton_(automaton),
        plan_(plan),
        recovers_(error_rules == ErrorRules::recover),
        meter_(meter),
        beginnings_(grammar, automaton, meter),
        moves_(automaton.size()),
        left_corners_(left_corners_of(grammar, meter)) {}

  Choices run() && {
    mention({grammar_[accept_rule].lhs, {lr::start_state}});
    // The longest first, so that a stack that grows for ever is met soon.
    while (!pending_.empty()) {
      const ChoiceId id = pending_.top().second;
      pending_.pop();
      expand(id, std::exchange(goals_[id], {}));
    }
    return std::move(choices_);
  }

private:
  // A state that stands this often in a stack shows that no prediction will ever shorten it.
  static constexpr std::ptrdiff_t most_repetitions = 4;

  [[nodiscard]] SymbolId symbol_before(lr::StateId state) const {
    return plan_.states[tables::StateId{raw(state)}].symbol;
  }

  TableMove move_on(lr::StateId state, Action action, SymbolId token) {
    TableMove move{action, grammar_.no_tokens(), {}};
    if (action.is(Action::Kind::shift)) {
      const std::span<const Beginning> items = beginnings_.before(state, token);
      move.items.assign(items.begin(), items.end());
    } else {
      const Rule& rule = grammar_[action.is(Action::Kind::accept) ? accept_rule : action.rule()];
      move.items = {{static_cast<std::uint32_t>(rule.rhs.size()), rule.lhs}};
    }
    return move;
  }

  const StateMoves& moves_of(lr::StateId state) {
    if (moves_[state]) return *moves_[state];
    const tables::StateId planned{raw(state)};
    StateMoves& found = moves_[state].emplace(StateMoves{{}, grammar_.no_tokens(), {}});
    std::map<Action, std::size_t> numbers;
    meter_.spend(10 * grammar_.tokens().size());
    for (const SymbolId token : grammar_.tokens()) {
      const bool is_read = token != error_token || !recovers_;
      const Action action = plan_.action(planned, is_read ? token : undefined_token);
      // An entry for `error` is never used, but it makes the state read a token.
      const bool only_reads =
          !is_read && plan_.row(planned).size() == 1 && plan_.row(planned)[0].token == error_token;
      if (action.is(Action::Kind::error) || only_reads) {
        found.errors.insert(token);
        continue;
      }
      const auto [number, is_new] = numbers.try_emplace(action, found.moves.size());
      if (is_new) found.moves.push_back(move_on(state, action, is_read ? token : undefined_token));
      found.moves[number->second].tokens.insert(token);
    }
    if (std::ranges::any_of(plan_.row(planned), [](const tables::Entry& entry) {
          return entry.action.is(Action::Kind::reduce);
        })) {
      TokenSet& tokens = found.acceptable.emplace(grammar_.no_tokens());
      for (const lr::Transition& shift : automaton_[state].shifts) tokens.insert(shift.symbol);
      for (const lr::Reduction& reduction : automaton_[state].reductions)
        tokens.insert(reduction.lookahead);
      tokens.subtract(found.errors);
    }
    return found;
  }

  // States that only shift have the same moves if they have the same row.
  lr::StateId first_with_moves_of(lr::StateId state) {
    if (!automaton_[state].reductions.empty()) return state;
    return first_with_row_.try_emplace(plan_.states[tables::StateId{raw(state)}].row, state)
        .first->second;
  }

  // The shift of `error`, if recovery stops in this state.
  std::optional<TableMove> recovery_from(lr::StateId state) {
    const tables::StateId target = plan_.recovery_target(tables::StateId{raw(state)});
    if (!recovers_ || target == none<tables::StateId>) return std::nullopt;
    return move_on(state, Action::shift(target), error_token);
  }

  [[noreturn]] void refuse_endless(const TableGoal& goal) const {
    // Show the stack up to the end of its first round.
    const auto first = std::ranges::find(goal.stack, goal.stack.back());
    const auto second = std::find(first + 1, goal.stack.end(), goal.stack.back());
    std::vector<SymbolId> symbols;
    std::transform(goal.stack.begin() + 1, second + 1, std::back_inserter(symbols),
                   [&](lr::StateId state) { return symbol_before(state); });
    const auto round = std::span(symbols).last(static_cast<std::size_t>(second - first));
    // To blame is the smallest state of the round that is undecided between nonterminals.
    const auto rank = [&](lr::StateId state) {
      std::vector<SymbolId> sides;
      for (const ItemId item : automaton_[state].kernel) sides.push_back(grammar_.lhs_of(item));
      sort_unique(sides);
      return std::pair(sides.size() == 1, automaton_[state].kernel.size());
    };
    std::vector<RuleId> rules;
    for (const ItemId item : automaton_[*std::ranges::min_element(first, second, {}, rank)].kernel)
      rules.push_back(grammar_.rule_of(item));
    throw Impossible(
        fmt::format("within {}, after {}, the rules in progress are still undecided, and {} can "
                    "come again and again",
                    grammar_[goal.symbol].name, show_symbols(grammar_, symbols),
                    show_symbols(grammar_, round)),
        std::move(rules), "give the part that these rules have in common a nonterminal of its own");
  }

  // A number that two states share if they have the same gotos on all that `symbol` can begin with.
  // Once it has begun, it goes on alike in both.
  std::uint32_t context_of(lr::StateId base, SymbolId symbol) {
    const auto [found, is_new] = contexts_.try_emplace(pair_key(raw(base), raw(symbol)));
    if (!is_new) return found->second;
    std::vector<lr::StateId> targets;
    meter_.spend(40 + automaton_[base].gotos.size());
    for (const auto [corner, target] : automaton_[base].gotos) {
      if (corner != symbol && left_corners_[symbol].contains(corner)) targets.push_back(target);
    }
    return found.value() = raw(context_keys_.intern(targets).id);
  }

  Step mention(TableGoal goal) {
    std::vector<std::uint32_t> words{raw(goal.symbol), goal.is_predicted ? 1U : 0U,
                                     goal.taken.empty() ? 1U : 0U,
                                     context_of(goal.stack[0], goal.symbol)};
    for (const lr::StateId state : std::span(goal.stack).subspan(1)) words.push_back(raw(state));
    if (goal.stack.size() == 1) words.push_back(raw(first_with_moves_of(goal.stack[0])));
    words.push_back(goal.stack.size() == 1 ? 1 : 0);
    meter_.spend(100 + 32 * words.size());
    const auto [key, is_new] = keys_.intern(words);
    if (!is_new) return Step::call(named_[key]);
    if (std::ranges::count(goal.stack, goal.stack.back()) >= most_repetitions) refuse_endless(goal);
    const ChoiceId id =
        add_choice(goal.stack.size() == 1 ? Choice::Role::whole : Choice::Role::rest, goal);
    named_.add(id);
    pending_.emplace(goal.stack.size(), id);
    goals_[id] = std::move(goal);
    return Step::call(id);
  }

  ChoiceId add_choice(Choice::Role role, const TableGoal& goal) {
    meter_.spend(500);
    goals_.add({});
    return choices_.add(
        {role, goal.symbol,
         goal.stack.size() == 1 ? none<SymbolId> : symbol_before(goal.stack.back())});
  }

  // For each move of the top state, and then for its recovery, the place to predict.
  std::vector<std::optional<Place>> predictions(const TableGoal& goal) {
    std::vector<std::span<const Beginning>> items;
    for (const TableMove& move : moves_of(goal.stack.back()).moves) items.emplace_back(move.items);
    const std::optional<TableMove> recovery = recovery_from(goal.stack.back());
    if (recovery) items.emplace_back(recovery->items);
    const CertainPlaces certain(goal.symbol, goal.stack, items, beginnings_, meter_);
    meter_.spend(items.size() * (40 + grammar_.tokens().size() / 16));
    std::vector<std::optional<Place>> places;
    for (std::size_t move = 0; move < items.size(); ++move)
      places.push_back(certain.outermost(move));
    return places;
  }

  // The loop that follows `symbol` in the state `base`, and the tokens on which it goes on.
  const std::pair<ChoiceId, TokenSet>& loop_of(lr::StateId base, SymbolId symbol) {
    const lr::StateId top = automaton_[base].target(symbol);
    const auto [found, is_new] =
        loops_.try_emplace({top, context_of(base, symbol)}, none<ChoiceId>, grammar_.no_tokens());
    auto& [id, tokens] = found->second;
    if (!is_new) return found->second;
    TableGoal goal{symbol, {base, top}};
    const std::vector<TableMove>& moves = moves_of(goal.stack.back()).moves;
    const std::vector<std::optional<Place>> places = predictions(goal);
    // Only a caller can recover into what lies outside the loop.
    if (places.size() > moves.size() && !places.back()) return found->second;
    for (std::size_t move = 0; move < moves.size(); ++move) {
      if (places[move]) tokens.insert(moves[move].tokens);
    }
    if (tokens.empty()) return found->second;
    id = add_choice(Choice::Role::loop, goal);
    pending_.emplace(goal.stack.size(), id);
    goals_[id] = std::move(goal);
    return found->second;
  }

  // Adds what is left of `goal` once the top of its stack has become `place`.
  void go_on_from(const TableGoal& goal, Place place, Steps& steps) {
    if (place.offset == 0 && place.symbol == goal.symbol) return;
    States stack(goal.stack.begin(),
                 goal.stack.begin() + static_cast<std::ptrdiff_t>(place.offset) + 1);
    const auto& [loop, taken] = loop_of(stack.back(), place.symbol);
    if (loop != none<ChoiceId>) steps.push_back(Step::call(loop));
    stack.push_back(automaton_[stack.back()].target(place.symbol));
    steps.push_back(mention({goal.symbol, std::move(stack), false, taken}));
  }

  Steps steps_for(const TableGoal& goal, Action action, Place place) {
    Steps steps;
    if (place.offset > 0 || place.symbol != goal.symbol) {
      const auto base = goal.stack.begin() + static_cast<std::ptrdiff_t>(place.offset);
      steps.push_back(mention({place.symbol, {base, goal.stack.end()}, true, goal.taken}));
      go_on_from(goal, place, steps);
    } else if (action.is(Action::Kind::shift)) {
      States stack = goal.stack;
      stack.push_back(lr::StateId{raw(action.target())});
      steps = {{Step::Kind::shift, raw(symbol_before(stack.back()))}};
      steps.push_back(mention({goal.symbol, std::move(stack)}));
    } else if (action.is(Action::Kind::reduce)) {
      // Any place but the goal's would have been predicted.
      steps = {{Step::Kind::reduce, raw(action.rule())}};
    }
    return steps;
  }

  // Recovery shifts `error` itself, so all that this predicts is called afterwards, innermost
  // first.
  Steps steps_after_error(const TableGoal& goal) {
    const Place place = predictions(goal).back().value();
    States stack(goal.stack.begin() + static_cast<std::ptrdiff_t>(place.offset), goal.stack.end());
    if (place.offset == 0 && place.symbol == goal.symbol) {
      stack.push_back(automaton_[stack.back()].target(error_token));
      return {mention({goal.symbol, std::move(stack)})};
    }
    Steps steps = steps_after_error({place.symbol, std::move(stack)});
    go_on_from(goal, place, steps);
    return steps;
  }

  static void add_branch(Choice& choice, const TokenSet& tokens, Steps steps) {
    if (tokens.empty()) return;
    const auto same = std::ranges::find(choice.branches, steps, &Choice::Branch::steps);
    if (same == choice.branches.end()) return choice.branches.push_back({tokens, std::move(steps)});
    same->tokens.insert(tokens);
  }

  // Deals with the tokens on which the state has no move, or none that the goal makes.
  static void add_default(Choice& choice, const TableGoal& goal, const TokenSet& errors,
                          TokenSet escaping) {
    if (choice.role == Choice::Role::loop) {
      escaping.insert(errors);
      return add_branch(choice, escaping, {});
    }
    // The caller has had to look at the token, and has dealt with these.
    if (!escaping.empty()) return;
    // If there is just one thing to call, that can find the error.
    const bool only_calls = choice.branches.size() == 1 && !choice.branches[0].steps.empty() &&
                            choice.branches[0].steps[0].is_call();
    add_branch(choice, errors, only_calls ? choice.branches[0].steps : rejection());
    if (goal.taken.empty()) return;
    const auto usual = std::ranges::find_if(choice.branches, [](const Choice::Branch& branch) {
      return branch.tokens.contains(undefined_token);
    });
    add_branch(choice, goal.taken, usual == choice.branches.end() ? rejection() : usual->steps);
  }

  void expand(ChoiceId id, const TableGoal& goal) {
    const StateMoves& state = moves_of(goal.stack.back());
    const std::vector<std::optional<Place>> places = predictions(goal);
    Choice choice = choices_[id];
    const auto in_choice = [&](Steps steps) {
      if (choice.role == Choice::Role::loop) steps.push_back(Step::call(id));
      return steps;
    };
    TokenSet escaping = grammar_.no_tokens();
    for (std::size_t i = 0; i < state.moves.size(); ++i) {
      const TableMove& move = state.moves[i];
      if (!goal.taken.empty() && goal.taken.meets(move.tokens)) continue;
      if (!places[i]) {
        escaping.insert(move.tokens);
        continue;
      }
      meter_.spend(4 * choice.branches.size());
      add_branch(choice, move.tokens, in_choice(steps_for(goal, move.action, *places[i])));
    }
    add_default(choice, goal, state.errors, std::move(escaping));
    std::ranges::sort(choice.branches, {},
                      [](const Choice::Branch& branch) { return *branch.tokens.begin(); });
    if (choice.branches.size() > 1) choice.acceptable = state.acceptable;
    if (places.size() > state.moves.size() && !goal.is_predicted)
      choice.recovery = in_choice(steps_after_error(goal));
    choices_[id] = std::move(choice);
  }

  enum class KeyId : std::uint32_t {};

  const Grammar& grammar_;
  const lr::Automaton& automaton_;
  const tables::ParserPlan& plan_;
  bool recovers_;
  Meter& meter_;
  Beginnings beginnings_;
  IdVector<lr::StateId, std::optional<StateMoves>> moves_;
  IdVector<SymbolId, IdSet<SymbolId>> left_corners_;
  PairMap<std::uint32_t> contexts_;
  Interner<KeyId, lr::StateId> context_keys_;
  std::map<tables::RowId, lr::StateId> first_with_row_;
  Interner<KeyId, std::uint32_t> keys_;
  IdVector<KeyId, ChoiceId> named_;
  std::map<std::pair<lr::StateId, std::uint32_t>, std::pair<ChoiceId, TokenSet>> loops_;
  IdVector<ChoiceId, TableGoal> goals_;  // Until they are expanded.
  std::priority_queue<std::pair<std::size_t, ChoiceId>> pending_;
  Choices choices_;
};

}  // namespace

TokenSet Choice::tokens() const {
  TokenSet all = branches.front().tokens;
  for (const Branch& branch : branches) all.insert(branch.tokens);
  return all;
}

Choices predict_by_table(const Grammar& grammar, const lr::Automaton& automaton,
                         const tables::ParserPlan& plan, ErrorRules error_rules, Meter& meter) {
  return TablePredictor(grammar, automaton, plan, error_rules, meter).run();
}

}  // namespace takin::covers

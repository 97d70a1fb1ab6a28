#include "tables/decider_validator.h"

#include <fmt/core.h>

#include <deque>
#include <map>
#include <set>

#include "base/hash.h"
#include "base/interner.h"
#include "grammar/words.h"
#include "tables/mirror_scan.h"
#include "tables/nesting_proof.h"

namespace takin::tables {
namespace {

std::span<const Action> options_of(const ParserPlan& plan, const Action& action) {
  if (!action.is(Action::Kind::decide)) return {&action, 1};
  return plan.deciders.decisions[action.decision()].options;
}

// The rules that can be in progress in each state, found by walking them from the start.
class RulesInProgress {
public:
  // An item, the state in which its rule began, and the one that it is in.
  struct Place {
    StateId origin;
    ItemId item;
    StateId state;
  };

  RulesInProgress(const Grammar& grammar, const ParserPlan& plan, const IdSet<StateId>& wanted)
      : grammar_(grammar), plan_(plan), wanted_(wanted), places_(plan.states.size()) {
    for (const auto& [symbol, state] : plan.starts) {
      const ItemId first = grammar.first_item(accept_rule);
      if (wanted.contains(state)) places_[state].push_back({state, first, state});
      note({state, first, state}, symbol);
    }
    while (!pending_.empty()) {
      const auto [origin, lhs] = pending_.back();
      pending_.pop_back();
      for (const RuleId rule : grammar.rules_of(lhs)) {
        for (Place place{origin, grammar.first_item(rule), origin};
             place.state != none<StateId> && place.item != grammar.last_item(rule);) {
          place = note(place, grammar.after_dot(place.item));
        }
      }
    }
  }

  // None if the plan has no such move.
  [[nodiscard]] StateId after(StateId state, SymbolId symbol) const {
    if (!grammar_.is_token(symbol)) return plan_.go(state, symbol);
    const Action action = plan_.action(state, symbol);
    for (const Action option : options_of(plan_, action)) {
      if (option.is(Action::Kind::shift)) return option.target();
    }
    return none<StateId>;
  }
  // The accepting rule has the start symbol of the state that it begins in.
  [[nodiscard]] SymbolId next_symbol(const Place& place) const {
    if (place.item != grammar_.first_item(accept_rule)) return grammar_.after_dot(place.item);
    return std::ranges::find(plan_.starts, place.origin, &Start::state)->symbol;
  }
  // Of a wanted state: its kernel.
  [[nodiscard]] std::span<const Place> places(StateId state) const { return places_[state]; }
  // Where rules go on once the nonterminal stands on the state.
  [[nodiscard]] std::span<const Place> takers(StateId state, SymbolId nonterminal) const {
    const auto found = takers_.find(pair_key(raw(state), raw(nonterminal)));
    return found == takers_.end() ? std::span<const Place>() : found->second;
  }

private:
  Place note(Place place, SymbolId symbol) {
    const Place moved{place.origin, next(place.item), after(place.state, symbol)};
    if (moved.state == none<StateId>) return moved;
    if (wanted_.contains(moved.state)) places_[moved.state].push_back(moved);
    if (grammar_.is_token(symbol)) return moved;
    const auto [takers, is_new] = takers_.try_emplace(pair_key(raw(place.state), raw(symbol)));
    takers.value().push_back(moved);
    if (is_new) pending_.emplace_back(place.state, symbol);
    return moved;
  }

  const Grammar& grammar_;
  const ParserPlan& plan_;
  const IdSet<StateId>& wanted_;
  IdVector<StateId, std::vector<Place>> places_;
  PairMap<std::vector<Place>> takers_;
  std::vector<std::pair<StateId, SymbolId>> pending_;
};

// Where a decider is, between two tokens of a sentence that needs the option `right`.
struct Progress {
  static constexpr std::uint32_t deep = 3;
  static constexpr regular::Letter no_context = UINT32_MAX;
  // The decider has picked another option. It remains to be seen whether the sentence can end.
  static constexpr regular::StateId wrong = none<regular::StateId>;

  regular::StateId state;  // Inside a group, the one after that.
  std::uint32_t right;
  std::uint32_t nesting = 0;  // Of the group that it is passing: 0 for brackets, or a counter.
  std::uint32_t depth = 0;
  // A guess at what the last closer's opener stands on, made in `asker`, and yet to be checked.
  regular::Letter context = no_context;
  regular::StateId asker = none<regular::StateId>;
  std::uint32_t is_sure_to_close = 0;  // The rule shows that the next opener has its closer.
};

// The deciders' machine, as it moves token by token.
class DeciderReader {
public:
  using Role = NestingProof::Role;

  DeciderReader(const Grammar& grammar, const Deciders& deciders)
      : machine_(deciders.machine),
        token_count_(static_cast<std::uint32_t>(grammar.tokens().size())) {
    IdVector<SymbolId, Role> roles(token_count_, Role::passes);
    for (const auto& [opener, closer] : deciders.brackets) {
      roles[opener] = Role::opens;
      roles[closer] = Role::closes;
    }
    roles[end_token] = Role::stops;
    nestings_.emplace_back(grammar, std::move(roles), nullptr);
    for (const lookahead::Counter& counter : deciders.counters) {
      nestings_.emplace_back(grammar, counter.roles, &nestings_.front());
    }
  }

  [[nodiscard]] const std::deque<NestingProof>& nestings() const { return nestings_; }
  [[nodiscard]] regular::Letter context_of(const State& state) const {
    return 2 * token_count_ + raw(state.core);
  }

  // Whether the guess at a context agrees with the true one.
  [[nodiscard]] bool agrees(const Progress& progress, regular::Letter context) const {
    const bool has_edge = machine_[progress.asker].after(context) != none<regular::StateId>;
    return progress.context == (has_edge ? context : Progress::no_context);
  }

  // Adds all that can come of it, except picking the right option.
  void read(Progress from, SymbolId token, std::vector<Progress>& results) const {
    const bool is_sure_to_close = std::exchange(from.is_sure_to_close, 0) != 0;
    if (from.state == Progress::wrong) return results.push_back(from);
    if (from.depth > 0) return pass(from, token, results);
    const regular::State& state = machine_[from.state];
    Progress inside = from;
    inside.state = state.after(token_count_ + raw(token));
    if (inside.state != none<regular::StateId>) {
      inside.depth = 1;
      for (std::uint32_t i = 1; i < nestings_.size(); ++i) {
        if (nestings_[i].role(token) == Role::opens) inside.nesting = i;
      }
      if (inside.nesting > 0 || !machine_[inside.state].edges.empty()) {
        results.push_back(inside);
      } else {
        enter(from, inside.state, results);
      }
      if (inside.nesting == 0 || is_sure_to_close) return;
    }
    const regular::StateId target = state.after(raw(token));
    if (target == none<regular::StateId>) return pick(from, state.output, results);
    enter(from, target, results);
  }

private:
  static void pick(const Progress& from, std::uint32_t option, std::vector<Progress>& results) {
    if (option != from.right)
      results.push_back({Progress::wrong, 0, 0, 0, from.context, from.asker});
  }

  void enter(Progress from, regular::StateId target, std::vector<Progress>& results) const {
    const regular::State& state = machine_[target];
    if (state.edges.empty()) return pick(from, state.output, results);
    if (state.edges.front().letter < 2 * token_count_) {
      return results.push_back({target, from.right, 0, 0, from.context, from.asker});
    }
    from.asker = target;
    from.context = Progress::no_context;
    pick(from, state.output, results);
    for (const regular::Edge& edge : state.edges) {
      from.context = edge.letter;
      enter(from, edge.target, results);
    }
  }

  // If a count stops, its opener was unclosed after all, and another guess has followed that.
  void pass(Progress from, SymbolId token, std::vector<Progress>& results) const {
    const Role role = nestings_[from.nesting].role(token);
    // No sentence may have a group that never ends, or that the rules do not show to be balanced.
    if (role == Role::skips || (role == Role::stops && from.nesting == 0)) {
      return results.push_back({Progress::wrong, 0});
    }
    if (role == Role::stops) return;
    if (role == Role::opens) from.depth = std::min(from.depth + 1, Progress::deep);
    if (role == Role::closes && from.depth == Progress::deep) results.push_back(from);
    if (role == Role::closes && --from.depth == 0) return enter(from, from.state, results);
    results.push_back(from);
  }

  const regular::Dfa& machine_;
  std::uint32_t token_count_;
  std::deque<NestingProof> nestings_;
};

// The search for a sentence on which a decider goes wrong. Its facts hold for any decision.
class WrongPickSearch {
public:
  enum class Outcome : std::uint8_t { never, found, too_large };

  WrongPickSearch(const Grammar& grammar, const ParserPlan& plan, const RulesInProgress& rules,
                  const DeciderReader& reader, const IdVector<SymbolId, TokenSet>& firsts)
      : grammar_(grammar), plan_(plan), rules_(rules), reader_(reader) {
    TokenSet all = grammar.no_tokens();
    for (const SymbolId token : grammar.tokens()) all.insert(token);
    any_token_ = set_of(all);
    for (const SymbolId symbol : grammar.symbols()) {
      firsts_.add(grammar.is_nullable(symbol) ? any_token_ : set_of(firsts[symbol]));
    }
  }

  [[nodiscard]] std::size_t size() const { return facts_.size(); }

  Outcome run(StateId state, SymbolId token, const Decision& decision, std::uint32_t option) {
    constexpr std::size_t most_facts = 8'000'000;
    TokenSet only = grammar_.no_tokens();
    only.insert(token);
    Point point{{decision.start, option}, set_of(only), 0};
    if (const Action action = decision.options[option]; action.is(Action::Kind::shift)) {
      point.must_shift = 1;
      for (const Place& place : rules_.places(state)) add({place, on_stack(place), intern(point)});
    } else {
      const ItemId last = grammar_.last_item(action.rule());
      if (grammar_.dot_of(last) == 0) resume(state, grammar_.lhs_of(last), intern(point));
      for (const Place& place : rules_.places(state)) {
        if (place.item == last) resume(place.origin, grammar_.lhs_of(last), intern(point));
      }
    }
    for (; done_ < facts_.size() && !is_found_; ++done_) {
      if (facts_.size() > most_facts) return Outcome::too_large;
      follow(facts_[id_at<FactId>(done_)].front());
    }
    return is_found_ ? Outcome::found : Outcome::never;
  }

private:
  using Place = RulesInProgress::Place;
  enum class SetId : std::uint32_t {};
  enum class PointId : std::uint32_t {};
  enum class CallId : std::uint32_t {};
  enum class FactId : std::uint32_t {};

  // A point between two tokens.
  struct Point {
    Progress progress;
    SetId allowed;  // The next tokens for which the plan has the reductions made since the last.
    std::uint32_t must_shift;
  };
  // For a rule that was in progress at the decision, `caller` is past all calls, and tells the item
  // that it had come to.
  struct Fact {
    Place place;
    CallId caller;
    PointId point;
  };
  // A nonterminal that is begun in a state at a point.
  struct Call {
    std::vector<Fact> waiting;  // Each is past the nonterminal, but for its point.
    std::vector<PointId> ends;
  };

  static CallId on_stack(const Place& place) { return CallId{~raw(place.item)}; }
  [[nodiscard]] bool is_on_stack(const Fact& fact) const {
    return raw(fact.caller) >= calls_.size();
  }

  SetId set_of(const TokenSet& tokens) {
    const auto [id, is_new] = set_ids_.intern(tokens.words());
    if (is_new) sets_.add(tokens);
    return id;
  }
  // None if it is empty.
  SetId common(SetId one, SetId other) {
    const auto [found, is_new] = commons_.try_emplace(pair_key(raw(one), raw(other)));
    if (!is_new) return found->second;
    TokenSet both = sets_[one];
    both.intersect(sets_[other]);
    return found.value() = both.empty() ? none<SetId> : set_of(both);
  }
  PointId intern(const Point& point) { return points_.intern({&point, 1}).id; }
  void add(const Fact& fact) { facts_.intern({&fact, 1}); }

  SetId tokens_that_reduce(StateId state, RuleId rule) {
    const auto [found, is_new] = reducers_.try_emplace(pair_key(raw(state), raw(rule)));
    if (!is_new) return found->second;
    TokenSet tokens = grammar_.no_tokens();
    for (const SymbolId token : grammar_.tokens()) {
      const Action action = plan_.action(state, token);
      if (std::ranges::count(options_of(plan_, action), Action::reduce(rule)) > 0)
        tokens.insert(token);
    }
    return found.value() = set_of(tokens);
  }

  void resume(StateId origin, SymbolId lhs, PointId point) {
    if (!resumed_.intern(std::array{raw(origin), raw(lhs), raw(point)}).is_new) return;
    for (const Place& place : rules_.takers(origin, lhs)) arrive({place, on_stack(place), point});
  }

  // Adds a fact that has just passed a symbol, unless that refutes its guess at a context.
  void arrive(Fact fact) {
    Point point = points_[fact.point].front();
    if (point.progress.asker == none<regular::StateId> || !is_on_stack(fact)) return add(fact);
    const ItemId entered{~raw(fact.caller)};
    StateId state = fact.place.origin;
    for (ItemId item = grammar_.first_item(grammar_.rule_of(entered)); item < entered;
         item = next(item)) {
      const NestingProof& brackets = reader_.nestings().front();
      const SymbolId symbol = rules_.next_symbol({fact.place.origin, item, state});
      if (brackets.shape(symbol) == NestingProof::Shape::opener &&
          brackets.past_balanced(item) == fact.place.item) {
        if (!reader_.agrees(point.progress, reader_.context_of(plan_.states[state]))) return;
        point.progress.asker = none<regular::StateId>;
        point.progress.context = Progress::no_context;
        fact.point = intern(point);
        break;
      }
      state = rules_.after(state, symbol);
    }
    add(fact);
  }

  void follow(Fact fact) {
    Point point = points_[fact.point].front();
    const SymbolId symbol = rules_.next_symbol(fact.place);
    if (symbol == none<SymbolId>) return reduce(fact, point);
    const bool is_written = grammar_.rule_of(fact.place.item) != accept_rule;
    if (point.progress.depth > 0 && is_written && skip_balanced(fact, point)) return;
    const Place moved{fact.place.origin, next(fact.place.item),
                      rules_.after(fact.place.state, symbol)};
    if (moved.state == none<StateId>) return;
    if (point.progress.depth == 0 && is_sure_to_close(fact.place.item)) {
      point.progress.is_sure_to_close = 1;
    }
    if (grammar_.is_token(symbol)) return shift({moved, fact.caller, fact.point}, symbol, point);
    point.allowed = common(point.allowed, firsts_[symbol]);
    if (point.allowed != none<SetId>)
      call(fact.place.state, symbol, point, {moved, fact.caller, fact.point});
  }

  [[nodiscard]] bool is_sure_to_close(ItemId item) const {
    return std::any_of(reader_.nestings().begin() + 1, reader_.nestings().end(),
                       [&](const NestingProof& nesting) { return nesting.is_closed_token(item); });
  }

  bool skip_balanced(Fact fact, Point point) {
    const ItemId end = reader_.nestings()[point.progress.nesting].past_balanced(fact.place.item);
    if (end == none<ItemId>) return false;
    for (Place& place = fact.place; place.item != end && place.state != none<StateId>;
         place.item = next(place.item)) {
      place.state = rules_.after(place.state, grammar_.after_dot(place.item));
    }
    point.allowed = any_token_;
    if (fact.place.state != none<StateId>) add({fact.place, fact.caller, intern(point)});
    return true;
  }

  // No input holds `error`.
  void shift(Fact moved, SymbolId token, const Point& point) {
    if (token == error_token || !sets_[point.allowed].contains(token)) return;
    results_.clear();
    reader_.read(point.progress, token, results_);
    // The end of input comes again and again. A decider that reads on for ever is wrong too.
    for (std::size_t i = 0; token == end_token && i < results_.size(); ++i) {
      is_found_ =
          is_found_ || results_[i].state == Progress::wrong || i > plan_.deciders.machine.size();
      if (!is_found_) reader_.read(results_[i], token, results_);
    }
    if (token == end_token) return;
    for (const Progress& progress : results_) {
      moved.point = intern({progress, any_token_, 0});
      arrive(moved);
    }
  }

  void call(StateId state, SymbolId symbol, const Point& point, Fact waiting) {
    const PointId start = intern(point);
    const auto [id, is_new] = call_ids_.intern(std::array{raw(state), raw(symbol), raw(start)});
    if (is_new) {
      calls_.add({});
      for (const RuleId rule : grammar_.rules_of(symbol)) {
        const ItemId item = grammar_.first_item(rule);
        const SymbolId first = grammar_.after_dot(item);
        if (first == none<SymbolId> || common(point.allowed, firsts_[first]) != none<SetId>) {
          add({{state, item, state}, id, start});
        }
      }
    }
    calls_[id].waiting.push_back(waiting);
    for (const PointId end : calls_[id].ends) arrive({waiting.place, waiting.caller, end});
  }

  void reduce(const Fact& fact, Point point) {
    const RuleId rule = grammar_.rule_of(fact.place.item);
    if (point.must_shift != 0) return;
    point.allowed = common(point.allowed, tokens_that_reduce(fact.place.state, rule));
    if (point.allowed == none<SetId>) return;
    const PointId end = intern(point);
    if (is_on_stack(fact)) return resume(fact.place.origin, grammar_[rule].lhs, end);
    if (!ended_.try_emplace(pair_key(raw(fact.caller), raw(end)), true).second) return;
    calls_[fact.caller].ends.push_back(end);
    for (const Fact& waiting : calls_[fact.caller].waiting)
      arrive({waiting.place, waiting.caller, end});
  }

  const Grammar& grammar_;
  const ParserPlan& plan_;
  const RulesInProgress& rules_;
  const DeciderReader& reader_;

  Interner<SetId, TokenSet::Word> set_ids_;
  IdVector<SetId, TokenSet> sets_;
  SetId any_token_;
  IdVector<SymbolId, SetId> firsts_;  // What can come next where the symbol does.
  PairMap<SetId> commons_;
  PairMap<SetId> reducers_;
  Interner<PointId, Point> points_;
  Interner<FactId, Fact> facts_;
  std::size_t done_ = 0;
  Interner<CallId, std::uint32_t> call_ids_;
  IdVector<CallId, Call> calls_;
  PairMap<bool> ended_;
  Interner<FactId, std::uint32_t> resumed_;
  std::vector<Progress> results_;
  bool is_found_ = false;
};

IdVector<SymbolId, TokenSet> first_tokens(const Grammar& grammar) {
  IdVector<SymbolId, TokenSet> firsts(grammar.symbols().size(), grammar.no_tokens());
  for (const SymbolId token : grammar.tokens()) firsts[token].insert(token);
  for (bool grew = true; std::exchange(grew, false);) {
    for (const RuleId rule : grammar.rules()) {
      for (const SymbolId symbol : grammar[rule].rhs) {
        if (firsts[grammar[rule].lhs].insert(firsts[symbol])) grew = true;
        if (!grammar.is_nullable(symbol)) break;
      }
    }
  }
  return firsts;
}

Validation check_machine(const Grammar& grammar, const ParserPlan& plan) {
  constexpr std::size_t most_facts_kept = 2'000'000;
  std::vector<std::pair<StateId, Entry>> cells;
  IdSet<StateId> states(plan.states.size());
  for (const StateId state : plan.states.ids()) {
    for (const Entry& entry : plan.row(state)) {
      if (!entry.action.is(Action::Kind::decide)) continue;
      if (plan.deciders.decisions[entry.action.decision()].is_fork()) continue;
      cells.emplace_back(state, entry);
      states.insert(state);
    }
  }
  const RulesInProgress rules(grammar, plan, states);
  const DeciderReader reader(grammar, plan.deciders);
  const IdVector<SymbolId, TokenSet> firsts = first_tokens(grammar);
  std::optional<WrongPickSearch> search;
  Validation result;
  for (const auto& [state, entry] : cells) {
    const Decision& decision = plan.deciders.decisions[entry.action.decision()];
    for (std::uint32_t option = 0; option < decision.options.size(); ++option) {
      if (!search || search->size() > most_facts_kept)
        search.emplace(grammar, plan, rules, reader, firsts);
      const auto outcome = search->run(state, entry.token, decision, option);
      if (outcome == WrongPickSearch::Outcome::found) {
        return {fmt::format("in state {}, the decider on {} can miss option {}", raw(state),
                            display_name(grammar, entry.token), option)};
      }
      if (outcome == WrongPickSearch::Outcome::never) continue;
      ++result.unchecked_decisions;
      break;
    }
  }
  return result;
}

// Goes back from the end of input, with what the machine would pick there from each of its states.
bool agrees_with_machine(const Deciders& deciders, const regular::Labeller& prescan) {
  using Picks = std::vector<std::uint32_t>;
  const auto before = [&](regular::Letter letter, const Picks& after) {
    Picks picks;
    for (const regular::State& state : deciders.machine) {
      const regular::StateId target = state.after(letter);
      picks.push_back(target == none<regular::StateId> ? state.output : after[raw(target)]);
    }
    return picks;
  };
  Picks outputs;
  for (const regular::State& state : deciders.machine) outputs.push_back(state.output);
  std::set seen{std::pair(regular::start_state, before(raw(end_token), outputs))};
  for (std::vector pending(seen.begin(), seen.end()); !pending.empty();) {
    const auto [label, picks] = std::move(pending.back());
    pending.pop_back();
    for (const DecisionId id : deciders.decisions.ids()) {
      const Decision& decision = deciders.decisions[id];
      if (!decision.is_fork() && prescan.answers[label][raw(id)] != picks[raw(decision.start)]) {
        return false;
      }
    }
    for (const auto& [letter, target] : prescan.dfa[label].edges) {
      const auto [known, is_new] = seen.emplace(target, before(letter, picks));
      if (is_new) pending.push_back(*known);
    }
  }
  return true;
}

// Whether the notes of the pre-scan are enough for each decision, and each is used up by one.
bool follows_script(const ParserPlan& plan, const IdSet<RuleId>& scripted) {
  const auto is_scripted = [&](Action action) {
    return action.is(Action::Kind::reduce) && scripted.contains(action.rule());
  };
  const auto is_right = [&](StateId state, Action action) {
    if (!action.is(Action::Kind::decide)) {
      return !is_scripted(action) && (state != start_state || action == Action::error());
    }
    const std::vector<Action>& options = plan.deciders.decisions[action.decision()].options;
    return std::all_of(options.begin() + (options.front().is(Action::Kind::shift) ? 1 : 0),
                       options.end(), is_scripted);
  };
  return std::ranges::all_of(plan.states.ids(), [&](StateId state) {
    return is_right(state, plan.states[state].default_action) &&
           std::ranges::all_of(plan.row(state),
                               [&](const Entry& entry) { return is_right(state, entry.action); });
  });
}

Validation check_mirror(const Grammar& grammar, const ParserPlan& plan, const MirrorScan& scan) {
  const auto is_mirrored = [&](RuleId rule) {
    std::vector<SymbolId> rhs = grammar[rule].rhs;
    if (rule != accept_rule) std::ranges::reverse(rhs);
    return scan.grammar[rule].lhs == grammar[rule].lhs && scan.grammar[rule].rhs == rhs;
  };
  if (scan.grammar.rules().size() != grammar.rules().size() ||
      !std::ranges::all_of(grammar.rules(), is_mirrored)) {
    return {"the pre-scan's grammar is not the mirror image"};
  }
  if (!follows_script(plan, scan.scripted)) return {"a move does not heed the pre-scan"};
  Validation result = validate(scan.grammar, scan.plan, false);
  if (!result.fault.empty()) result.fault = "in the pre-scan, " + result.fault;
  return result;
}

}  // namespace

Validation check_deciders(const Grammar& grammar, const ParserPlan& plan) {
  const Deciders& deciders = plan.deciders;
  if (deciders.mirror) return check_mirror(grammar, plan, *deciders.mirror);
  if (deciders.machine.empty()) return {};
  if (deciders.prescan && !agrees_with_machine(deciders, *deciders.prescan)) {
    return {"the reverse scan and the deciders disagree"};
  }
  return check_machine(grammar, plan);
}

}  // namespace takin::tables

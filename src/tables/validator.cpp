#include "tables/validator.h"

#include <fmt/core.h>
#include <tsl/robin_map.h>

#include <deque>
#include <set>

#include "base/hash.h"
#include "grammar/words.h"
#include "tables/collapse.h"
#include "tables/decider_validator.h"

namespace takin::tables {
namespace {

struct Fault {
  std::string message;
};

// The packed arrays, with every index checked.
class Machine {
public:
  using Actions = std::vector<std::uint32_t>;

  Machine(const ParserPlan& plan, const PackedPlan& packed) : plan_(plan), packed_(packed) {
    for (const StateId id : plan.states.ids()) {
      for (const Entry& entry : plan.row(id)) {
        if (entry.token == error_token && entry.action.is(Action::Kind::shift)) {
          recoveries_[packed.state_numbers[id]] = packed.state_numbers[entry.action.target()];
        }
      }
    }
  }

  [[nodiscard]] std::uint32_t start(SymbolId symbol) const {
    const auto found = std::ranges::find(plan_.starts, symbol, &Start::symbol);
    if (found == plan_.starts.end()) throw Fault{"a start symbol has no state"};
    return checked(packed_.state_numbers[found->state]);
  }
  [[nodiscard]] std::uint32_t state_count() const { return packed_.state_count(); }
  [[nodiscard]] bool is_shift(std::uint32_t action) const { return action >= packed_.first_shift; }
  [[nodiscard]] std::uint32_t target(std::uint32_t shift) const {
    return checked(shift - packed_.first_shift);
  }

  // A shift, or the number of a rule; several for a decision, and none for an error.
  void find_actions(std::uint32_t state, SymbolId token, Actions& actions) const {
    actions.clear();
    if (token == error_token) {
      const auto recovery = recoveries_.find(state);
      if (recovery != recoveries_.end()) actions.push_back(packed_.first_shift + recovery->second);
      return;
    }
    const std::uint32_t action = cell(state, token);
    if (action == packed_.error_action) return;
    if (action < packed_.error_action || is_shift(action)) return actions.push_back(action);
    const auto& decision = plan_.deciders.decisions[DecisionId{action - packed_.error_action - 1}];
    for (const Action option : decision.options) {
      actions.push_back(option.is(Action::Kind::shift)
                            ? packed_.first_shift + packed_.state_numbers[option.target()]
                            : raw(option.rule()));
    }
  }

  [[nodiscard]] std::uint32_t go(std::uint32_t state, SymbolId nonterminal) const {
    const auto& [base, usual] = packed_.nonterminals[nonterminal];
    return checked(base ? entry(packed_.gotos, *base, state).value_or(usual) : usual);
  }

private:
  [[nodiscard]] std::uint32_t checked(std::uint32_t state) const {
    if (state >= state_count()) throw Fault{fmt::format("there is no state {}", state)};
    return state;
  }

  static std::optional<std::uint32_t> entry(const DisplacedTable& table, std::size_t base,
                                            std::uint32_t column) {
    if (base + column >= table.slots.size()) throw Fault{"an index leaves a table"};
    const Slot& slot = table.slots[base + column];
    return slot.column == column ? std::optional(slot.value) : std::nullopt;
  }

  [[nodiscard]] std::uint32_t cell(std::uint32_t state, SymbolId token) const {
    std::uint32_t usual = state - packed_.first_implicit_state;
    if (state < packed_.first_implicit_state) usual = packed_.states.at(state).default_action;
    if (state >= packed_.first_defaulted_state) {
      if (usual > packed_.error_action)
        throw Fault{fmt::format("state {} needs a token, and reads none", state)};
      return usual;
    }
    const std::uint32_t base = packed_.states[state].base;
    std::optional<std::uint32_t> found = entry(packed_.actions, base, packed_.columns[token]);
    if (!found && !packed_.group_columns.empty())
      found = entry(packed_.actions, base, packed_.group_columns[token]);
    return found.value_or(usual);
  }

  const ParserPlan& plan_;
  const PackedPlan& packed_;
  tsl::robin_map<std::uint32_t, std::uint32_t> recoveries_;
};

// Works backwards from the reductions. A state's *claim* is an item: whenever the state is on top,
// what the item has before its dot is on the stack. Each way into the state must bear that out.
class SafetyProof {
public:
  SafetyProof(const Grammar& grammar, const Machine& machine, const IdSet<RuleId>& skipped)
      : grammar_(grammar), machine_(machine), skipped_(skipped), states_(machine.state_count()) {}

  void run() {
    for (const SymbolId symbol : grammar_.starts()) {
      const std::uint32_t state = machine_.start(symbol);
      if (std::exchange(states_[state].starts, symbol) != none<SymbolId>)
        throw Fault{"two start symbols share a state"};
      reach(state);
    }
    while (!pending_.empty()) {
      const std::uint32_t state = pending_.front();
      pending_.pop_front();
      states_[state].is_pending = false;
      if (!std::exchange(states_[state].is_read, true)) read_actions(state);
      settle(state);
    }
  }

private:
  struct Way {
    std::uint32_t from;
    SymbolId symbol;
  };
  struct Known {
    std::vector<Way> ways;
    std::vector<ItemId> claims;
    SymbolId starts = none<SymbolId>;  // The symbol whose parse starts here.
    // All pairs of the first so many of each are checked.
    std::size_t settled_ways = 0;
    std::size_t settled_claims = 0;
    bool is_read = false;
    bool is_pending = false;
  };

  void reach(std::uint32_t state) {
    if (!std::exchange(states_[state].is_pending, true)) pending_.push_back(state);
  }
  void add_way(std::uint32_t from, SymbolId symbol, std::uint32_t to) {
    states_[to].ways.push_back({from, symbol});
    reach(to);
  }

  void read_actions(std::uint32_t state) {
    for (const SymbolId token : grammar_.tokens()) {
      machine_.find_actions(state, token, actions_);
      for (const std::uint32_t action : actions_) {
        if (machine_.is_shift(action)) {
          add_way(state, token, machine_.target(action));
        } else {
          claim(state, grammar_.last_item(RuleId{action}));
        }
      }
    }
  }

  void claim(std::uint32_t state, ItemId item) {
    const bool is_start = states_[state].starts != none<SymbolId>;
    if (grammar_.dot_of(item) > 0) {
      if (is_start) fail(item, "the stack may be empty");
      if (!seen_.emplace(pair_key(state, raw(item)), true).second) return;
      states_[state].claims.push_back(item);
      reach(state);
    } else if (grammar_.rule_of(item) == accept_rule) {
      if (!is_start) fail(item, "more may be left on the stack");
    } else if (const SymbolId lhs = grammar_.lhs_of(item);
               gone_.emplace(pair_key(state, raw(lhs)), true).second) {
      add_way(state, lhs, machine_.go(state, lhs));
    }
  }

  void settle(std::uint32_t state) {
    Known& known = states_[state];
    if (known.starts != none<SymbolId> && !known.ways.empty())
      throw Fault{"a move leads to the start state"};
    const std::size_t old_ways = std::exchange(known.settled_ways, known.ways.size());
    const std::size_t old_claims = std::exchange(known.settled_claims, known.claims.size());
    for (std::size_t i = 0; i < known.settled_claims; ++i) {
      const ItemId before = previous(known.claims[i]);
      for (std::size_t j = i < old_claims ? old_ways : 0; j < known.settled_ways; ++j) {
        const Way way = known.ways[j];
        if (!stands_for(way.symbol, wanted_after(before, way.from))) {
          fail(next(before),
               fmt::format("state {} may have {} on top", state, grammar_[way.symbol].name));
        }
        claim(way.from, before);
      }
    }
  }

  // The accepting rule takes the start symbol of the state that it begins in.
  [[nodiscard]] SymbolId wanted_after(ItemId item, std::uint32_t state) const {
    const SymbolId start = states_[state].starts;
    const bool is_first = item == grammar_.first_item(accept_rule) && start != none<SymbolId>;
    return is_first ? start : grammar_.after_dot(item);
  }

  bool stands_for(SymbolId found, SymbolId wanted) {
    if (found == wanted) return true;
    std::set<SymbolId>& derived = derived_[wanted];
    for (std::vector<SymbolId> pending(derived.empty() ? 1 : 0, wanted); !pending.empty();) {
      const SymbolId symbol = pending.back();
      pending.pop_back();
      if (!derived.insert(symbol).second) continue;
      for (const RuleId rule : grammar_.rules_of(symbol)) {
        if (skipped_.contains(rule)) pending.push_back(grammar_[rule].rhs.at(0));
      }
    }
    return derived.contains(found);
  }

  [[noreturn]] void fail(ItemId item, const std::string& reason) const {
    throw Fault{fmt::format("the parser counts on {}, but {}", show_item(grammar_, item), reason)};
  }

  const Grammar& grammar_;
  const Machine& machine_;
  const IdSet<RuleId>& skipped_;
  std::vector<Known> states_;
  std::deque<std::uint32_t> pending_;
  PairMap<bool> seen_;
  PairMap<bool> gone_;
  tsl::robin_map<SymbolId, std::set<SymbolId>> derived_;
  Machine::Actions actions_;
};

// Works forwards, by Knuth's rules: the LR(1) items that a state can have, given the moves that the
// tables make. Each must find its own move there.
class CompletenessProof {
public:
  CompletenessProof(const Grammar& grammar, const Machine& machine)
      : grammar_(grammar),
        machine_(machine),
        firsts_(grammar.symbols().size(), grammar.no_tokens()),
        nullable_(grammar.symbols().size()) {
    for (const SymbolId token : grammar.tokens()) firsts_[token].insert(token);
    for (bool grew = true; std::exchange(grew, false);) {
      for (const RuleId rule : grammar.rules()) {
        TokenSet first = grammar.no_tokens();
        if (add_first(grammar[rule].rhs, first) && nullable_.insert(grammar[rule].lhs)) grew = true;
        if (firsts_[grammar[rule].lhs].insert(first)) grew = true;
      }
    }
  }

  // Returns the cells that lack a move.
  std::set<std::pair<std::uint32_t, SymbolId>> run() && {
    // As if the accepting rule had each start symbol in turn.
    TokenSet end = grammar_.no_tokens();
    end.insert(end_token);
    for (const SymbolId symbol : grammar_.starts()) {
      const std::uint32_t state = machine_.start(symbol);
      learn(state, none<ItemId>, symbol, end);
      learn(machine_.go(state, symbol), next(grammar_.first_item(accept_rule)), symbol,
            grammar_.no_tokens());
    }
    while (!pending_.empty()) {
      Fact& fact = *pending_.front();
      pending_.pop_front();
      fact.is_pending = false;
      const TokenSet after = fact.after;
      if (fact.item != none<ItemId>) follow(fact.state, fact.item, after);
      if (fact.item != none<ItemId>) continue;
      for (const RuleId rule : grammar_.rules_of(fact.expected))
        follow(fact.state, grammar_.first_item(rule), after);
    }
    for (const Fact& fact : facts_) check_reductions(fact);
    return std::move(lacking_);
  }

private:
  // An item past its start, or else all rules of an `expected` nonterminal at theirs.
  struct Fact {
    std::uint32_t state;
    ItemId item;
    SymbolId expected;
    TokenSet after;
    bool is_pending = false;
  };

  // Returns whether the symbols can be empty.
  bool add_first(std::span<const SymbolId> symbols, TokenSet& tokens) const {
    for (const SymbolId symbol : symbols) {
      tokens.insert(firsts_[symbol]);
      if (!nullable_.contains(symbol)) return false;
    }
    return true;
  }

  void learn(std::uint32_t state, ItemId item, SymbolId expected, const TokenSet& after) {
    const std::size_t key =
        item != none<ItemId> ? raw(item) : grammar_.items().size() + raw(expected);
    const auto [place, is_new] =
        places_.emplace(pair_key(state, static_cast<std::uint32_t>(key)), facts_.size());
    if (is_new) facts_.push_back({state, item, expected, after});
    Fact& fact = facts_[place->second];
    if ((fact.after.insert(after) || is_new) && !std::exchange(fact.is_pending, true))
      pending_.push_back(&fact);
  }

  void follow(std::uint32_t state, ItemId item, const TokenSet& after) {
    const SymbolId symbol = grammar_.after_dot(item);
    if (symbol == none<SymbolId>) return;
    if (grammar_.is_token(symbol)) {
      machine_.find_actions(state, symbol, actions_);
      const auto shift =
          std::ranges::find_if(actions_, [&](auto action) { return machine_.is_shift(action); });
      if (shift != actions_.end()) return learn(machine_.target(*shift), next(item), symbol, after);
      lacking_.emplace(state, symbol);
      return;
    }
    TokenSet next_tokens = grammar_.no_tokens();
    if (add_first(grammar_.rest_of(next(item)), next_tokens)) next_tokens.insert(after);
    learn(state, none<ItemId>, symbol, next_tokens);
    learn(machine_.go(state, symbol), next(item), symbol, after);
  }

  void check_reductions(const Fact& fact) {
    const auto require = [&](RuleId rule, SymbolId token) {
      machine_.find_actions(fact.state, token, actions_);
      if (token != error_token && std::ranges::count(actions_, raw(rule)) == 0)
        lacking_.emplace(fact.state, token);
    };
    const RuleId own = fact.item != none<ItemId> ? grammar_.rule_of(fact.item) : accept_rule;
    if (fact.item == grammar_.last_item(accept_rule)) require(accept_rule, end_token);
    for (const RuleId rule :
         fact.item != none<ItemId> ? std::span(&own, 1) : grammar_.rules_of(fact.expected)) {
      if (grammar_.last_item(rule) !=
          (fact.item != none<ItemId> ? fact.item : grammar_.first_item(rule)))
        continue;
      for (const SymbolId token : fact.after) require(rule, token);
    }
  }

  const Grammar& grammar_;
  const Machine& machine_;
  IdVector<SymbolId, TokenSet> firsts_;
  IdSet<SymbolId> nullable_;
  std::deque<Fact> facts_;
  PairMap<std::size_t> places_;
  std::deque<Fact*> pending_;
  std::set<std::pair<std::uint32_t, SymbolId>> lacking_;
  Machine::Actions actions_;
};

}  // namespace

Validation check_safety(const Grammar& grammar, const ParserPlan& plan, const PackedPlan& packed,
                        const IdSet<RuleId>& skipped) try {
  SafetyProof(grammar, Machine(plan, packed), skipped).run();
  return {};
} catch (const Fault& fault) {
  return {fault.message};
}

Validation check_completeness(const Grammar& grammar, const ParserPlan& plan,
                              const PackedPlan& packed) try {
  return {"", CompletenessProof(grammar, Machine(plan, packed)).run().size()};
} catch (const Fault& fault) {
  return {fault.message};
}

Validation validate(const Grammar& grammar, const ParserPlan& plan, bool resolves_conflicts) {
  IdSet<RuleId> units(grammar.rules().size());
  const PackedPlan packed = pack(grammar, plan);
  Validation result = check_safety(grammar, plan, packed, units);
  for (const RuleId rule : grammar.rules()) {
    if (grammar[rule].rhs.size() == 1) units.insert(rule);
  }
  for (const Collapse reach : {Collapse::defaulted_states, Collapse::all_chains}) {
    if (!result.fault.empty()) break;
    const ParserPlan collapsed = collapse_unit_rules(grammar, plan, units, reach).plan;
    result = check_safety(grammar, collapsed, pack(grammar, collapsed), units);
  }
  if (result.fault.empty()) result = check_completeness(grammar, plan, packed);
  if (result.incomplete_cells > 0 && !resolves_conflicts)
    result.fault = "a sentence needs a move that the tables lack";
  if (!result.fault.empty()) return result;
  Validation deciders = check_deciders(grammar, plan);
  deciders.incomplete_cells = result.incomplete_cells;
  return deciders;
}

}  // namespace takin::tables

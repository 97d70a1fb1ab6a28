#include "analysis/unrestricted/contexts.h"

#include <deque>

#include "analysis/unrestricted/context_set.h"
#include "base/hash.h"
#include "base/interner.h"
#include "grammar/first_follow.h"

namespace takin::unrestricted {
namespace {

// How far the unrestricted rules reach into the rest of the grammar.
struct Reach {
  Reach(const Grammar& grammar, DeadEnds dead_ends)
      : omega(grammar.symbols().size()), may_block(omega), reached(omega) {
    for (const RuleId rule : grammar.rules()) {
      for (const SymbolId symbol : grammar[rule].lhs_rest) omega.insert(symbol);
      if (!grammar[rule].lhs_rest.empty()) reached.insert(grammar[rule].lhs);
    }
    if (dead_ends == DeadEnds::omit) find_blockers(grammar);
    reached.insert(omega);
    reached.insert(may_block);
    add_users(grammar, reached, [&](const Rule& rule, SymbolId symbol) {
      return std::all_of(rule.rhs.begin(), std::ranges::find(rule.rhs, symbol),
                         [&](SymbolId before) { return grammar.is_nullable(before); });
    });
  }

  IdSet<SymbolId> omega;
  IdSet<SymbolId> may_block;  // Pushing it can leave no context. None can if dead ends count.
  IdSet<SymbolId> reached;    // What it begins with can depend on its context, or be in Ω.

private:
  template <class Counts>
  static void add_users(const Grammar& grammar, IdSet<SymbolId>& symbols, Counts counts) {
    for (std::vector<SymbolId> pending(symbols.begin(), symbols.end()); !pending.empty();) {
      const SymbolId symbol = pending.back();
      pending.pop_back();
      for (const RuleId rule : grammar.uses_of(symbol)) {
        if (counts(grammar[rule], symbol) && symbols.insert(grammar[rule].lhs))
          pending.push_back(grammar[rule].lhs);
      }
    }
  }

  void find_blockers(const Grammar& grammar) {
    IdSet<SymbolId> productive(grammar.symbols().size());
    for (const SymbolId token : grammar.tokens()) productive.insert(token);
    for (const RuleId rule : grammar.rules_deriving(productive))
      productive.insert(grammar[rule].lhs);
    for (const SymbolId symbol : grammar.nonterminals()) {
      if (reached.contains(symbol) || !productive.contains(symbol)) may_block.insert(symbol);
    }
    add_users(grammar, may_block,
              [&](const Rule& rule, SymbolId) { return !grammar.is_token(rule.lhs); });
  }
};

// The equations are a graph of inclusions, which grows as contexts arrive. Each set passes on only
// its new members.
class ContextSolver {
public:
  struct Precision {
    bool blurs;
    std::size_t length;
    DeadEnds dead_ends;
  };

  ContextSolver(const Grammar& grammar, const Collection& collection, Precision precision,
                Budget& budget)
      : grammar_(grammar),
        collection_(collection),
        precision_(precision),
        budget_(budget),
        bottom_(grammar[accept_rule].lhs),
        reach_(grammar, precision.dead_ends),
        first_(grammar),
        beginnings_(grammar.symbols().size(), none<SetId>) {
    // So the tokens of a set lie in a few words.
    for (const SymbolId token : grammar.tokens()) alone(token);
  }

  // Returns whether it finished.
  bool solve() {
    connect_states();
    include(item_sets_[PlacedId{0}], ContextSet(alone(end_token)));
    while (!(ready_.empty() && changed_.empty()) && !budget_.is_spent()) {
      if (ready_.empty()) {
        pass_on(changed_.front());
        changed_.pop_front();
      } else {
        const Inclusion next = ready_.front();
        ready_.pop_front();
        flow(
            next.rest == none<ItemId> ? next.from : pushing(grammar_.rest_of(next.rest), next.from),
            next.to);
      }
      budget_.note_memory(bytes_);
    }
    // A step is cut short once the budget is spent.
    return !budget_.is_spent();
  }

  [[nodiscard]] ItemSets result() const {
    ItemSets found(grammar_, collection_);
    for (const PlacedId id : item_sets_.ids()) {
      const ContextSet& members = at(item_sets_[id]).members;
      if (!members.empty()) found.live.insert(id);
      if (found.first[id].words().empty()) continue;
      members.for_each([&](ContextId context) {
        if (head(context) != bottom_) found.first[id].insert(head(context));
      });
    }
    return found;
  }

private:
  enum class SetId : std::uint32_t {};

  // to ⊇ push(what stands after the dot of `rest`, from).
  struct Inclusion {
    ItemId rest;
    SetId from;
    SetId to;
  };

  struct Set {
    ContextSet members;
    ContextSet arrived;  // Not members yet.
    std::vector<SetId> supersets;
    std::vector<std::pair<SymbolId, SetId>> pushes;
    std::vector<Inclusion> waiting;  // For its first member.
    bool is_popped = false;
  };

  [[nodiscard]] const Set& at(SetId id) const { return sets_[raw(id)]; }
  Set& at(SetId id) { return sets_[raw(id)]; }
  [[nodiscard]] SymbolId head(ContextId context) const { return contexts_[context].front(); }
  ContextId alone(SymbolId symbol) { return contexts_.intern({&symbol, 1}).id; }

  SetId new_set() {
    budget_.spend(4);
    bytes_ += 2 * sizeof(Set);
    sets_.emplace_back();
    return id_at<SetId>(sets_.size() - 1);
  }

  // The set for two numbers, and whether it is new.
  std::pair<SetId, bool> set_in(PairMap<SetId>& sets, std::uint32_t one, std::uint32_t other) {
    const auto [found, is_new] = sets.try_emplace(pair_key(one, other), id_at<SetId>(sets_.size()));
    return {is_new ? new_set() : found->second, is_new};
  }

  // Only kernel items have sets of their own. The rules that a state expects share those of their
  // left sides.
  void connect_states() {
    const lr::Automaton& automaton = collection_.automaton();
    IdVector<lr::StateId, std::size_t> kernels;
    for (const lr::State& state : automaton) {
      kernels.add(sets_.size());
      for (std::size_t i = 0; i < state.kernel.size(); ++i) new_set();
    }
    const auto in_kernel = [&](lr::StateId state, ItemId item) {
      const std::vector<ItemId>& kernel = automaton[state].kernel;
      return id_at<SetId>(
          kernels[state] +
          static_cast<std::size_t>(std::ranges::lower_bound(kernel, item) - kernel.begin()));
    };
    for (const lr::StateId state : collection_.states()) {
      PairMap<SetId> after;
      for (const ItemId item : collection_.items(state)) {
        const Rule& rule = grammar_[grammar_.rule_of(item)];
        const SetId set = grammar_.dot_of(item) > 0 || grammar_.rule_of(item) == accept_rule
                              ? in_kernel(state, item)
                              : popping(rule.lhs_rest, set_in(after, 0, raw(rule.lhs)).first);
        item_sets_.add(set);
        const SymbolId symbol = grammar_.after_dot(item);
        if (symbol == none<SymbolId> || symbol == end_token) continue;
        flow(set, in_kernel(automaton[state].target(symbol), next(item)));
        if (!grammar_.rules_of(symbol).empty())
          once_filled(set, {next(item), set, set_in(after, 0, raw(symbol)).first});
      }
    }
  }

  void include(SetId id, const ContextSet& contexts) {
    Set& set = at(id);
    const bool was_settled = set.arrived.empty();
    budget_.spend(1 + contexts.word_count() / 4);
    bytes_ += 24 * set.arrived.insert(contexts, set.members);
    if (was_settled && !set.arrived.empty()) changed_.push_back(id);
  }

  void flow(SetId from, SetId to) {
    bytes_ += 2 * sizeof to;
    at(from).supersets.push_back(to);
    include(to, at(from).members);
  }

  void once_filled(SetId id, Inclusion inclusion) {
    bytes_ += 2 * sizeof inclusion;
    if (at(id).members.empty()) return at(id).waiting.push_back(inclusion);
    ready_.push_back(inclusion);
  }

  void pass_on(SetId id) {
    Set& set = at(id);
    const ContextSet arrived = std::exchange(set.arrived, {});
    set.members.insert(arrived);
    std::ranges::copy(std::exchange(set.waiting, {}), std::back_inserter(ready_));
    for (const SetId superset : set.supersets) include(superset, arrived);
    if (set.pushes.empty() && !set.is_popped) return;
    arrived.for_each([&](ContextId context) {
      if (budget_.is_spent()) return;
      budget_.spend(1);
      for (const auto& [symbol, result] : set.pushes) flow(pushed(symbol, context), result);
      const auto popped = pops_.find(pair_key(raw(head(context)), raw(id)));
      if (popped != pops_.end()) flow(tails_of(context), popped->second);
    });
  }

  SetId popping(std::span<const SymbolId> symbols, SetId from) {
    for (const SymbolId symbol : symbols) {
      const auto [result, is_new] = set_in(pops_, raw(symbol), raw(from));
      if (is_new) {
        at(from).is_popped = true;
        budget_.spend(at(from).members.word_count());
        at(from).members.for_each([&, to = result](ContextId context) {
          if (head(context) == symbol) flow(tails_of(context), to);
        });
      }
      from = result;
    }
    return from;
  }

  // `from` has a member.
  SetId pushing(std::span<const SymbolId> symbols, SetId from) {
    // A symbol out of reach hides all that is behind it, unless it can be empty.
    std::size_t count = symbols.size();
    for (std::size_t at = count; at > 0 && !reach_.may_block.contains(symbols[at - 1]); --at) {
      const SymbolId symbol = symbols[at - 1];
      if (!reach_.reached.contains(symbol) && !grammar_.is_nullable(symbol)) count = at - 1;
    }
    if (count < symbols.size()) from = beginnings_of(symbols[count]);
    budget_.spend(1 + symbols.size());
    while (count > 0) from = pushing(symbols[--count], from);
    return from;
  }

  SetId pushing(SymbolId symbol, SetId from) {
    const auto [result, is_new] = set_in(pushes_, raw(symbol), raw(from));
    if (!is_new) return result;
    if (reach_.reached.contains(symbol)) {
      at(from).pushes.emplace_back(symbol, result);
      at(from).members.for_each([&, to = result](ContextId context) {
        if (!budget_.is_spent()) flow(pushed(symbol, context), to);
      });
    } else {
      once_filled(from, {none<ItemId>, beginnings_of(symbol), result});
      if (grammar_.is_nullable(symbol)) flow(from, result);
    }
    return result;
  }

  // What Push gives for a symbol out of reach in any context, but for that context itself.
  SetId beginnings_of(SymbolId symbol) {
    if (beginnings_[symbol] != none<SetId>) return beginnings_[symbol];
    const SetId set = beginnings_[symbol] = new_set();
    for (const SymbolId token : first_[symbol]) include(set, ContextSet(alone(token)));
    if (const ContextId itself = cons(symbol, none<ContextId>); itself != none<ContextId>)
      include(set, ContextSet(itself));
    return set;
  }

  SetId tails_of(ContextId context) { return set_in(tails_, 0, raw(context)).first; }

  SetId only(ContextId context) {
    const auto [set, is_new] = set_in(singletons_, 0, raw(context));
    if (is_new) include(set, ContextSet(context));
    return set;
  }

  // Keeps the first symbols, and then two runs of equal ones: a a a a B B E $ becomes a a B. At
  // depth 0, one symbol is all.
  void blur(std::vector<SymbolId>& symbols) const {
    const std::size_t runs = precision_.length == 0 ? 1 : 2;
    if (symbols.size() <= precision_.length) return;
    const auto rest = symbols.begin() + static_cast<std::ptrdiff_t>(precision_.length);
    symbols.erase(std::unique(rest, symbols.end()), symbols.end());
    symbols.resize(std::min(symbols.size(), precision_.length + runs));
  }

  // None if the result is left out.
  ContextId cons(SymbolId symbol, ContextId context) {
    if (!reach_.omega.contains(symbol)) {
      if (grammar_.is_token(symbol)) return alone(symbol);
      return precision_.dead_ends == DeadEnds::keep ? alone(bottom_) : none<ContextId>;
    }
    std::vector<SymbolId> symbols{symbol};
    symbols.insert(symbols.end(), contexts_[context].begin(), contexts_[context].end());
    if (precision_.blurs) {
      blur(symbols);
    } else if (symbols.size() > precision_.length) {
      return none<ContextId>;
    }
    const ContextId longer = contexts_.intern(symbols).id;
    include(tails_of(longer), ContextSet(context));
    return longer;
  }

  SetId pushed(SymbolId symbol, ContextId context) {
    const auto [set, is_new] = set_in(pushed_, raw(symbol), raw(context));
    if (!is_new) return set;
    if (const ContextId longer = cons(symbol, context); longer != none<ContextId>)
      include(set, ContextSet(longer));
    budget_.spend(grammar_.rules_of(symbol).size() / 8);
    for (const RuleId id : grammar_.rules_of(symbol)) {
      const std::span<const SymbolId> rest = grammar_[id].lhs_rest;
      if (!rest.empty() && rest.front() != head(context)) continue;
      const SetId from = rest.empty() ? only(context) : popping(rest.subspan(1), tails_of(context));
      once_filled(from, {grammar_.first_item(id), from, set});
    }
    return set;
  }

  const Grammar& grammar_;
  const Collection& collection_;
  Precision precision_;
  Budget& budget_;
  SymbolId bottom_;  // Stands for any symbol that cannot be a lookahead.
  Reach reach_;
  FirstSets first_;
  Interner<ContextId, SymbolId> contexts_;
  std::deque<Set> sets_;  // References to them outlive additions.
  IdVector<PlacedId, SetId> item_sets_;
  IdVector<SymbolId, SetId> beginnings_;
  PairMap<SetId> tails_;
  PairMap<SetId> singletons_;
  PairMap<SetId> pushed_;  // By symbol and context.
  PairMap<SetId> pushes_;  // These two by symbol and set.
  PairMap<SetId> pops_;
  std::deque<Inclusion> ready_;
  std::deque<SetId> changed_;
  std::size_t bytes_ = 0;
};

}  // namespace

ItemSets::ItemSets(const Grammar& grammar, const Collection& collection)
    : live(collection.placed_count()), first(collection.placed_count()) {
  for (const lr::StateId state : collection.states()) {
    for (const lr::Reduction& reduction : collection.automaton()[state].reductions)
      first[collection.placed(state, grammar.last_item(reduction.rule))] = grammar.no_tokens();
  }
}

void ItemSets::insert(const ItemSets& other) {
  live.insert(other.live);
  for (const PlacedId id : first.ids()) first[id].insert(other.first[id]);
}

void ItemSets::intersect(const ItemSets& other) {
  live.intersect(other.live);
  for (const PlacedId id : first.ids()) first[id].intersect(other.first[id]);
}

std::optional<ItemSets> upper_bound(const Grammar& grammar, const Collection& collection,
                                    std::size_t depth, DeadEnds dead_ends, Budget& budget) {
  ContextSolver solver(grammar, collection, {true, depth, dead_ends}, budget);
  return solver.solve() ? std::optional(solver.result()) : std::nullopt;
}

ItemSets lower_bound(const Grammar& grammar, const Collection& collection, std::size_t length,
                     DeadEnds dead_ends, Budget& budget) {
  ContextSolver solver(grammar, collection, {false, length, dead_ends}, budget);
  solver.solve();
  return solver.result();
}

}  // namespace takin::unrestricted

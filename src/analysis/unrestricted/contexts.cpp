#include "analysis/unrestricted/contexts.h"

#include <tsl/robin_set.h>

#include <deque>

#include "base/hash.h"
#include "base/interner.h"

namespace takin::unrestricted {
namespace {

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
        omega_(grammar.symbols().size()),
        sets_(collection.placed_count()) {
    for (const RuleId rule : grammar.rules()) {
      for (const SymbolId symbol : grammar[rule].lhs_rest) omega_.insert(symbol);
    }
  }

  // Returns whether it finished.
  bool solve() {
    for (const lr::StateId state : collection_.states()) connect(state);
    add(set_of(lr::start_state, grammar_.first_item(accept_rule)),
        contexts_.intern({&end_token, 1}).id);
    for (; !tasks_.empty() && !budget_.is_spent(); tasks_.pop_front()) {
      run(tasks_.front().first, tasks_.front().second);
    }
    return tasks_.empty();
  }

  [[nodiscard]] ItemSets result() const {
    ItemSets found{IdSet<PlacedId>(collection_.placed_count()), {}};
    for (const PlacedId id : IdRange<PlacedId>(0, collection_.placed_count())) {
      TokenSet& first = found.first[found.first.add(grammar_.no_tokens())];
      for (const ContextId context : sets_[SetId{raw(id)}].members) {
        found.live.insert(id);
        if (contexts_[context].front() != bottom_) first.insert(contexts_[context].front());
      }
    }
    return found;
  }

private:
  enum class ContextId : std::uint32_t {};
  enum class SetId : std::uint32_t {};
  // What remains to be done to a context: some pushes and pops, and then joining a set.
  enum class ProgramId : std::uint32_t {};
  enum class Operation : std::uint32_t { push, pop, join };

  struct Set {
    std::vector<ContextId> members;
    std::vector<ProgramId> readers;
  };

  [[nodiscard]] SetId set_of(lr::StateId state, ItemId item) const {
    return SetId{raw(collection_.placed(state, item))};
  }

  ProgramId program(Operation operation, std::uint32_t operand, ProgramId then = none<ProgramId>) {
    return programs_.intern(std::array{raw(operation), operand, raw(then)}).id;
  }
  ProgramId joining(SetId set) { return program(Operation::join, raw(set)); }

  ProgramId pushing(std::span<const SymbolId> symbols, ProgramId then) {
    for (const SymbolId symbol : symbols) then = program(Operation::push, raw(symbol), then);
    return then;
  }

  ProgramId popping(std::span<const SymbolId> symbols, ProgramId then) {
    for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
      then = program(Operation::pop, raw(*symbol), then);
    }
    return then;
  }

  void connect(lr::StateId state) {
    const lr::State& moves = collection_.automaton()[state];
    PairMap<SetId> after_symbol;
    for (const ItemId item : collection_.items(state)) {
      const SymbolId symbol = grammar_.after_dot(item);
      if (symbol == none<SymbolId> || symbol == end_token) continue;
      budget_.spend(2);
      read(set_of(state, item), joining(set_of(moves.target(symbol), next(item))));
      if (grammar_.rules_of(symbol).empty()) continue;
      const auto [after, is_new] =
          after_symbol.try_emplace(raw(symbol), id_at<SetId>(sets_.size()));
      if (is_new) {
        sets_.add({});
        for (const RuleId rule : grammar_.rules_of(symbol)) {
          read(after->second,
               popping(grammar_[rule].lhs_rest, joining(set_of(state, grammar_.first_item(rule)))));
        }
      }
      read(set_of(state, item), pushing(grammar_.rest_of(next(item)), joining(after->second)));
    }
  }

  void schedule(ProgramId program, ContextId context) {
    budget_.spend(1);
    budget_.note_memory(64 * scheduled_.size());
    if (scheduled_.insert(pair_key(raw(program), raw(context))).second) {
      tasks_.emplace_back(program, context);
    }
  }

  void add(SetId set, ContextId context) { schedule(joining(set), context); }

  void read(SetId set, ProgramId reader) {
    sets_[set].readers.push_back(reader);
    for (const ContextId context : sets_[set].members) schedule(reader, context);
  }

  SetId tails_of(ContextId context) {
    tails_.resize(contexts_.size(), none<SetId>);
    if (tails_[context] == none<SetId>) tails_[context] = sets_.add({});
    return tails_[context];
  }

  // Keeps the first symbols, and then two runs of equal ones: a a a a B B E $ becomes a a B.
  void blur(std::vector<SymbolId>& symbols) const {
    constexpr std::size_t runs = 2;
    if (symbols.size() <= precision_.length) return;
    const auto rest = symbols.begin() + static_cast<std::ptrdiff_t>(precision_.length);
    symbols.erase(std::unique(rest, symbols.end()), symbols.end());
    symbols.resize(std::min(symbols.size(), precision_.length + runs));
  }

  // None if the result is left out.
  ContextId cons(SymbolId symbol, ContextId context) {
    if (!omega_.contains(symbol)) {
      if (grammar_.is_token(symbol)) return contexts_.intern({&symbol, 1}).id;
      return precision_.dead_ends == DeadEnds::keep ? contexts_.intern({&bottom_, 1}).id
                                                    : none<ContextId>;
    }
    std::vector<SymbolId> symbols{symbol};
    symbols.insert(symbols.end(), contexts_[context].begin(), contexts_[context].end());
    if (precision_.blurs) {
      blur(symbols);
    } else if (symbols.size() > precision_.length) {
      return none<ContextId>;
    }
    const ContextId longer = contexts_.intern(symbols).id;
    add(tails_of(longer), context);
    return longer;
  }

  SetId pushed(SymbolId symbol, ContextId context) {
    const std::uint64_t key = pair_key(raw(symbol), raw(context));
    if (const auto found = pushed_.find(key); found != pushed_.end()) return found->second;
    const SetId set = pushed_[key] = sets_.add({});
    budget_.spend(4);
    if (const ContextId longer = cons(symbol, context); longer != none<ContextId>) add(set, longer);
    for (const RuleId id : grammar_.rules_of(symbol)) {
      const Rule& rule = grammar_[id];
      if (!rule.lhs_rest.empty() && rule.lhs_rest.front() != contexts_[context].front()) continue;
      budget_.spend(rule.rhs.size());
      schedule(popping(rule.lhs_rest, pushing(rule.rhs, joining(set))), context);
    }
    return set;
  }

  void run(ProgramId id, ContextId context) {
    const std::uint32_t operand = programs_[id][1];
    const ProgramId then{programs_[id][2]};
    switch (Operation{programs_[id][0]}) {
      case Operation::push: return read(pushed(SymbolId{operand}, context), then);
      case Operation::pop:
        if (contexts_[context].front() == SymbolId{operand}) read(tails_of(context), then);
        return;
      case Operation::join: break;
    }
    Set& set = sets_[SetId{operand}];
    set.members.push_back(context);
    for (const ProgramId reader : set.readers) schedule(reader, context);
  }

  const Grammar& grammar_;
  const Collection& collection_;
  Precision precision_;
  Budget& budget_;
  SymbolId bottom_;  // Stands for any symbol that cannot be a lookahead.
  IdSet<SymbolId> omega_;
  Interner<ContextId, SymbolId> contexts_;
  Interner<ProgramId, std::uint32_t> programs_;
  IdVector<SetId, Set> sets_;  // R for each item of each state, and then the others.
  IdVector<ContextId, SetId> tails_;
  PairMap<SetId> pushed_;
  tsl::robin_set<std::uint64_t, MixingHash> scheduled_;
  std::deque<std::pair<ProgramId, ContextId>> tasks_;
};

}  // namespace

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

#include "analysis/lr/lookaheads.h"

#include "base/digraph.h"
#include "base/interner.h"
#include "grammar/first_follow.h"

namespace takin::lr {
namespace {

class LalrSolver {
public:
  LalrSolver(const Grammar& grammar, Automaton& automaton)
      : grammar_(grammar), automaton_(automaton), first_steps_(grammar.symbols().size()) {
    for (const SymbolId symbol : grammar.symbols()) list_rules(symbol);
    std::size_t count = 0;
    for (const State& state : automaton) {
      first_gotos_.add(id_at<GotoId>(count));
      count += state.gotos.size();
    }
  }

  void run() {
    start_from_read_sets();
    close_over(includes(), follow_);
    follow_lookback();
  }

private:
  enum class GotoId : std::uint32_t {};

  enum class EndsId : std::uint32_t {};

  // The last walk along a rule. Its first step decides the rest, and seldom changes.
  struct Walk {
    SymbolId first_symbol;
    StateId after_first = none<StateId>;
    StateId end = none<StateId>;
  };

  void list_rules(SymbolId symbol) {
    std::vector<Walk> walks;
    std::vector<RuleId> open_ended;
    walks.reserve(grammar_.rules_of(symbol).size());
    for (const RuleId rule : grammar_.rules_of(symbol)) {
      const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
      walks.push_back({rhs.empty() ? none<SymbolId> : rhs.front()});
      if (!rhs.empty() && !grammar_.is_token(rhs.back())) open_ended.push_back(rule);
    }
    walks_.add(std::move(walks));
    open_ended_rules_.add(open_ended);
  }

  [[nodiscard]] GotoId id_of(StateId state, const Transition& go) const {
    const auto index = static_cast<std::size_t>(&go - automaton_[state].gotos.data());
    return id_at<GotoId>(raw(first_gotos_[state]) + index);
  }

  // What a goto reads depends on its target alone, so `reads` is solved on states.
  void start_from_read_sets() {
    IdVector<StateId, TokenSet> read(automaton_.size());
    std::vector<std::pair<StateId, StateId>> reads;
    for (const StateId id : automaton_.ids()) {
      const State& state = automaton_[id];
      if (!grammar_.is_nonterminal(accessing_symbol(grammar_, state))) continue;
      read[id] = grammar_.no_tokens();
      for (const Transition& shift : state.shifts) read[id].insert(shift.symbol);
      for (const Transition& go : state.gotos) {
        if (grammar_.is_nullable(go.symbol)) reads.emplace_back(id, go.target);
      }
    }
    close_over(Rows<StateId, StateId>::grouped(automaton_.size(), reads), read);
    for (const State& state : automaton_) {
      for (const Transition& go : state.gotos) follow_.add(read[go.target]);
    }
  }

  // Calls `visit(origin, goto)` for each goto, with first_steps_ holding the origin's transitions.
  template <class Visit>
  void for_each_goto(Visit visit) {
    for (const StateId origin : automaton_.ids()) {
      const State& state = automaton_[origin];
      if (state.gotos.empty()) continue;
      state.for_each_transition(
          [&](const Transition& transition) { first_steps_[transition.symbol] = &transition; });
      for (const Transition& go : state.gotos) visit(origin, go);
    }
  }

  // (q, B) includes (p, A) if A -> α B β, α leads from p to q, and β is nullable.
  Rows<GotoId, GotoId> includes() {
    std::vector<std::pair<GotoId, GotoId>> pairs;
    for_each_goto([&](StateId origin, const Transition& go) {
      for (const RuleId rule : open_ended_rules_[go.symbol]) {
        const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
        std::size_t tail = rhs.size() - 1;
        while (tail > 0 && grammar_.is_nullable(rhs[tail])) --tail;
        StateId state = origin;
        for (std::size_t i = 0; i < rhs.size(); ++i) {
          const Transition& transition =
              i == 0 ? *first_steps_[rhs[0]] : *automaton_[state].transition(rhs[i]);
          if (i >= tail && !grammar_.is_token(rhs[i])) {
            pairs.emplace_back(id_of(state, transition), id_of(origin, go));
          }
          state = transition.target;
        }
      }
    });
    return Rows<GotoId, GotoId>::grouped(follow_.size(), pairs);
  }

  // The state in which each rule of `nonterminal` is reduced, if it began in `origin`.
  void find_ends(StateId origin, SymbolId nonterminal, std::vector<StateId>& ends) {
    std::vector<Walk>& walks = walks_[nonterminal];
    ends.resize(walks.size());
    for (std::size_t i = 0; i < walks.size(); ++i) {
      Walk& walk = walks[i];
      if (walk.first_symbol == none<SymbolId>) {
        walk.end = origin;
      } else if (const StateId first = first_steps_[walk.first_symbol]->target;
                 first != walk.after_first) {
        walk.end = walk.after_first = first;
        const RuleId rule = grammar_.rules_of(nonterminal)[i];
        for (const SymbolId symbol : std::span(grammar_[rule].rhs).subspan(1)) {
          walk.end = automaton_[walk.end].target(symbol);
        }
      }
      ends[i] = walk.end;
    }
  }

  // `lookback` has an edge for each closure item. But most gotos on a nonterminal have the same
  // edges, even if it lists hundreds of keywords, so their sets are joined first.
  void follow_lookback() {
    struct Joined {
      SymbolId nonterminal;
      TokenSet follow;
    };
    Interner<EndsId, StateId> distinct_ends;
    IdVector<EndsId, Joined> joined;
    std::vector<StateId> ends;
    for_each_goto([&](StateId origin, const Transition& go) {
      find_ends(origin, go.symbol, ends);
      ends.push_back(StateId{raw(go.symbol)});  // Only to tell the nonterminals apart.
      const auto [id, is_new] = distinct_ends.intern(ends);
      TokenSet& follow = follow_[id_of(origin, go)];
      if (is_new) {
        joined.add({go.symbol, std::move(follow)});
      } else {
        joined[id].follow.insert(follow);
      }
    });

    for (State& state : automaton_) {
      for (Reduction& reduction : state.reductions) reduction.lookahead = grammar_.no_tokens();
    }
    for (const EndsId id : joined.ids()) {
      const auto rules = grammar_.rules_of(joined[id].nonterminal);
      for (std::size_t i = 0; i < rules.size(); ++i) {
        std::ranges::find(automaton_[distinct_ends[id][i]].reductions, rules[i], &Reduction::rule)
            ->lookahead.insert(joined[id].follow);
      }
    }
  }

  const Grammar& grammar_;
  Automaton& automaton_;
  IdVector<StateId, GotoId> first_gotos_;
  IdVector<GotoId, TokenSet> follow_;
  IdVector<SymbolId, const Transition*> first_steps_;
  IdVector<SymbolId, std::vector<Walk>> walks_;  // One for each rule.
  Rows<SymbolId, RuleId> open_ended_rules_;      // Those that end in a nonterminal.
};

}  // namespace

void set_lr0_lookaheads(const Grammar& grammar, Automaton& automaton) {
  TokenSet any = grammar.no_tokens();
  for (const SymbolId token : grammar.tokens()) {
    if (grammar[token].is_start_marker) continue;
    if (raw(token) >= built_in_token_count || !grammar.uses_of(token).empty()) any.insert(token);
  }
  TokenSet end = grammar.no_tokens();
  end.insert(end_token);
  for (State& state : automaton) {
    for (Reduction& reduction : state.reductions) {
      reduction.lookahead = reduction.rule == accept_rule ? grammar.no_tokens() : any;
      // It stands for the shift of the end of input.
      if (grammar.is_entry_rule(reduction.rule)) reduction.lookahead = end;
    }
  }
}

void set_slr_lookaheads(const Grammar& grammar, Automaton& automaton) {
  const auto follow = follow_sets(grammar);
  for (State& state : automaton) {
    for (Reduction& reduction : state.reductions) {
      reduction.lookahead = follow[grammar[reduction.rule].lhs];
    }
  }
}

void set_lalr_lookaheads(const Grammar& grammar, Automaton& automaton) {
  LalrSolver(grammar, automaton).run();
}

}  // namespace takin::lr

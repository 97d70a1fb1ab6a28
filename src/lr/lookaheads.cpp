#include "lr/lookaheads.h"

#include "grammar/first_follow.h"
#include "support/digraph.h"

namespace takin::lr {
namespace {

class LalrSolver {
public:
  LalrSolver(const Grammar& grammar, Automaton& automaton)
      : grammar_(grammar), automaton_(automaton), first_steps_(grammar.symbols().size()) {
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

  // Calls `visit(goto, rule)` for each rule of each goto of `state`, with first_steps_ ready.
  template <class Visit>
  void for_each_rule_from(StateId state, Visit visit) {
    if (automaton_[state].gotos.empty()) return;
    automaton_[state].for_each_transition(
        [&](const Transition& transition) { first_steps_[transition.symbol] = &transition; });
    for (const Transition& go : automaton_[state].gotos) {
      for (const RuleId rule : grammar_.rules_of(go.symbol)) visit(id_of(state, go), rule);
    }
  }

  // Most rules have one symbol, so most steps are first steps and need no search.
  [[nodiscard]] const Transition& step(StateId state, std::span<const SymbolId> rhs,
                                       std::size_t index) const {
    return index == 0 ? *first_steps_[rhs[0]] : *automaton_[state].transition(rhs[index]);
  }

  // (q, B) includes (p, A) if A -> α B β, α leads from p to q, and β is nullable.
  Rows<GotoId, GotoId> includes() {
    std::vector<std::pair<GotoId, GotoId>> pairs;
    for (const StateId origin : automaton_.ids()) {
      for_each_rule_from(origin, [&](GotoId parent, RuleId rule) {
        const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
        if (rhs.empty() || grammar_.is_token(rhs.back())) return;
        std::size_t tail = rhs.size() - 1;
        while (tail > 0 && grammar_.is_nullable(rhs[tail])) --tail;
        StateId state = origin;
        for (std::size_t i = 0; i < rhs.size(); ++i) {
          const Transition& transition = step(state, rhs, i);
          if (i >= tail && !grammar_.is_token(rhs[i])) {
            pairs.emplace_back(id_of(state, transition), parent);
          }
          state = transition.target;
        }
      });
    }
    return Rows<GotoId, GotoId>::grouped(follow_.size(), pairs);
  }

  // `lookback` has an edge for each closure item, so it is walked and never stored.
  void follow_lookback() {
    for (State& state : automaton_) {
      for (Reduction& reduction : state.reductions) reduction.lookahead = grammar_.no_tokens();
    }
    for (const StateId origin : automaton_.ids()) {
      for_each_rule_from(origin, [&](GotoId parent, RuleId rule) {
        const std::vector<SymbolId>& rhs = grammar_[rule].rhs;
        StateId state = origin;
        for (std::size_t i = 0; i < rhs.size(); ++i) state = step(state, rhs, i).target;
        std::ranges::find(automaton_[state].reductions, rule, &Reduction::rule)
            ->lookahead.insert(follow_[parent]);
      });
    }
  }

  const Grammar& grammar_;
  Automaton& automaton_;
  IdVector<StateId, GotoId> first_gotos_;
  IdVector<GotoId, TokenSet> follow_;
  IdVector<SymbolId, const Transition*> first_steps_;
};

}  // namespace

void set_lr0_lookaheads(const Grammar& grammar, Automaton& automaton) {
  TokenSet any = grammar.no_tokens();
  for (const SymbolId token : grammar.tokens()) {
    if (raw(token) >= built_in_token_count || !grammar.uses_of(token).empty()) any.insert(token);
  }
  for (State& state : automaton) {
    for (Reduction& reduction : state.reductions) {
      reduction.lookahead = reduction.rule == accept_rule ? grammar.no_tokens() : any;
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

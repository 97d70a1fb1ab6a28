#include "reference/stacks.h"

namespace takin::reference {
namespace {

// `may_reduce(parse so far, rule)` limits the search.
template <class MayReduce>
std::set<Parse> backtrack(const Grammar& grammar, const lr::Automaton& automaton,
                          const Sentence& input, MayReduce may_reduce) {
  struct Attempt {
    std::vector<lr::StateId> stack;
    std::size_t position;
    Parse parse;
  };
  std::set<Parse> parses;
  for (std::vector<Attempt> pending{{{lr::start_state}, 0, {}}}; !pending.empty();) {
    Attempt attempt = std::move(pending.back());
    pending.pop_back();
    const lr::State& state = automaton[attempt.stack.back()];
    const SymbolId token = attempt.position < input.size() ? input[attempt.position] : end_token;
    if (std::ranges::count(state.errors, token) > 0) continue;
    for (const auto& [rule, lookahead] : state.reductions) {
      if (!lookahead.contains(token) || !may_reduce(attempt.parse, rule)) continue;
      Attempt& reduced = pending.emplace_back(attempt);
      reduced.stack.resize(reduced.stack.size() - grammar[rule].rhs.size());
      reduced.stack.push_back(automaton[reduced.stack.back()].target(grammar[rule].lhs));
      reduced.parse.push_back(rule);
    }
    if (state.transition(token) == nullptr) continue;
    if (token == end_token) {
      parses.insert(attempt.parse);
      continue;
    }
    attempt.stack.push_back(state.target(token));
    ++attempt.position;
    pending.push_back(std::move(attempt));
  }
  return parses;
}

}  // namespace

std::set<Parse> parses_by_backtracking(const Grammar& grammar, const lr::Automaton& automaton,
                                       const Sentence& input, std::size_t most_reductions) {
  return backtrack(grammar, automaton, input,
                   [&](const Parse& so_far, RuleId) { return so_far.size() < most_reductions; });
}

bool allows(const Grammar& grammar, const lr::Automaton& automaton, const Sentence& input,
            const Parse& parse) {
  return backtrack(grammar, automaton, input,
                   [&](const Parse& so_far, RuleId rule) {
                     return so_far.size() < parse.size() && parse[so_far.size()] == rule;
                   })
      .contains(parse);
}

}  // namespace takin::reference

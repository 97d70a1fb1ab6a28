#include "analysis/lookahead/mirror.h"

#include "analysis/lookahead/splitting.h"
#include "analysis/lr/construction.h"
#include "base/diagnostic.h"

namespace takin::lookahead {
namespace {

// No pre-scan can read `error`, and it has one place to start and one to stop.
bool may_have_mirror(const Grammar& grammar) {
  const auto is_ambiguous = [&](RuleId id) {
    const Rule& rule = grammar[id];
    return !rule.rhs.empty() && rule.rhs.front() == rule.lhs && rule.rhs.back() == rule.lhs;
  };
  return !grammar.is_written(error_token) && !grammar.is_written(end_token) &&
         !grammar.has_several_starts() && std::ranges::none_of(grammar.rules(), is_ambiguous);
}

Grammar mirror_image(const Grammar& grammar) {
  IdVector<SymbolId, Symbol> symbols;
  for (const SymbolId symbol : grammar.symbols())
    symbols[symbols.add(grammar[symbol])].precedence = {};
  IdVector<RuleId, Rule> rules;
  for (const RuleId id : grammar.rules()) {
    Rule& rule = rules[rules.add({grammar[id].lhs, grammar[id].rhs})];
    if (id != accept_rule) std::ranges::reverse(rule.rhs);
  }
  return {std::move(symbols), grammar.tokens().size(), std::move(rules)};
}

// Returns whether a bounded lookahead decides every conflict.
bool decide_by_tokens(const Grammar& grammar, DecidedTable& table, const Effort& effort) {
  constexpr std::int64_t steps_per_cell = 150'000;
  constexpr std::int64_t shared_steps = 10'000'000;
  const lr::Automaton searched = table.automaton;
  const std::array no_brackets{as_brackets(grammar, {}).value()};
  const StackGraphs graphs(grammar, searched, no_brackets);
  const DeciderRequest request{Reach::Kind::bounded, effort.steps(steps_per_cell)};
  Budget budget = effort.budget(shared_steps);
  DeciderSearch deciders(graphs);
  SplitSearch splitter(graphs, effort);
  std::vector<Split> splits;
  for (const lr::Cell& cell : table.open_conflicts()) {
    if (auto decider = deciders.run(cell, {&cell.state, 1}, request, budget).decider) {
      table.deciders[{cell.state, cell.token}] = std::make_shared<Decider>(std::move(*decider));
    } else if (auto split = splitter.find(cell, request, budget)) {
      splits.push_back(std::move(*split));
    } else {
      return false;
    }
  }
  IdVector<lr::StateId, lr::StateId> originals;
  for (const lr::StateId state : searched.ids()) originals.add(state);
  for (const Split& split : splits) make_split(split, table, originals);
  return std::ranges::all_of(table.deciders, [](const auto& entry) {
    return height(entry.second->dfa).has_value() &&
           entry.second->reach.kind == Reach::Kind::bounded;
  });
}

}  // namespace

std::shared_ptr<const Mirror> find_mirror(const Grammar& grammar, const Effort& effort) try {
  if (!may_have_mirror(grammar) || effort.is_interrupted()) return nullptr;
  Mirror mirror{mirror_image(grammar), {}, 1};
  mirror.table.automaton = lr::construct(mirror.grammar, lr::Construction::minimal_lr1);
  if (!decide_by_tokens(mirror.grammar, mirror.table, effort)) return nullptr;
  for (const auto& [cell, decider] : mirror.table.deciders) {
    mirror.k = std::max(mirror.k, decider->reach.tokens);
  }
  if (mirror.table.deciders.empty() &&
      lr::find_conflicts(lr::construct(mirror.grammar, lr::Construction::lr0)).empty()) {
    mirror.k = 0;
  }
  return std::make_shared<const Mirror>(std::move(mirror));
} catch (const LimitExceeded&) {
  return nullptr;
}

void decide_by_mirror(const Grammar& grammar, std::shared_ptr<const Mirror> mirror,
                      DecidedTable& table) {
  const regular::Dfa no_scan(1);
  const auto decider =
      std::make_shared<const Decider>(Decider{no_scan,
                                              {Reach::Kind::mirror, mirror->k},
                                              no_scan,
                                              {grammar.rules().begin(), grammar.rules().end()}});
  for (const lr::Cell& cell : lr::find_conflicts(table.automaton)) {
    table.deciders[{cell.state, cell.token}] = decider;
  }
  table.mirror = std::move(mirror);
}

}  // namespace takin::lookahead

#include "tools/covers/partition_lines.h"

#include <map>
#include <set>

#include "analysis/lookahead/partition.h"
#include "analysis/table_choice.h"
#include "base/diagnostic.h"
#include "base/interner.h"
#include "base/regular/to_regex.h"
#include "tools/covers/cover.h"

namespace takin::covers {
namespace {

[[noreturn]] void refuse_lines() {
  throw LimitExceeded("the lookahead is too intricate to write as regular expressions");
}

// Runs all of a token's deciders at once. The output numbers what they would choose if the input
// ended there. Only `token` has an edge from the start, whose own output is none of those.
regular::Dfa run_together(const Grammar& grammar, const regular::Dfa& machine,
                          const std::set<regular::StateId>& starts, SymbolId token) {
  constexpr std::size_t most_states = 2000;
  const auto size = static_cast<std::uint32_t>(machine.size());
  // A decider that has stopped is `size` plus its choice.
  const auto advance = [&](std::span<const std::uint32_t> states, regular::Letter letter) {
    std::vector<std::uint32_t> moved;
    for (std::uint32_t state : states) {
      if (state < size) {
        const regular::StateId target = machine[regular::StateId{state}].after(letter);
        const bool stops = target == none<regular::StateId> || machine[target].edges.empty();
        state =
            stops ? size +
                        machine[target == none<regular::StateId> ? regular::StateId{state} : target]
                            .output
                  : raw(target);
      }
      moved.push_back(state);
    }
    return moved;
  };
  Interner<regular::StateId, std::uint32_t> tuples;
  Interner<regular::StateId, std::uint32_t> choices;
  std::vector<std::uint32_t> first;
  first.reserve(starts.size());
  for (const regular::StateId start : starts) first.push_back(raw(start));
  tuples.intern({});
  regular::Dfa product;
  product.add({UINT32_MAX, {{raw(token), tuples.intern(advance(first, raw(token))).id}}});
  const std::vector<regular::Letter> alphabet = grammar.input_alphabet();
  while (product.size() < tuples.size()) {
    if (tuples.size() > most_states) refuse_lines();
    const auto id = id_at<regular::StateId>(product.size());
    regular::State state{raw(choices.intern(advance(tuples[id], raw(end_token))).id)};
    for (const regular::Letter letter : alphabet) {
      state.edges.push_back({letter, tuples.intern(advance(tuples[id], letter)).id});
    }
    product.add(std::move(state));
  }
  return minimise(product).dfa;
}

bool reads_back(Specification specification, std::span<const regular::Regex> lines) {
  specification.partition.clear();
  for (const regular::Regex& regex : lines) specification.partition.push_back({regex, {}});
  analysis::ParserTable parser =
      analysis::build_table(specification, lr::Construction::minimal_lr1);
  return lookahead::apply_partition(specification, parser.table, parser.open_conflicts).empty();
}

}  // namespace

std::vector<regular::Regex> to_partition(const Specification& specification,
                                         const tables::ParserPlan& plan) {
  const Grammar& grammar = specification.grammar;
  constexpr std::size_t most_terms = 20'000;
  std::map<SymbolId, std::set<regular::StateId>> starts;
  for (const tables::RowId row : plan.rows.ids()) {
    for (const auto& [token, action] : plan.rows[row]) {
      if (action.is(tables::Action::Kind::decide)) {
        starts[token].insert(plan.deciders.decisions[action.decision()].start);
      }
    }
  }
  std::vector<regular::Regex> lines;
  for (const auto& [token, deciders] : starts) {
    const regular::Dfa product = run_together(grammar, plan.deciders.machine, deciders, token);
    std::map<std::uint32_t, IdSet<regular::StateId>> blocks;
    for (const regular::StateId id : IdRange<regular::StateId>(1, product.size())) {
      blocks.try_emplace(product[id].output, product.size()).first->second.insert(id);
    }
    std::vector<std::optional<regular::Regex>> regexes;
    regexes.reserve(blocks.size());
    for (const auto& block : blocks) {
      regexes.push_back(to_regex(product, regular::start_state, block.second, most_terms));
    }
    regexes.erase(std::ranges::max_element(
        regexes, {}, [](const auto& regex) { return regex ? regex->size() : SIZE_MAX; }));
    for (std::optional<regular::Regex>& regex : regexes) {
      if (!regex) refuse_lines();
      lines.push_back(std::move(*regex));
    }
  }
  if (!reads_back(specification, lines)) {
    throw Impossible(
        "its lookahead relies on what precedence forbids further on, which a partition cannot "
        "express");
  }
  return lines;
}

}  // namespace takin::covers

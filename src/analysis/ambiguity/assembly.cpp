#include "analysis/ambiguity/assembly.h"

namespace takin::ambiguity {
namespace {

// Fills in the actions, and puts the default's reading first.
bool parts_at(const Contexts& contexts, const lr::Cell& cell, Witness& witness) {
  auto& [one, other] = witness.readings;
  const auto tops = replay(contexts.grammar, contexts.automaton, one.parse);
  if (!tops || !replay(contexts.grammar, contexts.automaton, other.parse)) return false;
  // Two trees can reduce by the same rules in the same order only if they are the same.
  if (reduced_rules(one.parse) == reduced_rules(other.parse)) return false;

  const auto common = static_cast<std::size_t>(std::ranges::mismatch(one.parse, other.parse).in1 -
                                               one.parse.begin());
  const Sentence rest = shifted_symbols(std::span(one.parse).subspan(common));
  const lr::State& state = contexts.automaton[(*tops)[common]];
  if (state.core != contexts.automaton[cell.state].core ||
      (rest.empty() ? end_token : rest.front()) != cell.token) {
    return false;
  }
  for (Witness::Reading& reading : witness.readings) {
    const RuleId rule = common < reading.parse.size() ? reading.parse[common].rule : none<RuleId>;
    const std::optional<std::size_t> action = cell.index_of(rule);
    if (!action) return false;
    reading.action = *action;
  }
  if (other.action < one.action) std::swap(one, other);
  if (other.action == cell.default_action(contexts.grammar)) std::swap(one, other);
  return true;
}

}  // namespace

std::optional<Witness> assemble(const Contexts& contexts, const lr::Cell& cell,
                                const Meeting& meeting, Budget& budget) {
  const Grammar& grammar = contexts.grammar;
  const auto around =
      contexts.surround(meeting.bottoms, meeting.nonterminal, &meeting.next, budget);
  if (!around) return std::nullopt;
  Witness::Reading start{0, {}, around->before};
  std::ranges::transform(meeting.stack, std::back_inserter(start.form), Step::shift);
  expand(grammar, contexts.yields, meeting.stack, start.parse);

  Witness witness{{start, start}};
  for (const auto& [step, side, first] : meeting.moves) {
    Steps expanded{step};
    if (step.is_shift() && !grammar.is_token(step.symbol)) {
      expanded.clear();
      budget.spend(Starters::steps(grammar));
      Starters(grammar, contexts.yields, first).expand({&step.symbol, 1}, expanded);
    }
    for (Witness::Reading& reading : step.is_shift()
                                         ? std::span<Witness::Reading>(witness.readings)
                                         : std::span(witness.readings).subspan(side, 1)) {
      reading.form.push_back(step);
      reading.parse.insert(reading.parse.end(), expanded.begin(), expanded.end());
    }
  }
  for (Witness::Reading& reading : witness.readings) {
    reading.parse.insert(reading.parse.end(), around->after.begin(), around->after.end());
    std::erase_if(reading.form, [&](const Step& step) {
      return step.is_shift() ? grammar[step.symbol].is_start_marker
                             : grammar.is_entry_rule(step.rule);
    });
  }
  budget.spend(2 * witness.readings[0].parse.size());
  return parts_at(contexts, cell, witness) ? std::optional(std::move(witness)) : std::nullopt;
}

}  // namespace takin::ambiguity

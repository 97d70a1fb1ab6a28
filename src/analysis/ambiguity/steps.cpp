#include "analysis/ambiguity/steps.h"

namespace takin::ambiguity {

Sentence shifted_symbols(std::span<const Step> steps) {
  Sentence symbols;
  for (const Step& step : steps) {
    if (step.is_shift()) symbols.push_back(step.symbol);
  }
  return symbols;
}

std::vector<RuleId> reduced_rules(std::span<const Step> steps) {
  std::vector<RuleId> rules;
  for (const Step& step : steps) {
    if (!step.is_shift()) rules.push_back(step.rule);
  }
  return rules;
}

std::optional<std::vector<lr::StateId>> replay(const Grammar& grammar,
                                               const lr::Automaton& automaton,
                                               std::span<const Step> steps) {
  Sentence input = shifted_symbols(steps);
  input.push_back(end_token);
  auto token = input.begin();
  std::vector<lr::StateId> stack{lr::start_state};
  std::vector<lr::StateId> tops = stack;
  for (const Step& step : steps) {
    if (!grammar.is_token(*token)) return std::nullopt;
    if (step.is_shift()) {
      stack.push_back(automaton[stack.back()].target(*token++));
    } else {
      if (!automaton[stack.back()].reduces(step.rule, *token)) return std::nullopt;
      stack.resize(stack.size() - grammar[step.rule].rhs.size());
      stack.push_back(automaton[stack.back()].target(grammar[step.rule].lhs));
    }
    if (stack.back() == none<lr::StateId> || automaton[stack.back()].accepts()) return std::nullopt;
    tops.push_back(stack.back());
  }
  const lr::StateId last = automaton[stack.back()].target(end_token);
  if (last == none<lr::StateId> || !automaton[last].accepts()) return std::nullopt;
  return tops;
}

std::vector<lr::Cell> defaults_left(const Grammar& grammar, const lr::Automaton& automaton,
                                    std::span<const Step> parse) {
  std::vector<lr::Cell> cells;
  const auto tops = replay(grammar, automaton, parse);
  SymbolId token = end_token;
  for (std::size_t i = parse.size(); tops && i-- > 0;) {
    if (parse[i].is_shift()) token = parse[i].symbol;
    lr::Cell cell = lr::cell_at(automaton, (*tops)[i], token);
    if (cell.rule_at(cell.default_action(grammar)) != parse[i].rule)
      cells.push_back(std::move(cell));
  }
  return cells;
}

}  // namespace takin::ambiguity

#include "tools/parsing/scanner.h"

namespace takin::parsing {

using lookahead::BracketPair;

Scanner::Scanner(const Grammar& grammar, const tables::ParserPlan& plan,
                 std::span<const SymbolId> input)
    : plan_(&plan), deciders_(&plan.deciders), letters_(grammar), input_(input) {
  if (!deciders_->brackets.empty()) match_brackets();
  if (deciders_->prescan) label_from_the_right();
}

// Any closer closes the innermost opener, and the end of input closes everything.
void Scanner::match_brackets() {
  group_ends_.assign(input_.size(), static_cast<std::uint32_t>(input_.size()));
  std::vector<std::uint32_t> unclosed;
  for (std::uint32_t position = 0; position < input_.size(); ++position) {
    if (std::ranges::count(deciders_->brackets, input_[position], &BracketPair::opener) > 0) {
      unclosed.push_back(position);
    } else if (!unclosed.empty() && std::ranges::count(deciders_->brackets, input_[position],
                                                       &BracketPair::closer) > 0) {
      group_ends_[unclosed.back()] = position + 1;
      unclosed.pop_back();
    }
  }
}

void Scanner::label_from_the_right() {
  labels_.assign(input_.size() + 1, regular::start_state);
  for (std::size_t position = input_.size(); position-- > 0;) {
    labels_[position] = deciders_->prescan->dfa[labels_[position + 1]].after(
        raw(std::max(input_[position], undefined_token)));
  }
}

// Takes off `stack` all down to the closer's opener.
regular::StateId Scanner::after_context(regular::StateId state, SymbolId closer,
                                        std::span<const tables::StateId>& stack) const {
  const auto opener = static_cast<lookahead::Effect>(
      raw(std::ranges::find(deciders_->brackets, closer, &BracketPair::closer)->opener));
  for (std::size_t depth = 0; stack.size() > 1;) {
    const lookahead::Effect bracket = plan_->states[stack.back()].bracket;
    stack = stack.first(stack.size() - 1);
    if (bracket == -opener) ++depth;
    if (bracket == opener && depth-- == 0) {
      return deciders_->machine[state].after(letters_.context(plan_->states[stack.back()].core));
    }
  }
  return none<regular::StateId>;
}

std::uint32_t Scanner::scan(regular::StateId state, std::size_t position,
                            std::span<const tables::StateId> stack) {
  const regular::Dfa& machine = deciders_->machine;
  std::vector<std::uint64_t> trail;
  std::optional<std::uint32_t> known;
  while (!known) {
    const SymbolId token = token_at(position);
    const regular::StateId beyond_group = machine[state].after(letters_.group(token));
    regular::StateId target = beyond_group != none<regular::StateId>
                                  ? beyond_group
                                  : machine[state].after(lookahead::Letters::token(token));
    if (target != none<regular::StateId> && letters_.asks_context(machine[target])) {
      state = target;
      target = after_context(state, token, stack);
    }
    if (target == none<regular::StateId>) break;
    state = target;
    if (machine[state].edges.empty()) break;

    position = beyond_group != none<regular::StateId> ? group_ends_[position] : position + 1;
    tokens_read_ = std::max(tokens_read_, position + 1);
    if (!deciders_->memoised.contains(state)) continue;
    trail.push_back(pair_key(static_cast<std::uint32_t>(position), raw(state)));
    if (const auto found = memo_.find(trail.back()); found != memo_.end()) known = found->second;
  }
  const std::uint32_t option = known.value_or(machine[state].output);
  for (const std::uint64_t key : trail) memo_[key] = option;
  return option;
}

tables::Action Scanner::decide(tables::DecisionId decision, std::size_t position,
                               std::span<const tables::StateId> stack) {
  const auto& [start, options] = deciders_->decisions[decision];
  if (!deciders_->prescan) return options[scan(start, position, stack)];
  tokens_read_ = input_.size() + 1;
  return options[deciders_->prescan
                     ->answers[labels_[std::min(position, input_.size())]][raw(decision)]];
}

}  // namespace takin::parsing

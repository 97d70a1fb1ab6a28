#include "tools/covers/table_goals.h"

#include <map>

namespace takin::covers {
namespace {

TokenSet common_tokens(TokenSet one, const TokenSet& other) {
  one.intersect(other);
  return one;
}

TokenSet other_tokens(TokenSet one, const TokenSet& other) {
  one.subtract(other);
  return one;
}

// The tokens that can come next when some steps end.
struct Outcome {
  TokenSet passed;   // If they have shifted nothing.
  TokenSet shifted;  // Otherwise. It may have too many.
};

class GoalMaker {
public:
  GoalMaker(const Grammar& grammar, const Choices& choices, Strings& strings, Meter& meter)
      : grammar_(grammar),
        choices_(choices),
        strings_(strings),
        meter_(meter),
        all_(choices[ChoiceId{0}].tokens()),
        outcomes_(choices.size(), {grammar.no_tokens(), grammar.no_tokens()}) {}

  TableGoals run() && {
    find_outcomes(&Outcome::passed);
    find_outcomes(&Outcome::shifted);
    // The last step takes the end of input.
    const Steps& all = choices_[ChoiceId{0}].branches.front().steps;
    if (all.size() > 1) mention(std::span(all).first(all.size() - 1), all_, grammar_.start());
    for (GoalId id{0}; raw(id) < keys_.size(); id = next(id)) {
      std::vector<Alternative> alternatives =
          expand(keys_[id], TokenSet(made_.next_tokens[id]), made_.goals[id].symbol);
      made_.goals[id].alternatives = std::move(alternatives);
    }
    drop_dead_ends();
    return std::move(made_);
  }

private:
  using Part = std::span<const Step>;

  [[nodiscard]] Outcome outcome_of(Part steps, const TokenSet& tokens) const {
    Outcome outcome{tokens, grammar_.no_tokens()};
    for (const Step step : steps) {
      meter_.spend(20);
      if (step.kind == Step::Kind::reject) return {grammar_.no_tokens(), grammar_.no_tokens()};
      if (step.kind == Step::Kind::shift) outcome = {grammar_.no_tokens(), all_};
      if (!step.is_call()) continue;
      const Outcome& inner = outcomes_[ChoiceId{step.id}];
      const bool may_shift = !other_tokens(outcome.passed, inner.passed).empty() ||
                             !other_tokens(outcome.shifted, inner.passed).empty();
      outcome.passed.intersect(inner.passed);
      outcome.shifted.intersect(inner.passed);
      if (may_shift) outcome.shifted.insert(inner.shifted);
    }
    return outcome;
  }

  void find_outcomes(TokenSet Outcome::*part) {
    for (bool grows = true; std::exchange(grows, false);) {
      for (std::size_t i = choices_.size(); i-- > 0;) {
        for (const auto& [tokens, steps] : choices_[id_at<ChoiceId>(i)].branches)
          grows |= (outcomes_[id_at<ChoiceId>(i)].*part).insert(outcome_of(steps, tokens).*part);
      }
    }
  }

  // How many of the steps, which start with a call, parse one nonterminal: its loop counts too.
  [[nodiscard]] std::size_t head_size(Part steps) const {
    if (steps.size() < 2 || !steps[1].is_call()) return 1;
    const Choice& first = choices_[ChoiceId{steps[0].id}];
    const Choice& second = choices_[ChoiceId{steps[1].id}];
    return first.role == Choice::Role::whole && second.role == Choice::Role::loop &&
                   first.symbol == second.symbol
               ? 2
               : 1;
  }

  Element mention(Part steps, const TokenSet& tokens, SymbolId within) {
    meter_.spend(200);
    const auto [found, is_new] = numbers_.try_emplace(
        {Steps(steps.begin(), steps.end()), {tokens.words().begin(), tokens.words().end()}},
        id_at<GoalId>(keys_.size()));
    if (is_new) {
      const Choice* whole = !steps.empty() && steps[0].is_call() && head_size(steps) == steps.size()
                                ? &choices_[ChoiceId{steps[0].id}]
                                : nullptr;
      keys_.add(steps);
      made_.next_tokens.add(tokens);
      made_.goals.add({whole != nullptr ? whole->symbol : within,
                       whole != nullptr && whole->role == Choice::Role::whole &&
                           (steps.size() == 2 || whole->branches.size() > 1 || keys_.size() == 1)});
    }
    return {Element::Kind::goal, raw(found->second)};
  }

  Alternative on(const TokenSet& tokens, std::vector<Element> elements) {
    Alternative alternative{std::move(elements), {}};
    for (const SymbolId token : tokens) alternative.lookaheads.push_back(strings_.repeat(token, 1));
    meter_.spend(8 * alternative.lookaheads.size());
    sort_unique(alternative.lookaheads);
    return alternative;
  }

  std::vector<Alternative> expand_sequence(Part steps, const TokenSet& tokens, SymbolId symbol) {
    const std::size_t size = steps.size() == 2 ? 1 : head_size(steps);
    const Part head = steps.first(size);
    const Outcome whole = outcome_of(head, tokens);
    // A token that may follow what the head has shifted is not always one that it passes by.
    std::vector<TokenSet> parts{tokens};
    if (!other_tokens(whole.shifted, tokens).empty())
      parts = {other_tokens(tokens, whole.passed), whole.passed};
    std::vector<Alternative> alternatives;
    for (const TokenSet& part : parts) {
      Outcome outcome = outcome_of(head, part);
      outcome.shifted.insert(outcome.passed);
      if (part.empty() || outcome.shifted.empty()) continue;
      alternatives.push_back(on(part, {mention(head, part, symbol),
                                       mention(steps.subspan(size), outcome.shifted, symbol)}));
    }
    return alternatives;
  }

  std::vector<Alternative> expand(Part steps, const TokenSet& tokens, SymbolId symbol) {
    if (steps.empty()) return {on(tokens, {})};
    const Step step = steps[0];
    if (step.kind == Step::Kind::reject) return {};
    if (step.kind == Step::Kind::shift)
      return {
          on(tokens, {{Element::Kind::token, step.id}, mention(steps.subspan(1), all_, symbol)})};
    if (step.kind == Step::Kind::reduce)
      return {on(tokens,
                 {{Element::Kind::marker, step.id}, mention(steps.subspan(1), tokens, symbol)})};
    if (steps.size() > 1) return expand_sequence(steps, tokens, symbol);
    std::vector<Alternative> alternatives;
    for (const Choice::Branch& branch : choices_[ChoiceId{step.id}].branches) {
      const TokenSet selecting = common_tokens(tokens, branch.tokens);
      if (!selecting.empty())
        alternatives.push_back(on(selecting, {mention(branch.steps, selecting, symbol)}));
    }
    // Those that end the goal come last, as in T(G).
    std::stable_partition(alternatives.begin(), alternatives.end(), [&](const Alternative& one) {
      return !made_.next_tokens[GoalId{one.elements[0].id}].contains(undefined_token);
    });
    return alternatives;
  }

  void drop_dead_ends() {
    IdSet<GoalId> productive(made_.goals.size());
    const auto is_dead = [&](const Alternative& alternative) {
      return std::ranges::any_of(alternative.elements, [&](Element element) {
        return element.kind == Element::Kind::goal && !productive.contains(GoalId{element.id});
      });
    };
    for (bool grows = true; std::exchange(grows, false);) {
      meter_.spend(4 * made_.goals.size());
      for (std::size_t i = made_.goals.size(); i-- > 0;) {
        const auto id = id_at<GoalId>(i);
        grows |= !productive.contains(id) &&
                 !std::ranges::all_of(made_.goals[id].alternatives, is_dead) &&
                 productive.insert(id);
      }
    }
    for (Goal& goal : made_.goals) std::erase_if(goal.alternatives, is_dead);
  }

  const Grammar& grammar_;
  const Choices& choices_;
  Strings& strings_;
  Meter& meter_;
  TokenSet all_;
  IdVector<ChoiceId, Outcome> outcomes_;
  std::map<std::pair<Steps, std::vector<TokenSet::Word>>, GoalId> numbers_;
  IdVector<GoalId, Part> keys_;
  TableGoals made_;
};

}  // namespace

TableGoals goals_of(const Grammar& grammar, const Choices& choices, Strings& strings,
                    Meter& meter) {
  return GoalMaker(grammar, choices, strings, meter).run();
}

}  // namespace takin::covers

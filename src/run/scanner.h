// Running a plan's deciders on the input. It reads exactly as far as a generated parser's do.
#pragma once

#include <span>

#include "plan/plan.h"
#include "support/hash.h"

namespace takin::run {

class Scanner {
public:
  Scanner(const Grammar& grammar, const plan::ParserPlan& plan, std::span<const SymbolId> input);

  // The action to take on the token at `position`.
  plan::Action decide(plan::DecisionId decision, std::size_t position,
                      std::span<const plan::StateId> stack);

  // How many calls of a lexer the decisions so far have needed.
  [[nodiscard]] std::size_t tokens_read() const { return tokens_read_; }

private:
  [[nodiscard]] SymbolId token_at(std::size_t position) const {
    return position < input_.size() ? input_[position] : end_token;
  }
  void match_brackets();
  void label_from_the_right();
  std::uint32_t scan(regular::StateId state, std::size_t position,
                     std::span<const plan::StateId> stack);
  [[nodiscard]] regular::StateId after_context(regular::StateId state, SymbolId closer,
                                               std::span<const plan::StateId>& stack) const;

  const plan::ParserPlan* plan_;
  const plan::Deciders* deciders_;
  lookahead::Letters letters_;
  std::span<const SymbolId> input_;
  std::vector<std::uint32_t> group_ends_;  // For an opener, the position after its closer.
  std::vector<regular::StateId> labels_;
  PairMap<std::uint32_t> memo_;
  std::size_t tokens_read_ = 0;
};

}  // namespace takin::run

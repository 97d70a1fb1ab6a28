// Running a plan's deciders on the input. It reads exactly as far as a generated parser's do.
#pragma once

#include <span>

#include "base/hash.h"
#include "tables/plan.h"

namespace takin::parsing {

class Scanner {
public:
  Scanner(const Grammar& grammar, const tables::ParserPlan& plan, std::span<const SymbolId> input);

  // The action to take on the token at `position`.
  tables::Action decide(tables::DecisionId decision, std::size_t position,
                        std::span<const tables::StateId> stack);

  // How many calls of a lexer the decisions so far have needed.
  [[nodiscard]] std::size_t tokens_read() const { return tokens_read_; }

private:
  [[nodiscard]] SymbolId token_at(std::size_t position) const {
    return position < input_.size() ? input_[position] : end_token;
  }
  void match_brackets();
  void label_from_the_right();
  std::uint32_t scan(regular::StateId state, std::size_t position,
                     std::span<const tables::StateId> stack);
  [[nodiscard]] regular::StateId after_context(regular::StateId state, SymbolId closer,
                                               std::span<const tables::StateId>& stack) const;

  const tables::ParserPlan* plan_;
  const tables::Deciders* deciders_;
  lookahead::Letters letters_;
  std::span<const SymbolId> input_;
  std::vector<std::uint32_t> group_ends_;  // For an opener, the position after its closer.
  std::vector<regular::StateId> labels_;
  PairMap<std::uint32_t> memo_;
  std::size_t tokens_read_ = 0;
};

}  // namespace takin::parsing

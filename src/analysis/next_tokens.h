// After which input can two sequences of tokens both come next? After which can only one?
//
// A state's lookaheads do not tell, since LALR(1) merges those of many stacks. So both sequences
// are run on a stack of which only the top is known. Where a reduction pops all that is known, the
// search tries each state that can lie below. All it needs to remember is that state and the two
// unfinished reductions, so it ends.
#pragma once

#include <functional>

#include "analysis/lr/paths.h"
#include "analysis/table_choice.h"
#include "base/budget.h"

namespace takin::analysis {

// A cell with a decider or a fork has all its actions, and any other has yacc's choice.
class NextTokens {
public:
  using Stack = std::vector<lr::StateId>;
  using Stacks = std::vector<Stack>;

  NextTokens(const Grammar& grammar, const ParserTable& parser);

  // All the tokens that can come right after this one, and perhaps more.
  [[nodiscard]] const TokenSet& followers(SymbolId token) const { return followers_[token]; }

  // Nothing if they are too many to follow.
  [[nodiscard]] std::optional<Stacks> after(const Stacks& stacks, std::span<const SymbolId> tokens,
                                            Budget& budget) const;

  // Offers inputs to `is_enough`, short ones first. Each is meant to leave a stack that takes
  // `one`, and that takes `other` just if `takes_other`. Precedence may yet parse it otherwise, so
  // run it.
  void search(std::span<const SymbolId> one, std::span<const SymbolId> other, bool takes_other,
              const std::function<bool(const Sentence&)>& is_enough, Budget& budget) const;

private:
  class Search;

  // A reduction that has yet to pop some states, before the token at `index`.
  struct Unfinished {
    std::uint32_t pops;
    SymbolId lhs;
    std::uint32_t index;
  };
  struct Outcomes {
    Stacks taken;
    std::vector<Unfinished> unfinished;
    bool can_fail = false;
    bool is_whole = true;
  };

  [[nodiscard]] lr::Cell actions(lr::StateId state, SymbolId token) const;
  [[nodiscard]] Outcomes run(Stack stack, std::span<const SymbolId> tokens, std::uint32_t index,
                             Budget& budget) const;

  const Grammar& grammar_;
  const ParserTable& parser_;
  const lr::Automaton& automaton_;
  ShortestYields yields_;
  lr::ShortestPaths paths_;
  Rows<lr::StateId, lr::StateId> predecessors_;
  IdVector<lr::StateId, lr::StateId> models_;  // The first state with the same predecessors.
  std::vector<std::pair<lr::StateId, TokenSet>>
      tops_;  // Where a token is due, and those it acts on.
  IdVector<SymbolId, TokenSet> followers_;
};

}  // namespace takin::analysis

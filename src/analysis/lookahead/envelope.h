// A regular envelope of the inputs that can follow an action: the parser itself, run on stacks
// that forget just enough to be finitely many.
//
// A stack here has a *base*, a state that was there at the conflict, with anything possible beneath
// it. What lookahead pushes above is kept exactly, until it recurses too deep. Then a stretch goes
// *flat*: it is any path within one component of the graph. Cutting stacks to their top few states
// would be simpler, but it forgets the bottom, and the bottom is what tells the actions apart.
//
// Every real stack has an image, so on a sentence the right action never dies. And since the moves
// are the automaton's own, what precedence has removed stays removed.
//
// After Čulik and Cohen, "LR-Regular Grammars", sections 5 and 6, where envelopes are found by
// hand.
#pragma once

#include <optional>

#include "analysis/lookahead/stack_graph.h"
#include "base/budget.h"
#include "base/hash.h"
#include "base/interner.h"

namespace takin::lookahead {

struct Precision {
  // How many nested rules of one component are kept exactly. Empty keeps all: true LALR(k).
  std::optional<std::uint32_t> depth;
  // A flat stretch remembers its length modulo this.
  std::uint32_t modulus = 1;
};

enum class StackId : std::uint32_t {};
using Stacks = std::vector<StackId>;

class Envelope {
public:
  // A stack, and the tokens before which the parser can have reduced its way to it.
  struct Reached {
    StackId stack;
    TokenSet tokens;
  };
  // A stack after an unmatched closer, and the state that shifted the opener.
  using Closed = std::pair<lr::StateId, StackId>;

  // All that follows the end of input.
  static constexpr StackId finished{0};

  Envelope(const StackGraph& graph, Precision precision, Budget& budget);

  StackId base(lr::StateId state);
  [[nodiscard]] const TokenSet& shifted(StackId stack) const { return graph_->shifted(top(stack)); }

  // These append their results, with repeats. If the budget is spent, some are missing.
  void reduce(StackId stack, RuleId rule, Stacks& results);
  void shift(StackId stack, SymbolId token, Stacks& results);
  void skip_group(StackId stack, SymbolId opener, Stacks& results);
  void shift_closer(StackId stack, SymbolId closer, std::vector<Closed>& results);

  // The stacks, and all that reductions make of them before any of `tokens`.
  std::vector<Reached> close(std::span<const StackId> stacks, const TokenSet& tokens);

  [[nodiscard]] const IdSet<RuleId>& reduced_rules() const { return reduced_rules_; }

private:
  struct Cell {
    StackId below;  // None at a base.
    Vertex vertex;
    std::uint32_t is_flat;
    std::uint32_t count;  // Nested rules in this component, or a flat stretch's length.
  };

  [[nodiscard]] const Cell& cell(StackId stack) const { return cells_[stack][0]; }
  [[nodiscard]] Vertex top(StackId stack) const { return cell(stack).vertex; }
  StackId make(Cell cell);
  StackId push(StackId stack, Vertex vertex);
  Stacks pop(StackId stack, std::size_t count);
  void pop_one(StackId stack, Stacks& results);
  void leave_interior(StackId inside, SymbolId symbol, Stacks& results);
  const Stacks& reduced(StackId stack, RuleId rule);
  void settle(StackId stack, Stacks& results);
  template <class Visit>
  void for_each_mated_item(StackId stack, SymbolId bracket, Visit visit);

  const StackGraph* graph_;
  const Grammar* grammar_;
  Precision precision_;
  Budget* budget_;
  Interner<StackId, Cell> cells_;
  PairMap<Stacks> reductions_;
  IdSet<RuleId> reduced_rules_;
};

}  // namespace takin::lookahead

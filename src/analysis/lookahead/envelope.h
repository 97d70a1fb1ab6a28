// A regular envelope of the inputs that can follow an action: the parser itself, run on stacks
// that forget just enough to be finitely many.
//
// A stack here has a *base*, a state that was there at the conflict, with anything possible beneath
// it. What lookahead pushes above is kept exactly, until it recurses too deep. Then a stretch goes
// *flat*: it is any path within one component of the graph. Cutting stacks to their top few states
// would be simpler, but it forgets the bottom, and the bottom is what tells the actions apart.
//
// A reduction can uncover any of hundreds of bases. Those with the same goto stay one stack, on a
// set of bases, so what lookahead pushes is worked out once for them all.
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
  // Only with brackets, which leave levels of precedence on no cycle, so that each subset of them
  // is a stack of its own. This makes whole wide components flat, but for `depth` cells right on
  // the base.
  bool is_wide = false;

  bool operator==(const Precision&) const = default;
};

enum class StackId : std::uint32_t {};
using Stacks = std::vector<StackId>;

// It remembers each move that it has worked out, so the searches that share one get faster.
class Envelope {
public:
  // Stacks, each with the tokens before which the parser can have reduced its way to it.
  class Closure {
  public:
    [[nodiscard]] std::size_t size() const { return stacks_.size(); }
    [[nodiscard]] StackId stack(std::size_t i) const { return stacks_[i]; }
    [[nodiscard]] std::span<const TokenSet::Word> tokens(std::size_t i) const {
      return std::span(words_).subspan(i * width_, width_);
    }
    void add(StackId stack, std::span<const TokenSet::Word> tokens);
    // Returns whether the set grew.
    bool widen(std::size_t i, std::span<const TokenSet::Word> tokens);

  private:
    Stacks stacks_;
    std::vector<TokenSet::Word> words_;
    std::size_t width_ = 0;
  };

  // Tokens that a state shifts to the same effect, such as hundreds of keywords that may be names.
  struct Shift {
    TokenSet tokens;
    lr::StateId target;  // None for a bracket or the end of input, which stand alone.
    TokenSet made;       // Those of the tokens that have been shifted.
  };

  // A stack after an unmatched closer, and the state that shifted the opener.
  using Closed = std::pair<lr::StateId, StackId>;

  // All that follows the end of input.
  static constexpr StackId finished{0};

  Envelope(const StackGraph& graph, Precision precision);

  // Must come before any move.
  void charge_to(Budget& budget) { budget_ = &budget; }
  [[nodiscard]] std::size_t bytes() const;

  StackId base(lr::StateId state);
  [[nodiscard]] const TokenSet& shifted(StackId stack) const { return graph_->shifted(top(stack)); }
  std::span<Shift> shifts(StackId stack);
  // A hash of all that is above the base.
  [[nodiscard]] std::uint32_t shape(StackId stack) const { return cells_[stack].shape; }
  // Whether two stacks differ at most in their sets of bases, and those meet.
  [[nodiscard]] bool overlap(StackId one, StackId other) const;

  // These append their results. `tokens` are among those of `shift`, and are no closer.
  void reduce(StackId stack, RuleId rule, Stacks& results);
  void shift(StackId stack, Shift& shift, const TokenSet& tokens, Stacks& results);
  void shift_closer(StackId stack, SymbolId closer, std::vector<Closed>& results);

  // The stacks, and all that reductions make of them before any of `tokens`. If the budget is
  // spent, some are missing.
  Closure close(std::span<const StackId> stacks, const TokenSet& tokens);

  [[nodiscard]] std::vector<RuleId> reduced_rules();

private:
  enum class ListId : std::uint32_t {};
  enum class BasesId : std::uint32_t {};

  struct Cell {
    StackId below;  // None at a base.
    Vertex vertex;
    bool is_flat = false;
    std::uint8_t count = 0;         // Nested rules in this component, or a flat stretch's length.
    BasesId bases = none<BasesId>;  // If it stands for several. Such a cell is never on top.
    std::uint32_t shape = 0;

    std::uint32_t first_reduction = UINT32_MAX;  // In `reductions_`.
    std::uint32_t place = UINT32_MAX;            // In the closure that is being made.
  };

  [[nodiscard]] Vertex top(StackId stack) const { return cells_[stack].vertex; }
  StackId make(StackId below, Vertex vertex, bool is_flat = false, std::uint32_t count = 0);
  void push_on_bases(std::span<std::pair<Vertex, StackId>> pushes, Stacks& results);
  [[nodiscard]] std::span<const StackId> bases_of(const StackId& bottom) const;
  const IdSet<Vertex>& above(StackId stack);
  bool stays_flat(const Cell& cell, Vertex vertex);
  StackId push(StackId stack, Vertex vertex);
  Stacks pop(StackId stack, std::size_t count);
  void pop_one(StackId stack, Stacks& results);
  void leave_interior(StackId inside, SymbolId symbol, Stacks& results);
  template <class Visit>
  lr::StateId past_unit_rules(lr::StateId from, SymbolId symbol, Visit visit) const;
  lr::StateId after_goto(lr::StateId from, SymbolId nonterminal);
  std::span<const StackId> reduced(StackId stack, std::size_t reduction);
  StackId settle(StackId stack);
  std::span<const StackId> skip_group(StackId stack, SymbolId opener);
  template <class Visit>
  void for_each_mated_item(StackId stack, SymbolId bracket, Visit visit);

  const StackGraph* graph_;
  const Grammar* grammar_;
  Precision precision_;
  Budget* budget_ = nullptr;

  IdVector<StackId, Cell> cells_;
  PairMap<StackId> stacks_;
  Interner<BasesId, StackId> base_sets_;
  IdVector<BasesId, StackId> set_cells_;
  Rows<ListId, StackId> lists_;
  std::vector<ListId> reductions_;  // For each stack, and each reduction of its top state.
  PairMap<ListId> groups_;          // By stack and opener.
  PairMap<lr::StateId> gotos_;      // By state and nonterminal.
  PairMap<std::vector<Shift>> shifts_;
  PairMap<IdSet<Vertex>> above_;  // By vertex.
  IdSet<RuleId> reduced_rules_;
};

}  // namespace takin::lookahead

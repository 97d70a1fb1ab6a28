// The top parts of an automaton's stacks, and all that reductions make of them.
//
// A partial stack is some states above a *bottom*: the set of states that may lie right beneath
// them. An expression can begin in hundreds of states that nearly all have the same gotos, so a
// bottom is split only where its gotos differ. Everything is numbered and remembered, since a
// search meets the same stack again and again, and so do the searches for the other cells of a
// cause.
#pragma once

#include <deque>

#include "analysis/ambiguity/contexts.h"
#include "base/budget.h"
#include "base/hash.h"
#include "base/interner.h"

namespace takin::ambiguity {

enum class BottomId : std::uint32_t {};
enum class StackId : std::uint32_t {};
enum class TokensId : std::uint32_t {};

class PartialStacks {
public:
  // Only a bottom of one state may have nothing above it.
  static constexpr StackId nothing{0};

  // What a side must do before anything else, since that is its action in the cell.
  struct FirstMove {
    RuleId rule;  // None for a shift.

    static FirstMove any() { return {accept_rule}; }
    [[nodiscard]] bool is_any() const { return rule == accept_rule; }
    [[nodiscard]] bool allows(RuleId reduced) const { return is_any() || rule == reduced; }
    [[nodiscard]] bool allows_shift() const { return allows(none<RuleId>); }
  };

  struct Reached {
    BottomId bottom;
    StackId stack;
    TokensId next;       // The tokens before which the parser can get here.
    std::uint32_t from;  // The place of the one that `rule` made this of.
    RuleId rule;
    bool has_used_bottom;
  };
  // One that can go on with some of its next tokens.
  struct Shifter {
    std::uint32_t place;
    lr::StateId top;
    TokensId tokens;
    // Two sets whose digests share no bit are disjoint.
    std::uint64_t tokens_digest;
    std::uint64_t bottom_digest;
  };
  struct Closure {
    std::vector<Reached> reached;  // The first is where it started.
    std::vector<Shifter> shifters = {};
    std::vector<lr::StateId> too_shallow = {};  // The bottom states that some reduction would pop.
    bool is_cut = false;                        // Empty rules would give more.
  };

  explicit PartialStacks(const Contexts& contexts);

  [[nodiscard]] std::size_t bytes() const;

  TokensId tokens(const TokenSet& tokens) { return token_sets_.intern(tokens.words()).id; }
  [[nodiscard]] TokenSet operator[](TokensId id) const { return TokenSet(token_sets_[id]); }
  // None if there are no such.
  TokensId common(TokensId one, TokensId other);

  BottomId only(lr::StateId state) { return bottoms_.intern({&state, 1}).id; }
  BottomId beneath(lr::StateId state);
  // Those with the shortest paths come first. Good until the next bottom is made.
  [[nodiscard]] std::span<const lr::StateId> operator[](BottomId id) const { return bottoms_[id]; }
  BottomId common(BottomId one, BottomId other);

  StackId push(StackId stack, lr::StateId state);
  // The same states, with `state` under them.
  StackId put_under(StackId stack, lr::StateId state);
  [[nodiscard]] lr::StateId top(StackId stack) const { return cells_[stack].state; }
  [[nodiscard]] std::size_t height(StackId stack) const { return cells_[stack].height; }
  // About how many more symbols the rules in progress need.
  [[nodiscard]] std::size_t unfinished(StackId stack) const { return cells_[stack].unfinished; }
  // The number of states above those that both have.
  [[nodiscard]] std::size_t difference(StackId one, StackId other) const;

  // What reductions make of a stack before any of `next`. The result lasts.
  const Closure& close(BottomId bottom, StackId stack, TokensId next, FirstMove first,
                       Budget& budget);

private:
  enum class ClosureId : std::uint32_t {};
  enum class GotosId : std::uint32_t {};

  struct Cell {
    StackId below;
    lr::StateId state;
    std::uint32_t height;
    std::uint32_t unfinished;
  };
  // The part of a bottom that goes to `target`.
  struct Goto {
    BottomId bottom;
    lr::StateId target;
  };

  [[nodiscard]] StackId pop(StackId stack, std::size_t count) const;
  [[nodiscard]] lr::StateId top(BottomId bottom, StackId stack) const {
    return stack == nothing ? bottoms_[bottom].front() : top(stack);
  }
  [[nodiscard]] bool is_nearer(lr::StateId one, lr::StateId other) const;
  TokensId lookahead(lr::StateId state, const lr::Reduction& reduction);
  TokensId starters(lr::StateId state);
  std::span<const Goto> gotos(BottomId bottom, SymbolId nonterminal, Budget& budget);
  void reduce(Closure& closure, std::uint32_t place, RuleId rule, TokensId next, Budget& budget);
  void find_shifters(Closure& closure, std::uint32_t first);

  const Contexts* contexts_;
  Interner<TokensId, TokenSet::Word> token_sets_;
  Interner<BottomId, lr::StateId> bottoms_;
  IdVector<StackId, Cell> cells_;
  Interner<ClosureId, std::uint32_t> closure_keys_;
  std::deque<Closure> closures_;
  std::size_t reached_count_ = 0;
  Rows<GotosId, Goto> gotos_;

  PairMap<StackId> known_stacks_;
  PairMap<TokensId> known_common_tokens_;
  PairMap<TokensId> known_lookaheads_;  // By state and rule; with no rule, the starters.
  PairMap<BottomId> known_common_bottoms_;
  PairMap<BottomId> known_beneath_;
  PairMap<GotosId> known_gotos_;
  PairMap<TokensId> in_closure_;  // By bottom and stack, for the closure that is being made.
};

}  // namespace takin::ambiguity

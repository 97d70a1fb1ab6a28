// What the labelling of a grammar works on: the rules as they run through the automaton, and how a
// phrase changes the label that is read from right to left.
#pragma once

#include "analysis/lr/automaton.h"
#include "base/meter.h"
#include "base/regular/dfa.h"

namespace takin::covers {

// A state of the pre-scan.
using Label = regular::StateId;
using LabelSet = IdSet<Label>;

// A nonterminal in a state.
enum class GotoId : std::uint32_t {};
enum class WalkId : std::uint32_t {};

// The way of each rule from each state that expects it. There is none where precedence has removed
// a shift on the way, or the rule has `error`.
struct Walks {
  struct Goto {
    lr::StateId from;
    SymbolId symbol;
    IdRange<WalkId> walks = {0, 0};
    std::vector<GotoId> users = {};
  };
  struct Step {
    lr::StateId from;
    SymbolId symbol;
    GotoId go;  // None for a token.
  };
  struct Walk {
    RuleId rule;
    lr::StateId end;
  };

  static constexpr GotoId root{0};  // The start symbol, in the start state.

  Walks(const Grammar& grammar, const lr::Automaton& automaton, Meter& meter);

  IdVector<GotoId, Goto> gotos;
  IdVector<WalkId, Walk> walks;
  Rows<WalkId, Step> steps;
};

// A rule that applies only before some labels.
struct GuardedRule {
  SymbolId lhs;
  std::vector<SymbolId> rhs;
  RuleId origin;
  LabelSet ends;
};

// For a symbol and a label after it, the labels that its yields can have at their start.
class Crossings {
public:
  // The machine's letters are the first symbols, and it may lack edges. With `has_guards` false,
  // every rule must apply before every label, and the work is shared among labels that move alike.
  Crossings(const regular::Dfa& machine, std::size_t symbol_count,
            std::span<const GuardedRule> rules, bool has_guards, Meter& meter);

  [[nodiscard]] LabelSet before(SymbolId symbol, const LabelSet& after) const;
  // The labels that lead to one of `before`.
  [[nodiscard]] LabelSet after(SymbolId symbol, const LabelSet& before) const;

private:
  bool learn(const GuardedRule& rule, Meter& meter);

  std::size_t label_count_;
  IdVector<Label, std::size_t> places_;  // The same for labels that move alike.
  // By symbol: the labels that it can have on both sides by being empty; and by place, the first
  // label there, and those that the other yields lead to from it.
  IdVector<SymbolId, LabelSet> if_empty_;
  IdVector<SymbolId, std::vector<std::pair<Label, LabelSet>>> otherwise_;
};

}  // namespace takin::covers

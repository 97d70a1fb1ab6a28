// An alternative with EBNF, in the form that its expansion and its actions need.
//
// Its symbols are the leaves, numbered from left to right; a repetition is one leaf. The steps are
// Thompson's automaton over them. With no loop left it is acyclic, and every step leads forward.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "front/lowering/draft.h"

namespace takin::front {

struct WrittenRule {
  struct Leaf {
    Occurrence use;
    NameId letter;        // Leaves with one letter are the same symbol.
    std::uint32_t place;  // As in Expansion::places.
    StepId step;
    std::size_t sequence;  // The innermost one that it is in.
    bool is_mark = false;  // It is no symbol, and never on the stack.
  };

  // Passes a leaf and goes on to the next step, or else chooses one of `next`. The first is
  // preferred. One past the last step is the end.
  struct Step {
    LeafId leaf = none<LeafId>;
    std::vector<StepId> next = {};
  };

  // The leaves of a symbol or a group.
  struct Part {
    LeafId begin;
    LeafId end;
    bool is_compound = false;  // It can be several symbols, and so has no value.
    std::string label = {};

    [[nodiscard]] bool contains(LeafId leaf) const { return begin <= leaf && leaf < end; }
  };

  IdVector<LeafId, Leaf> leaves;
  IdVector<StepId, Step> steps;
  // What `$n` counts. The first is the alternative itself, and the others are branches of groups.
  std::vector<std::vector<Part>> sequences = std::vector<std::vector<Part>>(1);
  // The groups with a [name] that are sometimes one symbol, and sometimes several.
  std::vector<Part> uneven_groups;

  [[nodiscard]] StepId end() const { return id_at<StepId>(steps.size()); }

  // The leaves that a reference may stand for, in the mid-rule action that is the leaf `action`, or
  // with none, in the final action. A number may have no such leaves.
  [[nodiscard]] std::optional<std::vector<LeafId>> numbered(int number, LeafId action) const;
  [[nodiscard]] std::vector<LeafId> named(std::string_view name, LeafId action) const;

  // The symbols that can be first from `entry`. None stands for the end.
  [[nodiscard]] std::vector<LeafId> first_symbols(StepId entry) const;
  // Whether some path from `entry` does not pass the leaf.
  [[nodiscard]] bool may_skip(LeafId leaf, StepId entry) const;
  // Whether no path passes two of these leaves, which are in order.
  [[nodiscard]] bool are_exclusive(std::span<const LeafId> some) const;
};

// Finds what can come next. Each step is entered at most once between two calls of restart().
class StepWalker {
public:
  explicit StepWalker(const WrittenRule& rule) : rule_(rule), visits_(rule.steps.size() + 1, 0) {}

  void restart() { ++visit_; }
  // The leaves that can be first from a step, the preferred ones first. None stands for the end.
  [[nodiscard]] std::vector<LeafId> leaves_from(StepId start);
  [[nodiscard]] std::size_t steps_taken() const { return steps_taken_; }

private:
  const WrittenRule& rule_;
  IdVector<StepId, std::size_t> visits_;
  std::size_t visit_ = 1;
  std::size_t steps_taken_ = 0;
};

}  // namespace takin::front

// The right sides that an alternative with EBNF stands for, as an acyclic automaton with exactly
// one path for each.
//
// `x? x?` can read a lone x in two ways, and two rules for it would be a conflict. The reading that
// counts is the one that a backtracking matcher finds first. So a state is a step together with its
// rivals: the steps that preferred readings of the same symbols have reached. Whatever a rival can
// do next is left to it. Where no two readings start alike there are no rivals, and the automaton
// has a state for each leaf at most. It need not be deterministic: the LR automaton sees to that.
//
// A state also knows what the rest of the rule needs from the part before it: the token that gives
// precedence, and how deep in the stack the symbols lie that mid-rule actions refer to.
#pragma once

#include <optional>
#include <vector>

#include "base/budget.h"
#include "front/lowering/written_rule.h"

namespace takin::front {

enum class PathStateId : std::uint32_t {};

struct Paths {
  struct Edge {
    LeafId leaf;  // None where the path ends.
    PathStateId target = none<PathStateId>;
  };
  // A leaf, and the number of symbols above it.
  using Depth = std::pair<LeafId, std::uint32_t>;

  struct State {
    StepId step;
    NameId last_token = none<NameId>;  // If it has a precedence.
    std::vector<Depth> depths = {};
    std::vector<Edge> edges = {};  // The preferred first. All lead to an end.
    // Of the paths from here. Both stop growing far above any limit.
    std::uint64_t count = 0;
    std::uint64_t total_length = 0;
  };

  IdVector<PathStateId, State> states;
  std::vector<PathStateId> bottom_up;  // Each comes after the targets of its edges.
  // For each mid-rule action, the leaves that it refers to, in order.
  IdVector<LeafId, std::vector<LeafId>> referred;

  [[nodiscard]] const State& start() const { return states[PathStateId{0}]; }
};

// For a rule that is not yet expanded. Nothing if the budget runs out.
[[nodiscard]] std::optional<Paths> find_paths(const DraftRule& rule, const Draft& draft,
                                              Budget& budget);

}  // namespace takin::front

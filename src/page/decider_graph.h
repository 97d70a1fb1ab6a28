// A decider as a graph that ends in a node for each action.
#pragma once

#include "analysis/findings.h"
#include "page/graph.h"

namespace takin::page {

// The ruling must have a decider that is not constant.
[[nodiscard]] Graph decider_graph(const Grammar& grammar, const analysis::Ruling& ruling,
                                  std::span<const lookahead::BracketPair> brackets);

}  // namespace takin::page

// A decider as a graph that ends in a node for each action.
#pragma once

#include "analysis/findings.h"
#include "render/page/graph.h"

namespace takin::page {

// The resolution must have a decider that is not constant.
[[nodiscard]] Graph decider_graph(const Grammar& grammar, const analysis::Resolution& resolution,
                                  std::span<const lookahead::BracketPair> brackets);

}  // namespace takin::page

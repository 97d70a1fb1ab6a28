// What Lee and Choe's transformation gives, as text.
#pragma once

#include "render/grammars/grammar_text.h"
#include "tools/covers/d_graph.h"
#include "tools/covers/table_cover.h"

namespace takin::render {

// How to read a cover that has greedy tokens, in a sentence.
[[nodiscard]] std::string greedy_rule(const covers::GreedyCover& ll);

// That sentence comes first, as a comment. JSON lists the tokens instead.
[[nodiscard]] std::string write_greedy_cover(const covers::GreedyCover& ll, GrammarFormat format);

// Each nonterminal has its [A, R, α, U] above its rules, or in JSON, under "goals".
[[nodiscard]] std::string write_unsimplified(const Grammar& original,
                                             const covers::UnsimplifiedCover& ll,
                                             GrammarFormat format);

// An edge on each line, as the paper writes them.
[[nodiscard]] std::string d_graph_text(const Grammar& grammar,
                                       std::span<const covers::DEdge> edges);
[[nodiscard]] std::string d_graph_dot(const Grammar& grammar, std::span<const covers::DEdge> edges);
[[nodiscard]] std::string d_graph_json(const Grammar& grammar,
                                       std::span<const covers::DEdge> edges);

}  // namespace takin::render

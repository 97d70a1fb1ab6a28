// The page that explores a grammar.
#pragma once

#include "analysis/settle.h"
#include "library/grammar_file.h"
#include "render/page/graph.h"

namespace takin::library {

// `most_k` bounds the classes that it lists.
[[nodiscard]] std::string make_page(const GrammarFile& file, std::size_t most_k,
                                    const page::Graphviz& graphviz,
                                    const analysis::SearchOptions& search, Diagnostics& warnings);

}  // namespace takin::library

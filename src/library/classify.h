// The classes that a grammar belongs to.
#pragma once

#include "library/grammar_file.h"
#include "tools/classification/classification.h"

namespace takin::library {

// With up to `most_k` tokens of lookahead. None after an error.
[[nodiscard]] inline std::vector<covers::Classified> classify(const GrammarFile& file,
                                                              std::size_t most_k,
                                                              const analysis::SearchOptions& search,
                                                              Diagnostics& diagnostics) {
  if (!require_context_free(file, "classify", diagnostics)) return {};
  return covers::classify(file.specification, most_k, search);
}

}  // namespace takin::library

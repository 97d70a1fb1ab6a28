// What stands in for Bison's counterexamples: the explanations of `takin check`.
#pragma once

#include <vector>

#include "analysis/findings.h"
#include "library/grammar_file.h"

namespace takin::library {

struct Counterexample {
  Diagnostic explanation;  // A warning of the category counterexamples.
  lr::StateId state;       // Of `parser`: one that has the conflict.
};

// One for each cause of the conflicts that `parser` leaves open.
[[nodiscard]] std::vector<Counterexample> find_counterexamples(
    const GrammarFile& file, const analysis::ParserTable& parser,
    const analysis::SearchOptions& search);

}  // namespace takin::library

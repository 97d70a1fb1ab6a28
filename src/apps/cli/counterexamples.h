// What stands in for Bison's counterexamples: the explanations of `takin check`.
#pragma once

#include <vector>

#include "apps/cli/commands.h"
#include "apps/cli/grammar_file.h"

namespace takin::cli {

struct Counterexample {
  Diagnostic explanation;  // A warning of the category counterexamples.
  lr::StateId state;       // Of `parser`: one that has the conflict.
};

// One for each cause of the conflicts that `parser` leaves open.
[[nodiscard]] std::vector<Counterexample> find_counterexamples(const CommonOptions& common,
                                                               const GrammarFile& file,
                                                               const analysis::ParserTable& parser);

}  // namespace takin::cli

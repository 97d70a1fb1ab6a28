// From a grammar's table to the plan of its parser.
#pragma once

#include "analysis/findings.h"
#include "library/grammar_file.h"
#include "tables/plan.h"

namespace takin::library {

// With no deciders: LALR(1), unless lr.type names another construction.
[[nodiscard]] analysis::ParserTable bisons_table(const GrammarFile& file);

// Also warns of the precedence that settled nothing and of the rules that conflicts made useless.
[[nodiscard]] tables::ParserPlan plan_parser(const GrammarFile& file,
                                             const analysis::ParserTable& parser,
                                             Diagnostics& diagnostics);

}  // namespace takin::library

// What the page needs to show the parser, and to run it.
#pragma once

#include "grammar/specification.h"
#include "render/page/encoder.h"
#include "tables/plan.h"

namespace takin::page {

// The runtime's tables, field by field. The page shows the same arrays that it runs.
[[nodiscard]] Json export_tables(const Specification& specification,
                                 const tables::ParserPlan& plan);

// What those do not say of the states.
[[nodiscard]] Json export_plan(const tables::ParserPlan& plan);

// The runtime's WebAssembly module, in base 64. Empty if takin was built without it.
[[nodiscard]] std::string export_runtime();

// Null if the grammar has no patterns.
[[nodiscard]] Json export_lexicon(const Lexicon& lexicon, const Encoder& encoder);

// A few sentences that the parser accepts, if any are found.
[[nodiscard]] Json export_samples(const Grammar& grammar, const tables::ParserPlan& plan);

}  // namespace takin::page

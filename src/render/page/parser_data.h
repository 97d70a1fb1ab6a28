// What the page needs to run the parser.
#pragma once

#include "grammar/specification.h"
#include "render/page/encoder.h"
#include "tables/plan.h"

namespace takin::page {

// The page always scans forward, so a prescan is left out.
[[nodiscard]] Json export_plan(const tables::ParserPlan& plan);

// Null if the grammar has no patterns.
[[nodiscard]] Json export_lexicon(const Lexicon& lexicon, const Encoder& encoder);

// A few sentences that the parser accepts, if any are found.
[[nodiscard]] Json export_samples(const Grammar& grammar, const tables::ParserPlan& plan);

}  // namespace takin::page

// The page of `takin report`: one HTML file that holds its data, its style and its script.
//
// This side only exports facts, as the JSON that data.d.ts describes. The modules in web/ draw them
// when they are looked at, which keeps the page small and quick to open for any grammar.
#pragma once

#include <string>

#include "page/graph.h"
#include "plan/plan.h"
#include "report/findings.h"
#include "report/unrestricted.h"
#include "transform/classification.h"

namespace takin::page {

// `plan` must be made from the findings' parser, and keep the numbers of its states.
[[nodiscard]] std::string make_page(const report::Checked& checked,
                                    std::span<const transform::Classified> classes,
                                    const plan::ParserPlan& plan, const Graphviz& graphviz);

[[nodiscard]] std::string make_page(const Specification& specification,
                                    const report::CheckedUnrestricted& checked,
                                    const plan::ParserPlan& plan, const Graphviz& graphviz);

}  // namespace takin::page

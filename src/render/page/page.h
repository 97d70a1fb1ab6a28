// The page of `takin report`: one HTML file that holds its data, its style and its script.
//
// This side only exports facts, as the JSON that data.d.ts describes. The modules in web/ draw them
// when they are looked at, which keeps the page small and quick to open for any grammar.
#pragma once

#include <string>

#include "render/findings/findings.h"
#include "render/findings/unrestricted.h"
#include "render/page/graph.h"
#include "tables/plan.h"
#include "tools/classification/classification.h"

namespace takin::page {

// `plan` must be made from the findings' parser, and keep the numbers of its states.
[[nodiscard]] std::string make_page(const render::Checked& checked,
                                    std::span<const covers::Classified> classes,
                                    const tables::ParserPlan& plan, const Graphviz& graphviz);

[[nodiscard]] std::string make_page(const Specification& specification,
                                    const render::CheckedUnrestricted& checked,
                                    const tables::ParserPlan& plan, const Graphviz& graphviz);

}  // namespace takin::page

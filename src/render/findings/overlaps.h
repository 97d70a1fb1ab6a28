// Tokens that overlap, for people and for scripts.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "base/diagnostic.h"
#include "tools/overlaps/overlaps.h"

namespace takin::render {

[[nodiscard]] std::vector<Diagnostic> explain_overlaps(const Grammar& grammar,
                                                       const overlaps::Overlaps& overlaps);

// A line for the summary, or nothing if there is nothing to say.
[[nodiscard]] std::string summarise_overlaps(const overlaps::Overlaps& overlaps);

void add_overlaps(nlohmann::ordered_json& json, const Grammar& grammar,
                  const overlaps::Overlaps& overlaps);

}  // namespace takin::render

// Running Graphviz, which need not be installed.
#pragma once

#include <optional>
#include <string>

#include "base/diagnostic.h"

namespace takin::cli {

// What `dot -Tplain` prints for this input. Nothing if PATH has no dot; nor if it fails or takes
// more than a few seconds, which gives a warning.
[[nodiscard]] std::optional<std::string> run_graphviz(const std::string& input,
                                                      Diagnostics& warnings);

}  // namespace takin::cli

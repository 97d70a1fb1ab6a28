// The findings of `takin check`, for people and for scripts.
#pragma once

#include <string>

#include "analysis/findings.h"
#include "report/style.h"

namespace takin::report {

[[nodiscard]] std::string findings_text(const Grammar& grammar, const Source& source,
                                        const analysis::Findings& findings, const Style& style);

[[nodiscard]] std::string findings_json(const Grammar& grammar, const analysis::Findings& findings);

// "2 shift/reduce conflicts and 1 reduce/reduce conflict".
[[nodiscard]] std::string describe(lr::ConflictCounts counts);

}  // namespace takin::report

// A problem of a grammar as a diagnostic. Golden files in tests/golden pin the text.
#pragma once

#include "report/findings.h"

namespace takin::report {

[[nodiscard]] Diagnostic explain(const Checked& checked, const repair::Problem& problem);

// "to shift, as the parser does now", "remove the duplicate".
[[nodiscard]] std::string describe(const repair::Fix& fix);

}  // namespace takin::report

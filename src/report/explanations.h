// A problem of a grammar as a diagnostic. Golden files in tests/golden pin the text.
#pragma once

#include "report/findings.h"

namespace takin::report {

[[nodiscard]] Diagnostic explain(const Checked& checked, const repair::Problem& problem);

// A line for each edit, and one for what they do to the language.
[[nodiscard]] std::vector<std::string> spell_out(const Source& source, const Grammar& grammar,
                                                 const repair::Fix& fix);

// "choose the shift, which keeps the parser's behaviour".
[[nodiscard]] std::string describe(const repair::Fix& fix);

}  // namespace takin::report

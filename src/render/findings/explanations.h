// A problem of a grammar as a diagnostic. Golden files in tests/golden pin the text.
#pragma once

#include "render/findings/findings.h"

namespace takin::render {

[[nodiscard]] Diagnostic explain(const Checked& checked, const fixes::Problem& problem);

// Before the analysis has ended: what is settled and not yet shown. It has no fixes, which need the
// whole analysis. Adds the conflicts that it explains to `shown`.
[[nodiscard]] std::vector<Diagnostic> explain_early(const Checked& checked,
                                                    std::vector<std::size_t>& shown);

// The faults of a partition, then the problems, without what has been shown early.
[[nodiscard]] std::vector<Diagnostic> explain_all(const Checked& checked);

// A line for each edit, and one for what they do to the language.
[[nodiscard]] std::vector<std::string> spell_out(const Source& source, const Grammar& grammar,
                                                 const fixes::Fix& fix);

// "choose the shift, which keeps the parser's behaviour".
[[nodiscard]] std::string describe(const fixes::Fix& fix);

}  // namespace takin::render

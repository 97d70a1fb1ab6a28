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

}  // namespace takin::render

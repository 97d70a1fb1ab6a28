// What `takin check` prints for a grammar with unrestricted rules.
#pragma once

#include "analysis/unrestricted_findings.h"
#include "render/text/style.h"

namespace takin::render {

struct CheckedUnrestricted {
  const Source& source;
  const Grammar& grammar;
  const analysis::UnrestrictedFindings& findings;
};

[[nodiscard]] Diagnostic explain(const CheckedUnrestricted& checked,
                                 const analysis::UnrestrictedConflict& conflict);
[[nodiscard]] std::vector<Diagnostic> explain_all(const CheckedUnrestricted& checked);
[[nodiscard]] std::string findings_text(const CheckedUnrestricted& checked, const Style& style);
[[nodiscard]] std::string findings_json(const CheckedUnrestricted& checked);

// A symbol as Harris's tables write it: its word, or $ for the end of input.
[[nodiscard]] std::string table_word(const Grammar& grammar, SymbolId symbol);

}  // namespace takin::render

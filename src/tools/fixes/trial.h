// Trying a fix: the edited file is read again, and its automaton compared with the old one.
#pragma once

#include "tools/fixes/problems.h"

namespace takin::fixes {

// Fills in the fixes of the ambiguous problems, keeping only those that end all of a problem's
// conflicts and add none. Each trial builds the automaton anew, so the budget may reach only the
// first problems.
void find_fixes(const Subject& subject, const analysis::Findings& findings,
                std::vector<Problem>& problems, const analysis::SearchOptions& options);

struct Repair {
  std::string text;
  std::vector<Fix>
      fixes;  // Those that were applied. The last has the %expect edit of all together.
};

// The file with as many fixes as keep the parser's behaviour, also when they are applied together.
[[nodiscard]] Repair apply_safe_fixes(const Subject& subject, const analysis::Findings& findings,
                                      std::span<const Problem> problems);

}  // namespace takin::fixes

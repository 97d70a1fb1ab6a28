// Finding the fixes of a grammar's problems: which proposals get a trial, and which are offered.
#pragma once

#include "tools/fixes/problems.h"

namespace takin::fixes {

// Fills in the fixes, the most acceptable first. A declaration is kept only if it ends all of a
// problem's conflicts and adds none. Each trial builds the automaton anew, so the budget may reach
// only the first problems.
void find_fixes(const Subject& subject, std::vector<Problem>& problems,
                const analysis::SearchOptions& options);

struct Repair {
  std::string text;
  // Those that were applied. The last has the %expect edit of all together.
  std::vector<Fix> fixes;
};

// The file with as many safe fixes as stay so when they are applied together. No budget limits it.
[[nodiscard]] Repair apply_safe_fixes(const Subject& subject,
                                      const analysis::SearchOptions& options);

}  // namespace takin::fixes

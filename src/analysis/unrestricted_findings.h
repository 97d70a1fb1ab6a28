// What takin can prove of a grammar with unrestricted rules.
#pragma once

#include "analysis/findings.h"
#include "analysis/unrestricted/derivations.h"
#include "analysis/unrestricted/tables.h"

namespace takin::analysis {

struct UnrestrictedConflict {
  lr::Cell cell;
  bool is_certain;  // The lower bound has it too.
  std::optional<unrestricted::Witness> witness = {};
};

struct UnrestrictedFindings {
  unrestricted::Bounds bounds;
  bool is_exact = false;
  // Nothing if the bounds leave it open.
  std::optional<bool> is_slr = {};
  std::optional<bool> is_lalr = {};
  Verdict verdict = Verdict::unknown;
  std::string method = {};
  lr::ConflictCounts lalr_counts = {};
  std::vector<UnrestrictedConflict> conflicts = {};  // Of the parser's table.
  ParserTable parser;
};

// The table is LALR(1) unless lr.type asks for SLR(1). Throws LimitExceeded for other types.
[[nodiscard]] ParserTable choose_unrestricted_table(const Specification& specification,
                                                    const Effort& effort);

[[nodiscard]] UnrestrictedFindings analyse_unrestricted(const Specification& specification,
                                                        const Effort& effort);

}  // namespace takin::analysis

// The classes that a grammar belongs to.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/findings.h"
#include "grammar/specification.h"

namespace takin::covers {

struct Classified {
  std::string name;                // "LALR(2)".
  std::optional<bool> holds = {};  // Nothing if it was not decided.
  std::string reason = {};         // Unless it holds.
};

// LR(0); for each k up to `most_k`, LL, PLR, extended PLR, k-transformable, SLR, LALR and LR; then
// LR-regular, LR-nested, LR(PDT) and unambiguous. The top-down classes speak of the rules alone,
// and the others of what precedence leaves. The grammar's findings, if `known`, can save a second
// analysis.
[[nodiscard]] std::vector<Classified> classify(const Specification& specification,
                                               std::size_t most_k,
                                               const analysis::SearchOptions& options,
                                               const analysis::Findings* known = nullptr);

}  // namespace takin::covers

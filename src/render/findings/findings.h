// The findings of `takin check`, for people and for scripts.
#pragma once

#include <string>

#include "render/text/style.h"
#include "tables/validator.h"
#include "tools/fixes/problems.h"
#include "tools/overlaps/overlaps.h"

namespace takin::render {

struct Checked {
  const Source& source;
  const Specification& specification;
  const analysis::Findings& findings;
  std::span<const fixes::Problem> problems;
  const Effort& effort;
  std::optional<tables::Validation> validation = {};  // If it was asked for.
  std::span<const std::size_t> shown = {};  // The conflicts that were explained early, in order.
  const overlaps::Overlaps* overlaps = nullptr;  // If they were looked for.
};

[[nodiscard]] std::string findings_text(const Checked& checked, const Style& style);
[[nodiscard]] std::string findings_json(const Checked& checked);

// "2 shift/reduce conflicts and 1 reduce/reduce conflict".
[[nodiscard]] std::string describe(lr::ConflictCounts counts);

// Names the state, the block, and two inputs that the partition cannot tell apart.
[[nodiscard]] Diagnostic explain(const Specification& specification,
                                 const lookahead::PartitionFault& fault);

}  // namespace takin::render

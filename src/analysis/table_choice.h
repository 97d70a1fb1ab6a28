// Which table a grammar's settings ask for.
#pragma once

#include <optional>

#include "grammar/specification.h"
#include "lr/construction.h"

namespace takin::analysis {

// Nothing stands for `lr.type auto`.
[[nodiscard]] std::optional<lr::Construction> requested_construction(const Settings& settings);

// Whether the grammar has a %expect, and these are the conflicts that it promises.
[[nodiscard]] bool is_expected(const Semantics& semantics, lr::ConflictCounts counts);

[[nodiscard]] lr::Table build_table(const Specification& specification,
                                    lr::Construction construction);

}  // namespace takin::analysis

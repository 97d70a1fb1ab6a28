// The conflicts, grouped as `takin check` groups them, with their evidence.
#pragma once

#include "page/encoder.h"
#include "report/findings.h"
#include "report/unrestricted.h"

namespace takin::page {

[[nodiscard]] const char* name_of(analysis::Verdict verdict);

// States have the parser's numbers, which differ from those of LALR(1) if any state was split.
[[nodiscard]] Json export_problems(const report::Checked& checked, Encoder& encoder);
[[nodiscard]] Json export_problems(const report::CheckedUnrestricted& checked);

[[nodiscard]] Json export_partition_faults(const report::Checked& checked, const Encoder& encoder);

}  // namespace takin::page

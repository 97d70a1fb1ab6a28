// The conflicts, grouped as `takin check` groups them, with their evidence.
#pragma once

#include "render/findings/findings.h"
#include "render/findings/unrestricted.h"
#include "render/page/encoder.h"

namespace takin::page {

[[nodiscard]] const char* name_of(analysis::Verdict verdict);

// States have the parser's numbers, which differ from those of LALR(1) if any state was split.
[[nodiscard]] Json export_problems(const render::Checked& checked, Encoder& encoder);
[[nodiscard]] Json export_problems(const render::CheckedUnrestricted& checked);

[[nodiscard]] Json export_partition_faults(const render::Checked& checked, const Encoder& encoder);

}  // namespace takin::page

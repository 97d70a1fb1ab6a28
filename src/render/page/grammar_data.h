// The grammar, for the page.
#pragma once

#include "analysis/unrestricted/tables.h"
#include "grammar/specification.h"
#include "render/page/encoder.h"

namespace takin::page {

[[nodiscard]] Json export_grammar(const Specification& specification, const Source& source,
                                  const Encoder& encoder);

// Each left side with its rules and its sets, in the order of the source.
[[nodiscard]] Json export_definitions(const Grammar& grammar, Encoder& encoder);
// An unrestricted grammar has only FOLLOW sets.
[[nodiscard]] Json export_definitions(const Grammar& grammar, const unrestricted::Bounds& bounds,
                                      Encoder& encoder);

}  // namespace takin::page

// Diagnostics as compilers print them:
//
//     calc.y:3:7: error: symbol exrp is used, but is not defined as a token and has no rules
//         3 | expr: exrp '-' expr
//           |       ^~~~
//     help: did you mean expr?
#pragma once

#include <string>

#include "base/diagnostic.h"
#include "render/text/style.h"

namespace takin::render {

// `flag` names the option that controls a warning, such as "-Wother". Without `excerpts`, no
// line of the source is quoted.
[[nodiscard]] std::string render(const Diagnostic& diagnostic, const Source& source,
                                 const Style& style, std::string_view flag = {},
                                 bool excerpts = true);

}  // namespace takin::render

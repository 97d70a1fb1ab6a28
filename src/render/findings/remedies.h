// A fix in words.
#pragma once

#include "tools/fixes/problems.h"

namespace takin::render {

// "choose the shift, which keeps the parser's behaviour".
[[nodiscard]] std::string describe(const fixes::Fix& fix);

// A line for each edit.
[[nodiscard]] std::vector<std::string> spell_out(const Source& source, const fixes::Fix& fix);

// A line for each sample sentence, and one for the language.
[[nodiscard]] std::vector<std::string> describe_effects(const Grammar& grammar,
                                                        const analysis::Findings& findings,
                                                        const fixes::Fix& fix);

}  // namespace takin::render

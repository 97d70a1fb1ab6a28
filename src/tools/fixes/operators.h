// A level of precedence for each operator, in the order that most languages give them.
//
// An operator's *role* comes from the rules: `e '-' e` is infix, `'-' e` prefix, and `e '[' e ']'`
// postfix. Its spelling, or a name such as PLUS, then ranks it among those of that role. An infix
// operator that no convention knows binds tighter than the known ones, each more than the last.
#pragma once

#include "tools/fixes/problems.h"

namespace takin::fixes {

// Nothing unless `cells` are conflicts of operators. Where those stand behind a rule, as in
// `e op e`, the fix inlines it.
[[nodiscard]] std::optional<Fix> order_operators(const Subject& subject,
                                                 std::span<const lr::Cell> cells);

}  // namespace takin::fixes

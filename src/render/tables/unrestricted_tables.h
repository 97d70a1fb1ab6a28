// The sets and the table of an unrestricted grammar, in the layouts of Harris's Tables 1 to 5.
#pragma once

#include "render/findings/unrestricted.h"

namespace takin::render {

[[nodiscard]] std::string show_item_sets(const CheckedUnrestricted& checked);
// These two throw LimitExceeded.
[[nodiscard]] std::string show_lookahead_grammar(const CheckedUnrestricted& checked);
[[nodiscard]] std::string show_lookahead_strings(const CheckedUnrestricted& checked,
                                                 const Effort& effort);
[[nodiscard]] std::string show_lookahead_sets(const CheckedUnrestricted& checked);
[[nodiscard]] std::string show_parse_table(const CheckedUnrestricted& checked);

}  // namespace takin::render

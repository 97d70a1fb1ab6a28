// What each token is to the layout, in the form that lexers look up.
#pragma once

#include "grammar/lexicon.h"
#include "runtime/tables.h"

namespace takin::tables {

// By token. Empty if the layout is.
[[nodiscard]] std::vector<runtime::detail::LayoutTables::Role> layout_roles(const Grammar& grammar,
                                                                            const Layout& layout);

}  // namespace takin::tables

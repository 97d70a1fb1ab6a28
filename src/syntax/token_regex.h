// The regular expressions of %partition, whose letters are tokens:
//
//     name  'x'  "=>"  .  [ a b ]  [^ a b ]  ( a | b )  a*  a+  a?
#pragma once

#include <string>

#include "grammar/grammar.h"
#include "regular/regex.h"
#include "support/diagnostic.h"

namespace takin::syntax {

[[nodiscard]] regular::Regex read_token_regex(const Grammar& grammar, const Source& source,
                                              Span span, Diagnostics& diagnostics);

// One token, or the shorter of [ ] and [^ ].
[[nodiscard]] std::string show_token_set(const Grammar& grammar,
                                         std::span<const regular::Letter> tokens);

}  // namespace takin::syntax

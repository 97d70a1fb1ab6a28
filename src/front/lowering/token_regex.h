// The regular expressions of %partition, whose letters are tokens:
//
//     name  'x'  "=>"  .  [ a b ]  [^ a b ]  ( a | b )  a*  a+  a?
#pragma once

#include <string>

#include "base/diagnostic.h"
#include "base/regular/regex.h"
#include "grammar/grammar.h"

namespace takin::front {

[[nodiscard]] regular::Regex read_token_regex(const Grammar& grammar, const Source& source,
                                              Span span, Diagnostics& diagnostics);

// One token, or the shorter of [ ] and [^ ].
[[nodiscard]] std::string show_token_set(const Grammar& grammar,
                                         std::span<const regular::Letter> tokens);

}  // namespace takin::front

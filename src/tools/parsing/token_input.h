// Input as the names of tokens, separated by white space.
#pragma once

#include <optional>
#include <vector>

#include "base/diagnostic.h"
#include "grammar/grammar.h"

namespace takin::parsing {

struct TokenInput {
  Sentence tokens;
  std::vector<Span> spans;  // One more than the tokens: the last is the end of input.
};

// A token goes by its word, and also by its name or alias, quoted or not, where that is no other
// token's word. Fails if a word is none of these.
[[nodiscard]] std::optional<TokenInput> read_tokens(const Grammar& grammar, const Source& source,
                                                    Diagnostics& diagnostics);

}  // namespace takin::parsing

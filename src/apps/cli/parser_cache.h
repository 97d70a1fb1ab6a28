// The parsers that `takin parse` keeps between runs. The cache is only ever an aid: whatever is
// wrong with it, the parser is made anew, and nothing is said.
#pragma once

#include <functional>

#include "library/saved_parser.h"

namespace takin::cli {

// Calls `make` unless the cache has the parser, and keeps the result if that took long.
[[nodiscard]] library::MadeParser cached_parser(const library::GrammarFile& file, int effort,
                                                const std::function<library::MadeParser()>& make);

}  // namespace takin::cli

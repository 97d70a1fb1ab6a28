// A cover as a grammar file of its own, with no user code.
#pragma once

#include <string>

#include "tools/covers/cover.h"

namespace takin::render {

enum class GrammarFormat : std::uint8_t { bison, bnf, json };

// In the text formats, markers are comments, a name that the notation lacks is spelled otherwise,
// and there is no precedence. Throws covers::Impossible if .bnf cannot say it.
// `more_json` goes before the closing brace.
[[nodiscard]] std::string write_cover(const covers::Cover& cover, GrammarFormat format,
                                      std::string_view more_json = {});

// The same in a text format, with a comment above the rules of each nonterminal after $accept.
[[nodiscard]] std::string write_cover(const covers::Cover& cover, GrammarFormat format,
                                      std::span<const std::string> headings);

}  // namespace takin::render

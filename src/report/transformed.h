// What `takin transform` writes.
#pragma once

#include <string>

#include "transform/labelled.h"

namespace takin::report {

enum class GrammarFormat : std::uint8_t { bison, bnf, json };

// The pre-scan machine is a comment in the text formats.
[[nodiscard]] std::string write_labelled(const Grammar& original,
                                         const transform::LabelledGrammar& labelled,
                                         GrammarFormat format);

[[nodiscard]] std::string write_partition(const Grammar& grammar,
                                          std::span<const regular::Regex> blocks,
                                          GrammarFormat format);

}  // namespace takin::report

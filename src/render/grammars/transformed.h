// The lookahead that `takin transform` writes out: as labels on the tokens, or as a partition.
#pragma once

#include <string>

#include "render/grammars/grammar_text.h"
#include "tools/covers/labelled.h"

namespace takin::render {

// The pre-scan machine is a comment in the text formats.
[[nodiscard]] std::string write_labelled(const Grammar& original,
                                         const covers::LabelledGrammar& labelled,
                                         GrammarFormat format);

[[nodiscard]] std::string write_partition(const Grammar& grammar,
                                          std::span<const regular::Regex> blocks,
                                          GrammarFormat format);

}  // namespace takin::render

// Why a lexer's DFA has outgrown its limits, and what to do about it.
#pragma once

#include "base/diagnostic.h"
#include "grammar/lexicon.h"

namespace takin::lexer {

// `members` are the patterns that the DFA is made of.
void report_explosion(const Grammar& grammar, const Lexicon& lexicon,
                      std::vector<std::size_t> members, std::span<const regular::Letter> alphabet,
                      Diagnostics& diagnostics);

}  // namespace takin::lexer

// Code for the states of the lexer's DFA, in which the processor runs ahead on its guess of each
// branch. A loop over the tables has to wait for each load.
#pragma once

#include "backend/code/skeleton.h"
#include "grammar/lexicon.h"

namespace takin::backend {

// Returns, by a pattern's number, whether the code jumps to it.
[[nodiscard]] std::vector<bool> fill_state_code(const LexerTables& tables, Holes& holes);

}  // namespace takin::backend

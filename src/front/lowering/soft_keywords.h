// %soft: keywords that may also be names.
//
// The lexer gives such a keyword as it gives any other, and the parser decides what it is. Rules
// that have NAME get in its place a hidden nonterminal, which messages and trees also call NAME:
//
//     call: NAME '(' ')'          call: NAME′ '(' ')'          NAME′: NAME | "match" | "case"
//
// All of them get it, so every name is reduced alike, and the only new conflicts are those between
// the two readings of a keyword.
#pragma once

#include <functional>

#include "front/lowering/draft.h"

namespace takin::front {

// Makes the keywords literals of the lexer, whether or not a rule has them.
void add_soft_literals(Draft& draft);

// Finds the token that each keyword may be, and lends the keyword its type, code and action. That
// comes after the rules' actions are resolved, which therefore find no value in a keyword.
void mark_soft_keywords(const Draft& draft, const std::function<SymbolId(NameId)>& number_of,
                        IdVector<SymbolId, Symbol>& symbols, Semantics& semantics,
                        Diagnostics& diagnostics);

// Adds the hidden nonterminals and their rules, after all others.
void add_soft_readings(Specification& specification);

}  // namespace takin::front

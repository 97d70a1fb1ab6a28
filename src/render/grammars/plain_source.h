// A cover of a file with EBNF, inlining, parameters, restrictions or soft keywords, as a file of
// plain rules that Bison takes.
//
// The rules that need it are written anew, from those that the notation stands for. The rest of the
// file stays. The order of the rules is the cover's, so yacc's defaults act as they did.
#pragma once

#include "render/grammars/cover_edits.h"

namespace takin::render {

// Where the file first uses any of that notation, or nowhere.
[[nodiscard]] Span find_rich_notation(const CoveredFile& file);

// Each rule of the cover is a copy of the rule that its one marker names, and its hidden
// nonterminals have been given names. Throws covers::Impossible.
[[nodiscard]] std::string write_plain_rules(const CoveredFile& file, Diagnostics& diagnostics);

}  // namespace takin::render

// The errors that say why a sound grammar has no parser, or no form, of the kind asked for.
#pragma once

#include "analysis/table_choice.h"
#include "library/grammar_file.h"
#include "tools/covers/cover.h"

namespace takin::library {

// The open ones, with no claim that those which are only possible are there.
[[nodiscard]] std::string describe_conflicts(const analysis::ParserTable& parser);
// Says why, if there are such.
Diagnostic& note_possible_conflicts(const analysis::ParserTable& parser, Diagnostic& diagnostic);

void refuse_conflicts(const GrammarFile& file, const analysis::ParserTable& parser,
                      Diagnostics& diagnostics);

// The reason comes after `heading`, at the rules to blame.
Diagnostic& refuse_cover(const GrammarFile& file, std::string_view heading,
                         const covers::Impossible& reason, Diagnostics& diagnostics);

// The conflicts of an LR cover's LALR(1) table, with a note that counts them.
std::vector<lr::Cell> tell_of_kept_conflicts(const GrammarFile& file, const covers::Cover& cover,
                                             Diagnostics& diagnostics);

}  // namespace takin::library

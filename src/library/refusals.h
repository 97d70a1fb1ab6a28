// The errors that say why a sound grammar has no parser, or no form, of the kind asked for.
#pragma once

#include "analysis/table_choice.h"
#include "library/grammar_file.h"
#include "tools/covers/cover.h"

namespace takin::library {

void refuse_conflicts(const GrammarFile& file, const analysis::ParserTable& parser,
                      Diagnostics& diagnostics);

// The reason comes after `heading`, at the rules to blame.
void refuse_cover(const GrammarFile& file, std::string_view heading,
                  const covers::Impossible& reason, Diagnostics& diagnostics);

}  // namespace takin::library

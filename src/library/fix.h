// Applying all the fixes that keep a parser's behaviour, or only make its precedence apply.
#pragma once

#include "analysis/settle.h"
#include "library/grammar_file.h"

namespace takin::library {

struct AppliedFix {
  std::string description;
  std::vector<std::string> edits;  // In words, a line each.
};

struct Fixed {
  FileBytes files;  // The grammar and its imports. Only what the fixes edit has changed.
  std::vector<AppliedFix> fixes = {};
};

// `file` is context-free, and was read from `files`. An interrupted search keeps the fixes so far.
[[nodiscard]] Fixed fix_grammar(GrammarFile file, FileBytes files,
                                const analysis::SearchOptions& search);

}  // namespace takin::library

// The library's first stages as the commands use them: with their diagnostics on the console.
#pragma once

#include "apps/cli/console.h"
#include "apps/cli/status.h"
#include "library/planning.h"

namespace takin::cli {

using library::GrammarFile;

// Prints them, and throws Trouble if any is, or counts as, an error.
void print_or_stop(const Diagnostics& diagnostics, const Source& source, const Console& console);

// Both print the file's diagnostics, and throw Trouble if any is an error. Without a `notation`, it
// is guessed.
[[nodiscard]] GrammarFile load_grammar(Source source, const front::Overrides& overrides,
                                       const Console& console,
                                       std::optional<front::Notation> notation = {});
[[nodiscard]] GrammarFile load_grammar(const std::string& path, const front::Overrides& overrides,
                                       const Console& console,
                                       std::optional<front::Notation> notation = {});

// Throws Trouble, and names `feature` as the cause, if the grammar has an unrestricted rule.
void require_context_free(const GrammarFile& file, std::string_view feature,
                          const Console& console);

// Shows progress while it searches.
[[nodiscard]] analysis::ParserTable choose_table(const GrammarFile& file, int effort);

}  // namespace takin::cli

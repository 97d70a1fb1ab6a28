// The first stage of the pipeline: from a text to a grammar with its lexer.
//
// The later stages take a GrammarFile, a header each:
//
//     read ─┬ planning ─┬ parse, sample
//           │           └ generate, bison
//           ├ examination ─ check, fix, page
//           └ transform, classify
//
// None prints, writes a file or keeps any state, so any number of threads can run them on one
// grammar. What they have to say goes into a Diagnostics, and a SearchOptions lets the caller watch
// and stop a long search. Any of them may throw LimitExceeded.
#pragma once

#include <optional>
#include <string>

#include "front/readers.h"
#include "library/imports.h"

namespace takin::library {

struct GrammarFile {
  Source source;
  front::Notation notation;
  front::Overrides overrides;
  Specification specification;
  FileBytes imports = {};

  [[nodiscard]] const Grammar& grammar() const { return specification.grammar; }
  [[nodiscard]] const Settings& settings() const { return specification.semantics.settings; }
};

// Nothing after an error. Without a `notation`, it is guessed. `source` learns the file's #line
// directives and is joined with the files that it imports, as the diagnostics need. Those are read
// from the disk, unless they are in `imports`.
[[nodiscard]] std::optional<GrammarFile> read_grammar_file(
    Source& source, const front::Overrides& overrides, Diagnostics& diagnostics,
    std::optional<front::Notation> notation = {}, FileBytes imports = {});

// The override that `-D NAME[=VALUE]` gives.
[[nodiscard]] Definition parse_definition(std::string_view argument, bool forced);

// False, with an error that names `feature` as the cause, if the grammar has an unrestricted rule.
bool require_context_free(const GrammarFile& file, std::string_view feature,
                          Diagnostics& diagnostics);

// The same if it has several start symbols.
bool require_one_start(const GrammarFile& file, std::string_view feature, Diagnostics& diagnostics);

}  // namespace takin::library

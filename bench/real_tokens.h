// The tokens of real files, for the grammars that parsers with Bison's interface race on.
#pragma once

#include <filesystem>

#include "grammar/grammar.h"

namespace takin::bench {

// What scripts/bench has fetched. Throws if it has not.
[[nodiscard]] std::filesystem::path fetched_inputs();

// The files that JSON libraries are usually measured on.
[[nodiscard]] std::filesystem::path json_samples();

// For json.y, clike.y or postgresql.y, by the `stem` of its name. Each sentence is followed by the
// end token. A declaration or statement that the grammar rejects is left out, if there are few.
[[nodiscard]] Sentence real_input(const Grammar& grammar, const std::string& stem);

}  // namespace takin::bench

// Reading grammar files: from text to a syntax tree, and from that to a grammar.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/diagnostic.h"
#include "grammar/specification.h"

namespace takin::front {

// Settings from the command line, in its order.
using Overrides = std::vector<Definition>;

enum class Notation : std::uint8_t { bison, bnf };

// By the file's extension, or else by whether it has a %% in it.
[[nodiscard]] Notation guess_notation(const Source& source);

// Any text has a tree, whatever its errors. An imported file may end after its declarations.
// Throws LimitExceeded.
[[nodiscard]] syntax::Tree read_syntax(Source& source, Notation notation, Diagnostics& diagnostics,
                                       bool is_imported = false);

// The files that a .y file imports must have been joined to it, by front/imports.h.
// Nothing if there were errors. A context-free grammar comes without useless symbols.
[[nodiscard]] std::optional<Specification> read_grammar(Source& source, Notation notation,
                                                        const Overrides& overrides,
                                                        Diagnostics& diagnostics);

}  // namespace takin::front

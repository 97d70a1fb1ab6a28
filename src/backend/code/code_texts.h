// All the C or C++ in a grammar, as plain text, for those who ask what it does.
#pragma once

#include <string>
#include <vector>

#include "grammar/specification.h"

namespace takin::backend {

struct CodeText {
  enum class Kind : std::uint8_t {
    block,  // It stands outside any function.
    initial_action,
    rule_action,
    symbol_action,  // %destructor or %printer.
    token_action,
    parameter,
  };

  Kind kind;
  std::string text;
  Span span;
};

// With an identifier in place of each `$` or `@` reference.
[[nodiscard]] std::string plain_text(const ActionCode& action);

// In the order of the file. Code that several rules or symbols share is listed once.
[[nodiscard]] std::vector<CodeText> code_texts(const Semantics& semantics);

// Where `word` stands, which is a view into the source's text.
[[nodiscard]] Span span_of(std::string_view word, const Source& source);

}  // namespace takin::backend

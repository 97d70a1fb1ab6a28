// The tokens of a .y file.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/diagnostic.h"

namespace takin::front {

struct Token {
  enum class Kind : std::uint8_t {
    identifier,
    // An identifier before a colon, or the '(' of an unrestricted left side. Rules need no
    // semicolon, so only this ends one.
    rule_head,
    character,
    string,
    translatable_string,
    integer,
    tag,
    label,    // [name]
    pattern,  // /regex/, and perhaps an i
    directive,
    code,
    predicate,
    prologue,
    epilogue,
    separator,  // %%
    colon,
    semicolon,
    bar,
    equals,
    other,  // Punctuation that Bison has no use for.
    end,
  };

  Kind kind;
  Span span;
  std::string text = {};  // Without delimiters, and with the escapes of a literal undone.
  int number = 0;
};

// Ends with an `end` token. Records the file's #line directives in `source`.
[[nodiscard]] std::vector<Token> tokenize_bison(Source& source, Diagnostics& diagnostics);

}  // namespace takin::front

// A grammar's lexer, without its parser.
#pragma once

#include "grammar/specification.h"
#include "runtime/matcher.h"
#include "tables/kept_arrays.h"

namespace takin::kit {

// Throws if the grammar has an error.
struct BareLexer {
  explicit BareLexer(std::string grammar_text);

  Specification specification;
  tables::KeptArrays arrays;
  runtime::detail::LexerTables tables;
};

// "OFFSET: message / note" for each error and warning of reading the grammar and building its
// lexer.
[[nodiscard]] std::vector<std::string> lexer_remarks(const std::string& grammar_text);

}  // namespace takin::kit

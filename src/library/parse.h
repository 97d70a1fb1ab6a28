// Parsing an input with no compile step, and writing out the result.
#pragma once

#include <ostream>

#include "library/planning.h"
#include "runtime/parse.h"
#include "tables/runtime_tables.h"

namespace takin::library {

// Warns of the conflicts that yacc's defaults resolve, unless the grammar expects them. If the
// input `has_nonterminals`, deciders and forks are an error.
[[nodiscard]] tables::RuntimeTables make_parser(const GrammarFile& file,
                                                const analysis::ParserTable& table,
                                                Diagnostics& diagnostics,
                                                bool has_nonterminals = false);

// Exactly what `parse` in a generated header gives. The grammar must have a lexer.
[[nodiscard]] runtime::Result parse_text(const tables::RuntimeTables& tables,
                                         std::string_view text);

// With no deciders, and a fork at every conflict that precedence leaves.
[[nodiscard]] tables::RuntimeTables make_parser_of_all(const Specification& specification);

enum class ParseFormat : std::uint8_t { tree, json, dot, rules, trace, none };

struct ParseRequest {
  ParseFormat format = ParseFormat::tree;
  bool has_token_names = false;   // Even if the grammar has a lexer.
  bool has_nonterminals = false;  // By their names too. The tables must have been made for that.
};

struct ParseReport {
  std::vector<runtime::Diagnostic> repaired;  // The errors of a text that got a tree all the same.
  Diagnostics errors;                         // Any others.
  std::size_t parses = 0;                     // That were written, if all were asked for.
  bool has_more_parses = false;
};

[[nodiscard]] ParseReport write_parse(std::ostream& out, const Grammar& grammar,
                                      const tables::RuntimeTables& tables, std::string_view input,
                                      const ParseRequest& request);

// Every parse, up to `most`, by the tables of `make_parser_of_all`. Throws LimitExceeded.
[[nodiscard]] ParseReport write_all_parses(std::ostream& out, const Grammar& grammar,
                                           const tables::RuntimeTables& tables,
                                           std::string_view input, const ParseRequest& request,
                                           std::size_t most);

}  // namespace takin::library

// What a grammar asks of its parser, by its settings and by the names that its code uses.
#pragma once

#include <set>

#include "base/diagnostic.h"
#include "grammar/specification.h"

namespace takin::backend {

enum class Engine : std::uint8_t { bottom_up, top_down };

enum class ErrorStyle : std::uint8_t {
  simple,
  verbose,   // Names up to four expected tokens, as the grammar writes them.
  detailed,  // The same, with their names unquoted.
  listing,   // Names many more. Top-down parsers do so unless parse.error is set.
  custom,
};

struct Features {
  Features(const Specification& specification, Engine kind);

  [[nodiscard]] bool mentions(std::string_view name) const { return yy_names.contains(name); }

  std::set<std::string, std::less<>> yy_names;  // The identifiers in user code that start with yy.
  Engine engine;
  bool is_class;     // The interface of lalr1.cc, and not that of yacc.c.
  bool is_glr;       // Or rather that of glr.c, glr.cc or glr2.cc, which differ little from them.
  bool has_lexer;    // The built-in one. Otherwise the parser calls yylex.
  bool asks_parser;  // That lexer has to know which tokens can come next.
  bool has_variants;
  bool has_locations;
  bool is_pure;
  bool pushes;
  bool pulls;
  bool checks_lookahead;  // LAC.
  bool has_destructors;
  bool has_mergers;
  bool has_predicates;
  ErrorStyle errors;
  // Every reduction and every state of the automaton can be observed, so none is skipped.
  bool is_plain;
};

// Reports the settings that cannot be honoured. None is ever silently ignored.
void check_settings(const Specification& specification, Engine engine, Diagnostics& diagnostics);

// The same for what cannot be honoured by a parser that forks.
void check_forking(const Specification& specification, Diagnostics& diagnostics);

}  // namespace takin::backend

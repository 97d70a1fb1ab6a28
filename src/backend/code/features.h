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

// What the grammar's code could observe of how its parser works. Whoever takes a shortcut asks here
// first. The answers come from the code's text, and err towards yes. What only an included file
// does cannot be seen, so `%define parse.backend plain` turns them all on.
struct Observable {
  // Every reduction and every state of the automaton, so none may be skipped or merged.
  bool every_move = false;
  // Where the actions stand: they have labels, jumps or directives that reach beyond themselves. So
  // each is written exactly once, in the order of the file, apart from its reduction.
  bool action_layout = false;
  // At which token a syntax error is reported, or what was expected there.
  bool error_place = false;
  bool rule_and_token = false;  // yyn and yytoken.
  bool state = false;           // yystate.
  bool stacks = false;          // Their bottoms and their size: yyss, yyvs, yyls and yystacksize.
  bool stacked_states = false;  // The numbers in the stack of states, and not only its height.
};

struct Features {
  Features(const Specification& specification, Engine kind);

  [[nodiscard]] bool mentions(std::string_view name) const { return yy_names.contains(name); }
  [[nodiscard]] bool mentions_any(std::initializer_list<std::string_view> names) const;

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
  Observable observable;
};

// Whether a %destructor or %printer could tell that several symbols run one copy of it.
[[nodiscard]] bool can_tell_copies(const ActionCode& action);

// Whether `words[at]` is yyss or yyssp, other than in the height `yyssp - yyss`.
[[nodiscard]] bool reads_stacked_state(std::span<const std::string_view> words, std::size_t at);

// Reports the settings that cannot be honoured. None is ever silently ignored.
void check_settings(const Specification& specification, Engine engine, Diagnostics& diagnostics);

// The same for what cannot be honoured by a parser that forks.
void check_forking(const Specification& specification, Diagnostics& diagnostics);

}  // namespace takin::backend

// The directives of a .y file, other than those inside a rule.
#pragma once

#include "front/yacc/bison_cursor.h"

namespace takin::front {

class DeclarationReader {
public:
  explicit DeclarationReader(BisonCursor& cursor)
      : cursor_(cursor), draft_(cursor.draft()), semantics_(draft_.semantics) {}

  // Reads the directive or prologue at the cursor.
  void read(bool among_rules);

  // Whether the token is a directive that read() knows.
  [[nodiscard]] static bool is_declaration(const Token& token);
  // Reports the directive at the cursor as unknown, and throws SyntaxError.
  [[noreturn]] void reject_directive();

private:
  using Kind = Token::Kind;
  using Place = CodeBlock::Place;
  struct Directive;
  static std::span<const Directive> directives();
  static const Directive* find(std::string_view name);

  void read_token_or_nterm();
  void read_skip_or_mode();
  void read_type();
  void read_precedence();
  void read_start();
  void read_symbol_code();
  void read_union();
  void read_code();
  void read_default_precedence();
  void read_define();
  void read_flag();
  void read_string_option();
  void read_header();
  void read_expect();
  void read_parameters();
  void read_initial_action();
  void read_require();
  void read_partition();

  // Calls `declare` with each symbol of a list like `<tag> A B <tag> C`, after setting its type.
  template <class Declare>
  void read_typed_symbols(Declare declare);
  void read_token_code(const Occurrence& symbol);
  void read_alias(const Occurrence& symbol);
  void note_conflict_directive();
  void set_option(std::string_view name, std::string value);
  [[nodiscard]] std::string_view name() const;

  BisonCursor& cursor_;
  Draft& draft_;
  Semantics& semantics_;
  const Directive* directive_ = nullptr;
  Span span_;  // Of the directive's name.
  int precedence_level_ = 0;
  bool union_seen_ = false;
};

}  // namespace takin::front

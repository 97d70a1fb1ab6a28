// What the declarations of a .y file mean.
#pragma once

#include "front/yacc/context.h"
#include "front/yacc/directives.h"

namespace takin::front::yacc {

class DeclarationLowering {
public:
  explicit DeclarationLowering(Context context)
      : context_(context), draft_(context.draft), semantics_(draft_.semantics) {}

  // In the order of the file.
  void lower(syntax::Node declaration, const Directive& directive, bool is_among_rules);
  void lower_prologue(syntax::Node prologue);

private:
  using Node = syntax::Node;

  void lower_arguments(Node declaration, const Directive& directive);
  // Calls `declare` with each entry of a list like `<tag> A B <tag> C` and its symbol, after
  // setting its type.
  template <class Declare>
  void lower_entries(Node declaration, Declare declare);
  void lower_token_code(Node entry, const Occurrence& symbol);
  void lower_symbols(Node declaration, SymbolKind kind);
  void lower_precedence(Node declaration, std::string_view name);
  void lower_start(Node symbol);
  void lower_symbol_code(Node declaration, std::string_view name);
  void lower_union(Node declaration);
  void lower_code(Node declaration);
  void lower_define(Node declaration);
  void lower_option(Node declaration, const Directive& directive);
  void lower_require(Node version);
  void lower_pattern(Node entry, NameId token, Span span);
  void lower_modes(Node declaration);
  void lower_layout(Node declaration, std::string_view name);
  ModeId mention_mode(Node name);

  Context context_;
  Draft& draft_;
  Semantics& semantics_;
  int precedence_level_ = 0;
  bool union_seen_ = false;
};

}  // namespace takin::front::yacc

// What the lowering of declarations and of rules share.
#pragma once

#include <string>

#include "front/lowering/draft.h"
#include "front/yacc/lexer.h"

namespace takin::front::yacc {

struct Context {
  const Source& source;
  Draft& draft;
  Diagnostics& diagnostics;

  [[nodiscard]] std::string_view text(syntax::Node node) const { return source.text(node.span()); }
  [[nodiscard]] std::string value(syntax::Node token) const { return value_of(token, source); }
  [[nodiscard]] int number(syntax::Node integer) const { return number_of(integer, source); }
  [[nodiscard]] Code code(syntax::Node token) const {
    return {value(token), inside_of(token, source)};
  }

  // Enters the symbol that a token stands for into the draft.
  [[nodiscard]] Occurrence mention(syntax::Node token) const;
  // Reads the %expect or %expect-rr of a declaration or an annotation.
  void read_expectation(syntax::Node node, ExpectedConflicts& expected) const;
  // Notes a construct that POSIX Yacc lacks.
  void warn_not_posix(Span span, std::string_view construct) const;
};

}  // namespace takin::front::yacc

// The user's code on its way into a generated file: references replaced, and #line around it.
#pragma once

#include <string>

#include "grammar/specification.h"

namespace takin::emit {

class UserCode {
public:
  UserCode(const Specification& specification, const Source& source);

  // Whole lines, each with its line end.
  [[nodiscard]] std::string blocks(CodeBlock::Place place) const;
  [[nodiscard]] std::string action(const ActionCode& action, std::string_view value = "yyval",
                                   std::string_view location = "yyloc") const;

  // The member of YYSTYPE that holds a symbol's value, under `%define api.value.type union`.
  [[nodiscard]] std::string union_member(SymbolId symbol) const;

private:
  [[nodiscard]] std::string placed(std::string_view text, Span span) const;

  const Specification* specification_;
  const Source* source_;
  bool has_line_directives_;
  bool tags_are_types_;
};

// Completes the #line directives that lead back from user code to the generated file.
[[nodiscard]] std::string number_lines(std::string_view text, std::string_view file_name);

}  // namespace takin::emit

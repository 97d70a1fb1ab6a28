// The user's code on its way into a generated file: references replaced, and #line around it.
#pragma once

#include <string>

#include "backend/code/features.h"

namespace takin::backend {

class UserCode {
public:
  UserCode(const Specification& specification, const Features& features, const Source& source);

  // Whole lines, each with its line end.
  [[nodiscard]] std::string placed(std::string_view text, Span span) const;
  [[nodiscard]] std::string blocks(CodeBlock::Place place) const;
  [[nodiscard]] std::string action(const ActionCode& action, std::string_view value = "yyval",
                                   std::string_view location = "yyloc") const;

  // The statement that merges the value at `yyearlier` with the top of the stack, into the top.
  [[nodiscard]] std::string merge(const std::string& function, const std::string& type) const;

  // The value that `slot` holds, as one of this type, or as it is.
  [[nodiscard]] std::string typed(const std::string& slot, const std::string& type) const;

  // $n and @n, by their distance from the top of the stack.
  [[nodiscard]] std::string value_at(std::ptrdiff_t offset, const std::string& type) const;
  [[nodiscard]] std::string location_at(std::ptrdiff_t offset) const;

  // A file's name as #line and include guards give it, after --file-prefix-map.
  [[nodiscard]] std::string mapped_path(std::string_view path) const;

  // The member of YYSTYPE that holds a symbol's value, under `%define api.value.type union`.
  [[nodiscard]] std::string union_member(SymbolId symbol) const;

private:
  [[nodiscard]] std::string as_operand(const std::string& slot, const std::string& type) const;
  [[nodiscard]] std::string held(const HeldReference& reference) const;
  [[nodiscard]] std::string absent_value(const std::string& type) const;

  const Specification* specification_;
  const Features* features_;
  const Source* source_;
  bool has_line_directives_;
  bool tags_are_types_;
};

// Completes the #line directives that lead back from user code to the generated file.
[[nodiscard]] std::string number_lines(std::span<const std::string_view> pieces,
                                       std::string_view file_name);

}  // namespace takin::backend

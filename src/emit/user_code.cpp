#include "emit/user_code.h"

#include <fmt/core.h>

#include <algorithm>

#include "emit/c_text.h"
#include "support/text.h"

namespace takin::emit {
namespace {

// Stands for a #line back to the generated file. The readers refuse a grammar that holds one.
constexpr char return_marker = '\0';

}  // namespace

UserCode::UserCode(const Specification& specification, const Source& source)
    : specification_(&specification),
      source_(&source),
      has_line_directives_(!specification.semantics.settings.has("%no-lines")) {
  const Setting* type = specification.semantics.settings.find("api.value.type");
  tags_are_types_ =
      type != nullptr && type->value == "union" && type->quoting != Setting::Quoting::braces;
}

std::string UserCode::placed(std::string_view text, Span span) const {
  if (!has_line_directives_) return std::string(text) + '\n';
  constexpr std::size_t widest_indent = 200;
  const Position position = source_->position(span.begin);
  // The indent makes the compiler's columns match the grammar's.
  const std::size_t indent =
      text.starts_with('\n') ? 0 : std::min(position.column - 1, widest_indent);
  // A final backslash would swallow the next line.
  const std::string_view spacer = trim(text).ends_with('\\') ? "\n" : "";
  return fmt::format("#line {} {}\n{:{}}{}\n{}{}\n", position.line, c_string(position.file), "",
                     indent, text, spacer, return_marker);
}

std::string UserCode::blocks(CodeBlock::Place place) const {
  std::string text;
  for (const CodeBlock& block : specification_->semantics.blocks) {
    if (block.place == place) text += placed(block.code.text, block.code.span);
  }
  return text;
}

std::string UserCode::action(const ActionCode& action, std::string_view value,
                             std::string_view location) const {
  std::string text;
  for (const auto& part : action.parts) {
    if (const auto* plain = std::get_if<std::string>(&part)) {
      text += *plain;
      continue;
    }
    const auto& [kind, offset, type, left_index] = std::get<Reference>(part);
    const bool is_value = kind == Reference::Kind::value;
    const std::string slot = offset ? fmt::format("{}[{}]", is_value ? "yyvsp" : "yylsp", *offset)
                                    : std::string(is_value ? value : location);
    if (type.empty()) {
      text += fmt::format("({})", slot);
    } else if (tags_are_types_) {
      text += fmt::format("(*({}*) (void*) &{})", type, slot);
    } else {
      text += fmt::format("({}.{})", slot, type);
    }
  }
  return placed(text, action.span);
}

std::string UserCode::union_member(SymbolId symbol) const {
  const std::string& name = specification_->grammar[symbol].name;
  if (!is_c_identifier(name)) return fmt::format("yykind_{}", raw(symbol));
  return specification_->semantics.settings.value_or("api.token.prefix", "") + name;
}

std::string number_lines(std::string_view text, std::string_view file_name) {
  const std::string quoted_name = c_string(file_name);
  std::string result;
  result.reserve(text.size() + text.size() / 8);
  std::ptrdiff_t line = 1;
  for (std::size_t at = 0; (at = text.find(return_marker)) != std::string_view::npos;) {
    const std::string_view before = text.substr(0, at);
    line += std::ranges::count(before, '\n');
    result += before;
    result += fmt::format("#line {} {}", line + 1, quoted_name);
    text.remove_prefix(at + 1);
  }
  return result += text;
}

}  // namespace takin::emit

#include "backend/code/user_code.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/code/c_text.h"
#include "base/text.h"

namespace takin::backend {
namespace {

// Stands for a #line back to the generated file. The readers refuse a grammar that holds one.
constexpr char return_marker = '\0';

}  // namespace

UserCode::UserCode(const Specification& specification, const Features& features,
                   const Source& source)
    : specification_(&specification),
      features_(&features),
      source_(&source),
      has_line_directives_(!specification.semantics.settings.no_lines.value) {
  tags_are_types_ =
      specification.semantics.settings.value_type.value == Settings::ValueType::union_of_tags;
}

std::string UserCode::placed(std::string_view text, Span span) const {
  if (!has_line_directives_ || !span.known()) return std::string(text) + '\n';
  constexpr std::size_t widest_indent = 200;
  const Position position = source_->position(span.begin);
  // The indent makes the compiler's columns match the grammar's.
  const std::size_t indent =
      text.starts_with('\n') ? 0 : std::min(position.column - 1, widest_indent);
  // A final backslash would swallow the next line.
  const std::string_view spacer = trim(text).ends_with('\\') ? "\n" : "";
  // A grammar's own #line can give numbers that C does not allow.
  const std::size_t line = std::clamp<std::size_t>(position.line, 1, INT32_MAX);
  return fmt::format("#line {} {}\n{:{}}{}\n{}{}\n", line, c_string(mapped_path(position.file)), "",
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
    if (const auto* reference = std::get_if<HeldReference>(&part)) {
      text += held(*reference);
      continue;
    }
    const auto& [kind, offset, type, left_index, is_absent] = std::get<Reference>(part);
    if (kind == Reference::Kind::value && is_absent) {
      text += absent_value(type);
    } else if (kind == Reference::Kind::value) {
      text += offset ? value_at(*offset, type)
                     : typed(left_index == 0 ? std::string(value)
                                             : fmt::format("yyleft[{}]", left_index - 1),
                             type);
    } else {
      text += fmt::format("({})", offset            ? location_at(*offset)
                                  : left_index == 0 ? std::string(location)
                                                    : fmt::format("yyleft_at[{}]", left_index - 1));
    }
  }
  if (action.is_predicate) {
    text.front() = '(';
    text.back() = ')';
    return placed(text, action.span);
  }
  return "{ YYEND_OWN_CODE\n" + placed(text, action.span) + "YYBEGIN_OWN_CODE }\n";
}

std::string UserCode::merge(const std::string& function, const std::string& type) const {
  // The function takes whole values, unless they are variants.
  const std::string operand_type = features_->has_variants ? type : "";
  return fmt::format("{} = {}({}, {});", typed("yyvsp[0]", type), function,
                     typed("yyearlier[0]", operand_type), typed("yyvsp[0]", operand_type));
}

std::string UserCode::typed(const std::string& slot, const std::string& type) const {
  if (type.empty()) return fmt::format("({})", slot);
  if (features_->has_variants) return fmt::format("{}.as<{}>()", slot, type);
  return tags_are_types_ ? fmt::format("YYVALUE_AS({}, {})", slot, type)
                         : fmt::format("({}.{})", slot, type);
}

std::string UserCode::absent_value(const std::string& type) const {
  // A comma in a type would split the arguments of a macro, were it not in parentheses.
  if (features_->has_variants) return fmt::format("(typename std::decay<{}>::type())", type);
  return typed("YYNO_VALUE", type);
}

// If no slot is filled, the last has the absent value, and the location is that of the rule.
std::string UserCode::held(const HeldReference& reference) const {
  std::string slot;
  for (const SlotId one : std::span(reference.slots).first(reference.slots.size() - 1)) {
    slot += fmt::format("YYIS_FILLED({0}) ? {0} : ", raw(one));
  }
  slot += std::to_string(raw(reference.slots.back()));
  if (reference.kind == Reference::Kind::location) {
    return fmt::format("(*(YYIS_FILLED({0}) ? &YYSLOT_LOCATION({0}) : &yyloc))", slot);
  }
  return as_operand(fmt::format("YYSLOT_VALUE({})", slot), reference.type);
}

std::string UserCode::value_at(std::ptrdiff_t offset, const std::string& type) const {
  return as_operand(fmt::format("yyvsp[{}]", offset), type);
}

std::string UserCode::as_operand(const std::string& slot, const std::string& type) const {
  const std::string value = typed(slot, type);
  const bool moves = features_->is_class && specification_->semantics.settings.automove.value;
  return moves ? "std::move(" + value + ')' : value;
}

std::string UserCode::location_at(std::ptrdiff_t offset) const {
  return fmt::format("yylsp[{}]{}", offset, features_->is_class ? ".location" : "");
}

std::string UserCode::mapped_path(std::string_view path) const {
  for (const auto& [from, to] : specification_->semantics.settings.path_prefixes.value) {
    if (path.starts_with(from)) return to + std::string(path.substr(from.size()));
  }
  return std::string(path);
}

std::string UserCode::union_member(SymbolId symbol) const {
  const std::string& name = specification_->grammar[symbol].name;
  if (!is_c_identifier(name) || specification_->grammar.original(symbol) != symbol)
    return fmt::format("yykind_{}", raw(symbol));
  return specification_->semantics.settings.token_prefix.value + name;
}

std::string number_lines(std::span<const std::string_view> pieces, std::string_view file_name) {
  const std::string quoted_name = c_string(file_name);
  std::size_t size = 0;
  for (const std::string_view piece : pieces) size += piece.size();
  std::string result;
  result.reserve(size + size / 8);
  std::ptrdiff_t line = 1;
  std::size_t counted = 0;
  for (std::string_view text : pieces) {
    for (std::size_t at = 0; (at = text.find(return_marker)) != std::string_view::npos;) {
      result += text.substr(0, at);
      line += std::ranges::count(std::string_view(result).substr(counted), '\n');
      counted = result.size();
      result += fmt::format("#line {} {}", line + 1, quoted_name);
      text.remove_prefix(at + 1);
    }
    result += text;
  }
  return result;
}

}  // namespace takin::backend

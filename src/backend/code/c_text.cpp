#include "backend/code/c_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "base/diagnostic.h"
#include "base/text.h"
#include "grammar/lexer/characters.h"

namespace takin::backend {
namespace {

// Also escapes the characters that change the direction of text. They could make the rest of a line
// of code read otherwise than it compiles, and so compilers warn of them.
std::string printable_in_code(std::string_view text) {
  std::string result = printable(text);
  for (std::size_t at = 0; (at = result.find('\xe2', at)) != std::string::npos; ++at) {
    const std::string character(character_at(result, at));
    const char32_t code = lexer::code_point(character);
    if ((code < 0x202a || code > 0x202e) && (code < 0x2066 || code > 0x2069) && code != 0x200e &&
        code != 0x200f)
      continue;
    std::string escapes;
    for (const char c : character)
      escapes += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    result.replace(at, character.size(), escapes);
  }
  return result;
}

}  // namespace

std::string c_string(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    const bool would_be_trigraph = c == '?' && escaped.ends_with('?');
    if (c == '"' || c == '\\' || would_be_trigraph) escaped += '\\';
    escaped += c;
  }
  return '"' + printable_in_code(escaped) + '"';
}

std::string c_comment(std::string_view text) {
  std::string comment = "/* ";
  for (const char c : printable_in_code(text)) {
    const std::array pair{comment.back(), c};
    const std::string_view last_two(pair.data(), pair.size());
    if (last_two == "*/" || last_two == "/*" || last_two == "??") comment += '\\';
    comment += c;
  }
  return comment + " */";
}

std::string c_header_name(std::string_view name) {
  if (name.find_first_of("\"\n\r") != std::string_view::npos) {
    throw LimitExceeded("C cannot include " + printable(name) +
                        ": its name has a quote or a line break");
  }
  std::string quoted = "\"";
  for (const char c : name) {
    // There are no escapes here, but trigraphs are replaced before lines are joined.
    if (c == '?' && quoted.ends_with('?')) quoted += "\\\n";
    quoted += c;
  }
  return quoted + '"';
}

std::string c_type_for(std::size_t largest) {
  if (largest <= UINT8_MAX) return "unsigned char";
  return largest <= UINT16_MAX ? "unsigned short" : "unsigned";
}

std::string c_initializer(std::span<const std::uint32_t> values, std::size_t fields) {
  constexpr std::ptrdiff_t line_width = 84;
  constexpr std::size_t longest_value = sizeof "{4294967295},";
  std::string text;
  text.reserve(6 * values.size());
  std::string line(line_width + fields * longest_value, ' ');
  char* const start = line.data() + 2;
  char* end = start;
  for (; !values.empty(); values = values.subspan(fields)) {
    if (end - line.data() > line_width) {
      text.append(line.data(), end) += '\n';
      end = start;
    }
    if (fields > 1) *end++ = '{';
    for (const std::uint32_t value : values.first(fields)) {
      end = std::to_chars(end, line.data() + line.size(), value).ptr;
      *end++ = ',';
    }
    if (fields == 1) continue;
    end[-1] = '}';
    *end++ = ',';
  }
  text.append(line.data(), end);
  return text;
}

std::string_view declared_name(std::string_view declaration) {
  declaration = trim(declaration);
  // In a pointer to a function, the name comes before the parameters.
  if (const std::size_t pointer = declaration.find("(*"); pointer != std::string_view::npos) {
    declaration = declaration.substr(0, declaration.find(')', pointer));
  }
  declaration = declaration.substr(0, declaration.find('['));
  while (!declaration.empty() && !is_word_character(declaration.back())) {
    declaration.remove_suffix(1);
  }
  std::size_t begin = declaration.size();
  while (begin > 0 && is_word_character(declaration[begin - 1])) --begin;
  return declaration.substr(begin);
}

void fill_array(Holes& holes, const std::string& name, const std::vector<std::uint32_t>& values,
                std::size_t fields) {
  holes.set(name, c_initializer(values, fields))
      .set(name + "_type", c_type_for(values.empty() ? 0 : std::ranges::max(values)));
}

}  // namespace takin::backend

// The directives that start a declaration in a .y file.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "grammar/syntax_tree.h"

namespace takin::front::yacc {

struct Directive {
  // Directives of one form take the same arguments.
  enum class Form : std::uint8_t {
    token,
    nonterminal,
    type,
    precedence,
    start,
    union_members,
    symbol_code,
    code,
    default_precedence,
    partition,
    skip,
    mode,
    layout,
    soft,
    inlined,
    define,
    expect,
    parameters,
    initial_action,
    require,
    import,
    header,
    string_option,
    flag,
  };
  enum Trait : std::uint8_t { posix = 1, fits_among_rules = 2 };

  std::string_view name;
  Form form;
  int traits = 0;
  // For a flag, the setting and its value.
  std::string_view setting = name;
  std::string_view value = {};
  std::string_view replacement = {};  // Makes it deprecated.
};

[[nodiscard]] std::span<const Directive> directives();

// Whether it is one of the directives that say more of a pattern, such as %push.
[[nodiscard]] bool follows_pattern(std::string_view spelling);

// Null if no declaration starts so.
[[nodiscard]] const Directive* find_directive(std::string_view spelling);

// Null if the node is no declaration, or a malformed one.
[[nodiscard]] const Directive* directive_of(syntax::Node node, const Source& source);

// The offset of the first %%, which a file without syntax errors has.
[[nodiscard]] std::uint32_t end_of_declarations(const syntax::Tree& tree);

}  // namespace takin::front::yacc

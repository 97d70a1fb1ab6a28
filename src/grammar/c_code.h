// Just enough of C's lexical rules to find the braces and references in user code.
#pragma once

#include <cstdint>
#include <string_view>

namespace takin::front {

// A stretch of code in which braces, `$` and `@` mean nothing, or else one character.
struct CodePiece {
  enum class Kind : std::uint8_t { character, comment, literal };

  Kind kind;
  std::size_t end;
  // What should have closed it. An open literal ends at its line's end, a comment at the text's.
  std::string_view missing = {};
};

[[nodiscard]] CodePiece code_piece_at(std::string_view code, std::size_t offset);

}  // namespace takin::front

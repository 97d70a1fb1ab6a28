#include "grammar/c_code.h"

#include "base/text.h"

namespace takin::front {
namespace {

// Skips any backslash-newline pairs, which C removes before it looks for tokens.
std::size_t skip_splices(std::string_view code, std::size_t at) {
  while (at < code.size() && code[at] == '\\') {
    const std::size_t after = code.find_first_not_of(" \t\f\v\r", at + 1);
    if (after == std::string_view::npos || code[after] != '\n') break;
    at = after + 1;
  }
  return at;
}

CodePiece block_comment(std::string_view code, std::size_t at) {
  while ((at = code.find('*', at)) != std::string_view::npos) {
    at = skip_splices(code, at + 1);
    if (code.substr(at).starts_with('/')) return {CodePiece::Kind::comment, at + 1};
  }
  return {CodePiece::Kind::comment, code.size(), "*/"};
}

CodePiece line_comment(std::string_view code, std::size_t at) {
  while ((at = skip_splices(code, at)) < code.size() && code[at] != '\n') ++at;
  return {CodePiece::Kind::comment, at};
}

CodePiece quoted(std::string_view code, std::size_t start) {
  std::size_t at = start + 1;
  while ((at = skip_splices(code, at)) < code.size() && code[at] != '\n') {
    if (code[at] == code[start]) return {CodePiece::Kind::literal, at + 1};
    at = code[at] == '\\' ? std::min(code.size(), skip_splices(code, at + 1) + 1) : at + 1;
  }
  return {CodePiece::Kind::literal, at, code.substr(start, 1)};
}

// The identifier or number that ends at `end`.
std::string_view word_before(std::string_view code, std::size_t end) {
  constexpr std::size_t longest = 80;
  std::size_t begin = end;
  while (begin > 0 && end - begin < longest) {
    const bool separator =
        code[begin - 1] == '\'' && begin > 1 && begin < end && is_digit(code[begin - 2]);
    if (!is_word_character(code[begin - 1]) && !separator) break;
    --begin;
  }
  return code.substr(begin, end - begin);
}

// The quote in 1'000.
bool is_digit_separator(std::string_view code, std::size_t at) {
  const std::string_view word = word_before(code, at);
  return !word.empty() && is_digit(word.front()) && at + 1 < code.size() &&
         is_word_character(code[at + 1]);
}

// The end of a C++ raw string whose quote is at `at`, or npos.
std::size_t raw_string_end(std::string_view code, std::size_t at) {
  constexpr std::size_t longest_delimiter = 16;
  const std::string_view prefix = word_before(code, at);
  if (prefix != "R" && prefix != "LR" && prefix != "uR" && prefix != "UR" && prefix != "u8R") {
    return std::string_view::npos;
  }
  const std::string_view head = code.substr(at + 1, longest_delimiter + 1);
  const std::size_t open = head.find_first_of("() \"\\\n");
  if (open == std::string_view::npos || head[open] != '(') return std::string_view::npos;
  const std::string closer = ')' + std::string(head.substr(0, open)) + '"';
  const std::size_t close = code.find(closer, at + open + 2);
  return close == std::string_view::npos ? close : close + closer.size();
}

}  // namespace

CodePiece code_piece_at(std::string_view code, std::size_t offset) {
  if (code[offset] == '/') {
    const std::size_t second = skip_splices(code, offset + 1);
    if (code.substr(second).starts_with('*')) return block_comment(code, second + 1);
    if (code.substr(second).starts_with('/')) return line_comment(code, second + 1);
  } else if (code[offset] == '"') {
    const std::size_t end = raw_string_end(code, offset);
    return end == std::string_view::npos ? quoted(code, offset)
                                         : CodePiece{CodePiece::Kind::literal, end};
  } else if (code[offset] == '\'' && !is_digit_separator(code, offset)) {
    return quoted(code, offset);
  }
  return {CodePiece::Kind::character, offset + 1};
}

}  // namespace takin::front

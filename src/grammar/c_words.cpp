#include "grammar/c_words.h"

#include <algorithm>
#include <string>

#include "base/text.h"
#include "grammar/c_code.h"

namespace takin::front {
namespace {

// `list` has a space before and after each name.
bool is_among(std::string_view list, std::string_view name) {
  return list.find(' ' + std::string(name) + ' ') != std::string_view::npos;
}

bool is_keyword(std::string_view name) {
  return is_among(
      " alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await"
      " co_return co_yield compl concept const const_cast consteval constexpr constinit continue"
      " decltype default delete do double dynamic_cast else enum explicit export extern false float"
      " for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr"
      " operator or or_eq private protected public register reinterpret_cast requires restrict"
      " return short signed sizeof static static_assert static_cast struct switch template this"
      " thread_local throw true try typedef typeid typename typeof union unsigned using virtual "
      "void"
      " volatile while xor xor_eq ",
      name);
}

}  // namespace

std::vector<std::string_view> code_words(std::string_view code) {
  std::vector<std::string_view> words;
  for (std::size_t at = 0, end = 0; at < code.size(); at = end) {
    const CodePiece piece = code_piece_at(code, at);
    end = piece.end;
    if (piece.kind != CodePiece::Kind::character || is_space(code[at])) continue;
    if (code.substr(at).starts_with("::")) ++end;
    while (is_word_character(code[at]) && end < code.size() && is_word_character(code[end])) ++end;
    words.push_back(code.substr(at, end - at));
  }
  return words;
}

std::vector<std::string_view> labels_in(const std::vector<std::string_view>& words) {
  std::vector<std::string_view> labels;
  std::size_t colons_owed = 0;
  for (std::size_t i = 2; i < words.size(); ++i) {
    if (words[i - 1] == "?" || words[i - 1] == "case") ++colons_owed;
    if (words[i] != ":") continue;
    if (colons_owed > 0) {
      --colons_owed;
    } else if (is_c_identifier(words[i - 1]) && !is_keyword(words[i - 1]) &&
               is_among(" { } ; : ) else do ", words[i - 2])) {
      labels.push_back(words[i - 1]);
    }
  }
  return labels;
}

std::vector<std::string_view> static_variables_in(std::span<const std::string_view> words) {
  std::vector<std::string_view> found;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word != "static" && *word != "thread_local" && *word != "_Thread_local") continue;
    bool is_constant = false;
    const auto ends_type = [](std::string_view one) { return is_among(" = ; ( { [ ", one); };
    for (const std::string_view one : std::span(word, std::find_if(word, words.end(), ends_type))) {
      is_constant = one == "const" || one == "constexpr" || (is_constant && one != "*");
    }
    if (!is_constant) found.push_back(*word);
  }
  return found;
}

std::string without_comments(std::string_view code) {
  std::string text;
  for (std::size_t at = 0, end = 0; at < code.size(); at = end) {
    const CodePiece piece = code_piece_at(code, at);
    end = piece.end;
    const bool is_break = code[at] == '\n' || code[at] == '\r';
    text += piece.kind == CodePiece::Kind::comment || is_break ? " " : code.substr(at, end - at);
  }
  return std::string(trim(text));
}

std::vector<std::string_view> directives_in(std::string_view code) {
  std::vector<std::string_view> directives;
  if (code.find('#') == std::string_view::npos) return directives;
  for (std::size_t at = 0; at < code.size(); at = code_piece_at(code, at).end) {
    if (code[at] != '#') continue;
    const std::size_t begin = at + 1;
    while (at < code.size() && (code[at] != '\n' || code.substr(0, at).ends_with('\\') ||
                                code.substr(0, at).ends_with("\\\r"))) {
      at = code_piece_at(code, at).end;
    }
    directives.push_back(code.substr(begin, at - begin));
    if (at == code.size()) break;
  }
  return directives;
}

bool is_taken_in_c(std::string_view name) {
  static constexpr std::string_view library =
      // <stdio.h>, <stdlib.h> and <string.h>, with the usual POSIX additions.
      " BUFSIZ EOF EXIT_FAILURE EXIT_SUCCESS FILE NULL RAND_MAX abort abs alloca atexit atof atoi"
      " atol bsearch calloc div exit fclose feof ferror fflush fgetc fgets fopen fprintf fputc "
      "fputs"
      " fread free fscanf fseek ftell fwrite getc getchar getenv getline index labs ldiv malloc"
      " perror printf putc putchar puts qsort rand random realloc remove rename rewind scanf select"
      " setenv snprintf sprintf srand sscanf stderr stdin stdout system uint ulong ungetc ushort"
      " memchr memcmp memcpy memmove memset strcat strchr strcmp strcpy strdup strlen strncmp"
      " strncpy strstr strtod strtok strtol"
      // Compilers, flex and byacc.
      " assert defined errno linux main std unix BEGIN ECHO INITIAL REJECT input unput"
      " data i newsize newss newvs ";
  return is_keyword(name) || is_among(library, name) || name.starts_with("yy") ||
         name.starts_with("YY") || name.starts_with('_') || name.ends_with("_t");
}

}  // namespace takin::front

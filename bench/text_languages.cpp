#include "text_languages.h"

#include <fmt/core.h>

#include <map>

#include "base/text.h"
#include "kit/process.h"
#include "kit/texts.h"
#include "workload.h"

namespace takin::bench {
namespace {

// Only takin's patterns check that the text is UTF-8.
const std::map<std::string, TokenPattern> json_patterns{
    {"STRING",
     {R"~("([^"\\\x00-\x1f]|\\["\\\/bfnrt]|\\u[0-9a-fA-F]{4})*")~",
      R"~(\"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\")~",
      R"~(["]([^"\\\x00-\x1f]|[\\]["\\/bfnrt]|[\\]"u"[0-9a-fA-F]{4})*["])~"}},
    {"NUMBER",
     {R"(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?)",
      R"(-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?)",
      R"("-"?("0"|[1-9][0-9]*)("."[0-9]+)?([eE][+-]?[0-9]+)?)"}},
};

const std::map<std::string, TokenPattern> c_patterns{
    {"NAME", {R"([a-z_]\w*)", "[a-z_][A-Za-z0-9_]*", "[a-z_][A-Za-z0-9_]*"}},
    {"TYPE_NAME", {R"([A-Z]\w*)", "[A-Z][A-Za-z0-9_]*", "[A-Z][A-Za-z0-9_]*"}},
    {"INTEGER", {R"(\d+|0x[0-9a-f]+)", "[0-9]+|0x[0-9a-f]+", R"([0-9]+|"0x"[0-9a-f]+)"}},
    {"REAL", {R"(\d+\.\d+)", R"([0-9]+\.[0-9]+)", R"([0-9]+"."[0-9]+)"}},
    {"CHARACTER", {R"('([^'\\\n]|\\.)')", R"('([^'\\\n]|\\.)')", R"([']([^'\\\n\x00]|[\\].)['])"}},
    {"STRING",
     {R"~("([^"\\\n]|\\.)*")~", R"~(\"([^"\\\n]|\\.)*\")~", R"(["]([^"\\\n\x00]|[\\].)*["])"}},
};

const std::map<std::string, std::string> odd_literals{
    {"NIL", "null"},           {"ARROW", "->"},         {"INCREMENT", "++"},
    {"DECREMENT", "--"},       {"SHIFT_LEFT", "<<"},    {"SHIFT_RIGHT", ">>"},
    {"AT_MOST", "<="},         {"AT_LEAST", ">="},      {"EQUAL", "=="},
    {"UNEQUAL", "!="},         {"AND", "&&"},           {"OR", "||"},
    {"ADD_TO", "+="},          {"SUBTRACT_FROM", "-="}, {"MULTIPLY_BY", "*="},
    {"DIVIDE_BY", "/="},       {"MODULO_BY", "%="},     {"SHIFT_LEFT_BY", "<<="},
    {"SHIFT_RIGHT_BY", ">>="}, {"AND_WITH", "&="},      {"XOR_WITH", "^="},
    {"OR_WITH", "|="},         {"ELLIPSIS", "..."},     {"WITHOUT_ELSE", ""},
};

template <const std::map<std::string, TokenPattern>& patterns>
Spelling spell(const Symbol& token) {
  if (const auto found = patterns.find(token.name); found != patterns.end())
    return {"", &found->second};
  const auto found = odd_literals.find(token.name);
  return {found != odd_literals.end() ? found->second : to_lower(token.word)};
}

std::string json_text(const Specification&, std::size_t size) {
  Random random(1);
  return kit::random_json(random, size);
}

std::string random_words(Random& random, std::size_t most, char separator) {
  static constexpr std::array words{
      "i",     "n",     "size", "node",   "buffer", "result", "next", "index",  "left",  "state",
      "count", "value", "p",    "length", "table",  "read",   "find", "offset", "error", "flags"};
  std::string text = random.pick(words);
  for (std::size_t more = random.below(most); more > 0; --more)
    text += separator + std::string(random.pick(words));
  return text;
}

std::string c_token(const Symbol& token, Random& random) {
  if (token.name == "NAME") return random_words(random, 3, '_');
  if (token.name == "TYPE_NAME") return 'T' + random_words(random, 2, '_');
  if (token.name == "INTEGER")
    return std::to_string(random.below(std::size_t{2} << random.below(12)));
  if (token.name == "REAL") return fmt::format("{}.{}", random.below(100), random.below(100));
  if (token.name == "CHARACTER") return random.one_in(4) ? R"('\n')" : "'x'";
  if (token.name == "STRING")
    return '"' + random_words(random, 6, ' ') + (random.one_in(3) ? R"(\n")" : "\"");
  return spell<c_patterns>(token).literal;
}

// Laid out as people do: indented, with comments, and without spaces inside brackets.
std::string c_text(const Specification& specification, std::size_t size) {
  const Grammar& grammar = specification.grammar;
  Random random(1);
  std::string text;
  std::size_t depth = 0;
  for (const SymbolId token : random_input(grammar, Mix::skewed, size / 3)) {
    if (token == end_token && text.size() >= size) break;
    if (token == end_token) continue;
    const std::string word = c_token(grammar[token], random);
    const auto is_any = [](char c, std::string_view set) {
      return set.find(c) != std::string_view::npos;
    };
    const char last = text.empty() ? '(' : text.back();
    if (word == "}") --depth;
    if (is_any(last, ";{}")) {
      const std::string line = '\n' + std::string(2 * depth, ' ');
      text += random.one_in(6) ? line + "// " + random_words(random, 10, ' ') + line : line;
    } else if (!is_any(last, "([") && !is_any(word[0], ")];,") &&
               !(is_word_character(last) && is_any(word[0], "(["))) {
      text += ' ';
    }
    if (word == "{") ++depth;
    text += word;
  }
  if (text.size() < size) throw std::logic_error("too few tokens for the text");
  return text;
}

}  // namespace

std::vector<TextLanguage> text_languages() {
  return {{kit::source_path("bench/grammars/json.y"),
           {R"([ \t\r\n]+)", R"([ \t\r\n]+)", R"([ \t\r\n]+)"},
           spell<json_patterns>,
           json_text},
          {kit::source_path("bench/grammars/clike.y"),
           {R"([ \t\r\n]+|\/\/.*)", R"([ \t\r\n]+|"//".*)", R"([ \t\r\n]+|"//"[^\n\x00]*)"},
           spell<c_patterns>,
           c_text}};
}

}  // namespace takin::bench

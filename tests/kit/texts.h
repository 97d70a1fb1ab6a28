// Parsing text in tests and benchmarks, and texts to parse.
#pragma once

#include <array>

#include "base/random.h"
#include "kit/runs.h"
#include "runtime/parse.h"

namespace takin::kit {

// What `takin parse` makes of a grammar with patterns. Throws if it has an error or a conflict.
struct TextParser {
  explicit TextParser(std::string grammar_text);

  [[nodiscard]] runtime::Result parse(std::string_view text) const {
    return runtime::detail::parse(*tables, text);
  }
  // "(pair key:NAME'a' = value:(list ...))", with "?" after a missing token.
  [[nodiscard]] std::string outline(runtime::Node node) const;
  // "1:5: message" for each error.
  [[nodiscard]] std::vector<std::string> errors(std::string_view text) const;

  Specification specification;
  tables::RuntimeTables tables;
};

struct TextExample {
  const char* name;    // Of the grammar in examples/.
  const char* sample;  // A path in the source tree.
};
constexpr std::array<TextExample, 5> text_examples{{
    {"json", "examples/inputs/sample.json"},
    {"calc", "examples/inputs/sample.calc"},
    {"config", "examples/inputs/sample.conf"},
    {"outline", "examples/inputs/sample.outline"},
    {"script", "examples/inputs/sample.script"},
}};

// Over a, b and c, in the syntax that takin shares with std::regex. It matches no empty string.
[[nodiscard]] std::string random_pattern(Random& random);
// Takes any text of those letters, as a list of the tokens P0 to P3, 'a', 'b' and 'c'.
[[nodiscard]] std::string random_lexer_grammar(Random& random);
// Long runs of a short motif, on which such a lexer often has to back up far.
[[nodiscard]] std::string random_letters(Random& random);

// A valid document of at least `size` bytes, with every kind of value, escape and layout.
[[nodiscard]] std::string random_json(Random& random, std::size_t size);

// A valid `text` with one token deleted, doubled, replaced by another of its tokens, or with such a
// token put before it.
[[nodiscard]] std::string mutate_token(const TextParser& parser, const std::string& text,
                                       Random& random);

}  // namespace takin::kit

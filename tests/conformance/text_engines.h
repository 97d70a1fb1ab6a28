// Everything that both lexes and parses text, behind one interface.
#pragma once

#include "conformance/engines.h"

namespace takin::conformance {

// A grammar with patterns and no code.
struct TextJob {
  // Throws if it has a conflict at which it does not fork.
  explicit TextJob(std::string grammar_text);

  std::string grammar;
  Specification specification;
  tables::RuntimeTables tables;
  std::vector<std::string> texts;
};

struct TextAnswer {
  bool is_sentence = false;
  // "NAME 1.1-1.4" for each token that is shifted, but the end of input and %same-line.
  std::vector<std::string> tokens = {};
  // Engines differ by design in what they make of such a text.
  bool has_lexical_error = false;
  bool is_ambiguous = false;
};

// For each job, an answer for each text.
using TextAnswers = std::vector<std::vector<TextAnswer>>;

[[nodiscard]] TextAnswers lex_natively(std::span<const TextJob> jobs);
// It gives tokens only for a sentence.
[[nodiscard]] TextAnswers lex_in_pages(std::span<const TextJob> jobs);
[[nodiscard]] TextAnswers lex_in_generated(std::span<const TextJob> jobs, Language language,
                                           const std::string& back_end);

}  // namespace takin::conformance

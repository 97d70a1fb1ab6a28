// The benchmark's grammars as languages of text: their tokens for three lexers, and input.
#pragma once

#include <filesystem>
#include <vector>

#include "grammar/specification.h"

namespace takin::bench {

struct TokenPattern {
  const char* takin;
  const char* flex;
  const char* re2c;
};

// Neither, for a token that only gives precedence.
struct Spelling {
  std::string literal = {};
  const TokenPattern* pattern = nullptr;
};

struct TextLanguage {
  std::filesystem::path grammar;
  TokenPattern blanks;
  Spelling (*spell)(const Symbol& token);
  std::string (*make_text)(const Specification& specification, std::size_t size);
};

[[nodiscard]] std::vector<TextLanguage> text_languages();

}  // namespace takin::bench

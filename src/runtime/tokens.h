// Tokens, where they come from, and where they wait.
#pragma once

#include "runtime/tables.h"

namespace takin::runtime::detail {

struct Token {
  std::uint32_t symbol = end_of_input;
  bool is_missing = false;  // A repair made it up.
  Span span = {};
};

// The built-in lexer, or any other.
class TokenSource {
public:
  virtual ~TokenSource() = default;

  // After the last token, it gives the end of input again and again. `state` is that of the parser
  // that waits for the token, or nothing if the token is read ahead of the parser.
  virtual Token next(std::uint32_t state) = 0;
};

// Reads up to the end of input, which is the last of the result.
inline std::vector<Token> read_all(TokenSource& source) {
  std::vector<Token> tokens;
  do {
    tokens.push_back(source.next(nothing));
  } while (tokens.back().symbol != end_of_input);
  return tokens;
}

// Tokens that are known already. The last is the end of input.
class TokenList final : public TokenSource {
public:
  explicit TokenList(const std::vector<Token>& tokens) : tokens_(tokens) {}

  Token next(std::uint32_t /*state*/) override {
    return tokens_[std::min(next_++, tokens_.size() - 1)];
  }

private:
  const std::vector<Token>& tokens_;
  std::size_t next_ = 0;
};

// The tokens that have been read and may still be needed. A position counts from the start of the
// input.
class TokenQueue {
public:
  explicit TokenQueue(TokenSource& source) : source_(source) {}

  // Reads no further than it must.
  Token at(std::uint32_t position, std::uint32_t state = nothing) {
    for (; end_ <= position; ++end_) tokens_.push_back(source_.next(state));
    return tokens_[position - first_];
  }

  [[nodiscard]] std::uint32_t first() const { return first_; }
  // The position of the first token that has not been read.
  [[nodiscard]] std::uint32_t end() const { return end_; }

  void forget_before(std::uint32_t position) {
    tokens_.erase(tokens_.begin(), tokens_.begin() + (position - first_));
    first_ = position;
  }

private:
  TokenSource& source_;
  std::vector<Token> tokens_;
  std::uint32_t first_ = 0;
  std::uint32_t end_ = 0;
};

}  // namespace takin::runtime::detail

// Tokens, where they come from, and where they wait.
#pragma once

#include "runtime/tables.h"

namespace takin::runtime::detail {

struct Token {
  std::uint32_t symbol = end_of_input;
  bool is_missing = false;  // A repair made it up.
  Span span = {};
};

// What a lexer can ask of the parser. This one is no parser, and takes nothing.
class ParserContext {
public:
  virtual ~ParserContext() = default;

  // Whether a sentence can go on with the token, and after it with `then`, unless that is nothing.
  virtual bool takes(std::uint32_t /*token*/, std::uint32_t /*then*/) { return false; }
  // The same, where no other token can. A parser that reports no errors may as well say yes.
  virtual bool takes_as_last_resort(std::uint32_t token) { return takes(token, nothing); }
  // False once the tokens so far are known to hold a syntax error.
  virtual bool is_viable() { return true; }
};

// The built-in lexer, or any other.
class TokenSource {
public:
  virtual ~TokenSource() = default;

  // After the last token, it gives the end of input again and again.
  virtual Token next(ParserContext& parser) = 0;
};

// Tokens that are known already. The last is the end of input.
class TokenList final : public TokenSource {
public:
  explicit TokenList(const std::vector<Token>& tokens) : tokens_(tokens) {}

  Token next(ParserContext& /*parser*/) override {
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
  TokenQueue(TokenSource& source, ParserContext& parser) : source_(source), parser_(parser) {}

  // Reads no further than it must.
  Token at(std::uint32_t position) {
    for (; end_ <= position; ++end_) tokens_.push_back(source_.next(parser_));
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
  ParserContext& parser_;
  std::vector<Token> tokens_;
  std::uint32_t first_ = 0;
  std::uint32_t end_ = 0;
};

}  // namespace takin::runtime::detail

// From a lexer's tokens to a syntax tree. A parser takes each token once, and opens and closes
// nodes around them; the builder sees to it that no byte is lost.
#pragma once

#include <vector>

#include "grammar/syntax_tree.h"

namespace takin::syntax {

struct Token {
  Kind kind;
  Span span;
  // It starts a rule or, in a notation of lines, a line. Only the lexer can see that.
  bool is_first = false;
};

struct Tokens {
  std::vector<Token> significant;
  std::vector<Token> trivia;  // Text that neither list covers becomes Kind::ignored.

  // Throws LimitExceeded.
  void add(Token token);
};

class Builder {
public:
  // Opens the file. The last token must be Kind::end.
  Builder(Tokens tokens, std::size_t text_size);

  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_.significant[taken_ + ahead];
  }
  // Adds the next token to the innermost open node. Requires that it is not the end.
  const Token& take();

  // Trivia stays outside a node that it would start or end.
  void open(Kind kind);
  void close();
  // The number of open nodes.
  [[nodiscard]] std::size_t depth() const { return open_.size(); }

  // Text that was not taken is ignored.
  [[nodiscard]] Tree finish() &&;

private:
  void add(Kind kind, std::uint32_t end);
  void add_trivia_before(std::uint32_t offset);

  Tokens tokens_;
  std::uint32_t text_size_;
  std::size_t taken_ = 0;
  std::size_t taken_trivia_ = 0;
  std::uint32_t offset_ = 0;  // The tree spells the text up to here.
  std::vector<NodeId> open_;
  Tree tree_;
};

}  // namespace takin::syntax

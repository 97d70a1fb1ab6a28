// A place in the tokens of a .y file, shared by the readers of declarations and of rules.
#pragma once

#include <string>
#include <vector>

#include "front/lowering/draft.h"
#include "front/yacc/bison_lexer.h"

namespace takin::front {

// Abandons the current declaration or rule. The error is already reported.
struct SyntaxError {};

class BisonCursor {
public:
  using Kind = Token::Kind;

  BisonCursor(Source& source, Draft& draft, Diagnostics& diagnostics);

  [[nodiscard]] const Token& peek() const { return tokens_[at_]; }
  [[nodiscard]] bool at(Kind kind) const { return peek().kind == kind; }
  [[nodiscard]] bool at_symbol() const {
    return at(Kind::identifier) || at(Kind::character) || at(Kind::string);
  }
  [[nodiscard]] bool at_punctuation(std::string_view mark) const {
    return at(Kind::other) && peek().text == mark;
  }
  // From `first` through the last token taken.
  [[nodiscard]] Span since(Span first) const { return first.through(tokens_[at_ - 1].span); }

  const Token& take() { return at(Kind::end) ? peek() : tokens_[at_++]; }
  const Token* take_if(Kind kind) { return at(kind) ? &take() : nullptr; }
  // These report what was `expected` and throw SyntaxError.
  const Token& expect(Kind kind, std::string_view expected);
  [[noreturn]] void fail(std::string_view expected);

  Occurrence take_symbol();
  // The symbol of a string token; the same string with other escapes is the same symbol.
  NameId mention_string(const Token& token);

  [[nodiscard]] const Source& source() const { return *source_; }
  Draft& draft() { return *draft_; }
  Diagnostics& diagnostics() { return *diagnostics_; }
  // Notes a construct that POSIX Yacc lacks.
  void warn_not_posix(Span span, std::string_view construct);

private:
  const Source* source_;
  Draft* draft_;
  Diagnostics* diagnostics_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
};

// The inside of a code, predicate or prologue token.
[[nodiscard]] Code code_of(const Token& token);

}  // namespace takin::front

#include "front/yacc/bison_lexer.h"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "base/text.h"
#include "front/lowering/limits.h"
#include "front/lowering/literals.h"
#include "grammar/c_code.h"

namespace takin::front {
namespace {

bool starts_name(char c) {
  return is_letter(c) || c == '.';
}

bool continues_name(char c) {
  return starts_name(c) || is_digit(c) || c == '-';
}

class BisonLexer {
public:
  BisonLexer(Source& source, Diagnostics& diagnostics)
      : source_(source), text_(source.text()), diagnostics_(diagnostics) {}

  std::vector<Token> run() && {
    while (skip_blanks() && !diagnostics_.overflowing()) read_token();
    start_ = at_;
    add(Kind::end);
    return std::move(tokens_);
  }

private:
  using Kind = Token::Kind;

  [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
  [[nodiscard]] Span span() const { return Span::between(start_, at_); }
  bool skip(std::string_view prefix) {
    const bool found = rest().starts_with(prefix);
    if (found) at_ += prefix.size();
    return found;
  }
  std::string_view take_while(bool (*belongs)(char)) {
    const std::size_t begin = at_;
    while (at_ < text_.size() && belongs(text_[at_])) ++at_;
    return text_.substr(begin, at_ - begin);
  }
  void add(Kind kind, std::string_view text = {}, int number = 0) {
    tokens_.push_back({kind, span(), std::string(text), number});
    word_limit.check(tokens_.size());
    if (kind == Kind::directive && text != "%push" && text != "%pop") {
      takes_patterns_ = text == "%token" || text == "%skip";
    }
    if (kind == Kind::separator || kind == Kind::colon) takes_patterns_ = false;
  }
  void report_unclosed(std::size_t opener, std::size_t length, std::string_view closer) {
    diagnostics_.error(Span::between(opener, opener + length),
                       fmt::format("missing {} at end of file", closer));
  }

  // Returns whether a token follows.
  bool skip_blanks() {
    while (true) {
      take_while(is_space);
      if (rest().starts_with("/*") || rest().starts_with("//")) {
        skip_code_piece();
      } else if (!skip_line_directive()) {
        return at_ < text_.size();
      }
    }
  }

  bool skip_line_directive() {
    start_ = at_;
    if ((at_ > 0 && text_[at_ - 1] != '\n') || !skip("#line ")) return false;
    const std::string_view digits = take_while(is_digit);
    std::uint32_t line = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), line);
    const std::size_t end = std::min(text_.find('\n', at_), text_.size());
    const std::string_view name = trim(text_.substr(at_, end - at_));
    at_ = end;
    if (line == 0 || (!name.empty() && (name.size() < 2 || name[0] != '"' || name.back() != '"'))) {
      diagnostics_.error(span(), "expected #line NUMBER \"FILE\"");
    } else if (skip("\n")) {
      source_.renumber(at_, line, name.empty() ? "" : std::string(name.substr(1, name.size() - 2)));
    }
    return true;
  }

  void skip_code_piece() {
    const CodePiece piece = code_piece_at(text_, at_);
    if (!piece.missing.empty() && piece.kind == CodePiece::Kind::comment) {
      report_unclosed(at_, 2, piece.missing);
    } else if (!piece.missing.empty()) {
      diagnostics_.error(Span::between(at_, piece.end),
                         fmt::format("missing {} at end of line", piece.missing));
    }
    at_ = piece.end;
  }

  void read_token() {
    start_ = at_;
    const char c = text_[at_];
    if (rest().starts_with("_(\"")) return read_translatable_string();
    if (starts_name(c)) return add(Kind::identifier, take_while(continues_name));
    if (is_digit(c)) return read_integer();
    if (c == '\'' || c == '"') return read_quoted();
    if (c == '/' && takes_patterns_) return read_pattern();
    if (skip("%")) return read_percent();
    if (skip("{")) return read_braces(Kind::code);
    if (skip("<")) return read_tag();
    if (skip("[")) return read_label();
    if (skip(":")) return read_colon();
    if (skip(";")) return add(Kind::semicolon);
    if (skip("|")) return add(Kind::bar);
    if (skip("=")) return add(Kind::equals);
    if (skip(",")) {
      diagnostics_.warn(Warning::other, span(), "stray ',' treated as white space");
    } else if (is_ascii(c) && !is_control(c)) {
      add(Kind::other, text_.substr(at_++, 1));
    } else {
      report_stray_character(text_, at_, diagnostics_);
      at_ += character_at(text_, at_).size();
    }
  }

  [[nodiscard]] bool is_punctuation(const Token& token, char c) const {
    return token.kind == Kind::other && text_[token.span.begin] == c;
  }

  void read_colon() {
    auto head = tokens_.rbegin();
    if (head != tokens_.rend() && head->kind == Kind::label) ++head;
    if (head != tokens_.rend() && head->kind == Kind::identifier) head->kind = Kind::rule_head;
    if (!tokens_.empty() && is_punctuation(tokens_.back(), ')')) {
      head = std::find_if_not(tokens_.rbegin() + 1, tokens_.rend(), [](const Token& token) {
        return token.kind == Kind::identifier || token.kind == Kind::character ||
               token.kind == Kind::string || token.kind == Kind::label;
      });
      if (head != tokens_.rend() && is_punctuation(*head, '('))
        *head = {Kind::rule_head, head->span, "("};
    }
    add(Kind::colon);
  }

  void read_integer() {
    const bool hexadecimal = skip("0x") || skip("0X");
    const std::string_view digits = take_while(continues_name);
    int value = 0;
    const auto [end, status] =
        std::from_chars(digits.data(), digits.data() + digits.size(), value, hexadecimal ? 16 : 10);
    if (status == std::errc::result_out_of_range || value == INT32_MAX) {
      diagnostics_.error(span(), fmt::format("integer out of range: {}", source_.text(span())));
    } else if (status != std::errc() || end != digits.data() + digits.size() || value < 0) {
      diagnostics_.error(span(), fmt::format("invalid identifier: {}", source_.text(span())));
      return;
    } else if (hexadecimal) {
      diagnostics_.warn(Warning::yacc, span(), "POSIX Yacc does not support hexadecimal literals");
    }
    add(Kind::integer, {}, std::min(value, INT32_MAX - 1));
  }

  void read_quoted() {
    const bool is_string = text_[at_] == '"';
    Literal literal = read_literal(text_, at_, diagnostics_);
    at_ = literal.span.end;
    if (!is_string && literal.value.size() != 1) {
      if (literal.is_valid && literal.value.empty()) {
        diagnostics_.error(span(), "empty character literal");
      } else if (literal.is_valid) {
        diagnostics_.error(span(), "extra characters in character literal")
            .help(fmt::format("a longer token takes double quotes: {}",
                              quote_literal(literal.value, '"')));
      }
      literal.value = "?";
    }
    add(is_string ? Kind::string : Kind::character, literal.value);
  }

  // A slash in a class does not end it.
  void read_pattern() {
    bool is_in_class = false;
    for (++at_; at_ < text_.size() && text_[at_] != '\n'; ++at_) {
      const char c = text_[at_];
      if (c == '\\' && !rest().starts_with("\\\n") && rest().size() > 1) ++at_;
      if (c == '[' || c == ']') is_in_class = c == '[';
      if (c != '/' || is_in_class) continue;
      const std::string_view inside = text_.substr(start_ + 1, at_++ - start_ - 1);
      if (const std::string_view flags = take_while(continues_name);
          !flags.empty() && flags != "i") {
        diagnostics_.error(span(), "the only flag of a pattern is i, for either case");
      }
      return add(Kind::pattern, inside);
    }
    diagnostics_.error(span(), is_in_class ? "missing ] in a pattern" : "missing / at end of line");
    add(Kind::pattern);
  }

  void read_translatable_string() {
    const Literal literal = read_literal(text_, at_ + 2, diagnostics_);
    at_ = literal.span.end;
    if (!skip(")") && literal.is_valid) diagnostics_.error(span(), "missing ) after _(\"...\"");
    add(Kind::translatable_string, literal.value);
  }

  void read_tag() {
    for (std::size_t depth = 1; at_ < text_.size();) {
      if (skip("->")) continue;
      const char c = text_[at_++];
      if (c == '<') ++depth;
      if (c == '>' && --depth == 0) {
        return add(Kind::tag, text_.substr(start_ + 1, at_ - start_ - 2));
      }
    }
    report_unclosed(start_, 1, ">");
  }

  void read_label() {
    const std::size_t bracket = start_;
    skip_blanks();
    const bool named = at_ < text_.size() && starts_name(text_[at_]);
    const std::string_view name = take_while(continues_name);
    skip_blanks();
    start_ = bracket;
    if (skip("]") && named) return add(Kind::label, name);
    diagnostics_.error(span(), "expected one name between [ and ]");
  }

  void read_percent() {
    if (skip("%")) {
      add(Kind::separator);
      if (++separators_ < 2) return;
      start_ = std::exchange(at_, text_.size());
      return add(Kind::epilogue, text_.substr(start_));
    }
    if (skip("{")) return read_prologue();
    if (skip("?")) {
      take_while(is_space);
      if (skip("{")) return read_braces(Kind::predicate);
    }
    take_while(continues_name);
    add(Kind::directive, source_.text(span()));
  }

  void read_prologue() {
    while (at_ < text_.size()) {
      if (skip("%}")) return add(Kind::prologue, text_.substr(start_ + 2, at_ - start_ - 4));
      skip_code_piece();
    }
    report_unclosed(start_, 2, "%}");
  }

  // The token's span starts at the brace.
  void read_braces(Kind kind) {
    start_ = at_ - 1;
    for (std::size_t depth = 1; at_ < text_.size();) {
      if (skip("{") || skip("<%")) {
        ++depth;
      } else if (depth > 1 && (skip("}") || skip("%>"))) {
        --depth;
      } else if (skip("}")) {
        return add(kind, text_.substr(start_ + 1, at_ - start_ - 2));
      } else if (!skip("<<")) {
        skip_code_piece();
      }
    }
    report_unclosed(start_, 1, "}");
  }

  Source& source_;
  std::string_view text_;
  Diagnostics& diagnostics_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  std::size_t start_ = 0;  // Of the token being read.
  int separators_ = 0;
  bool takes_patterns_ = false;
};

}  // namespace

std::vector<Token> tokenize_bison(Source& source, Diagnostics& diagnostics) {
  return BisonLexer(source, diagnostics).run();
}

}  // namespace takin::front

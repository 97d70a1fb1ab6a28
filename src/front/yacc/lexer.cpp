#include "front/yacc/lexer.h"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <set>
#include <utility>

#include "base/text.h"
#include "front/syntax/literals.h"
#include "front/yacc/directives.h"
#include "grammar/c_code.h"
#include "grammar/grammar.h"

namespace takin::front::yacc {
namespace {

using syntax::Kind;
using syntax::Token;

bool starts_name(char c) {
  return is_letter(c) || c == '.';
}

bool continues_name(char c) {
  return starts_name(c) || is_digit(c) || c == '-';
}

bool has_hexadecimal_prefix(std::string_view integer) {
  return integer.starts_with("0x") || integer.starts_with("0X");
}

std::from_chars_result read_number(std::string_view integer, int& value) {
  const bool is_hexadecimal = has_hexadecimal_prefix(integer);
  integer.remove_prefix(is_hexadecimal ? 2 : 0);
  return std::from_chars(integer.data(), integer.data() + integer.size(), value,
                         is_hexadecimal ? 16 : 10);
}

// Comments and #line can stand around the name.
std::string name_in_label(std::string_view label) {
  std::size_t at = 1;
  while (!starts_name(label[at])) {
    at = label[at] == '#' ? label.find('\n', at) : code_piece_at(label, at).end;
  }
  label.remove_prefix(at);
  return {label.begin(), std::ranges::find_if_not(label, continues_name)};
}

// The length of the <tag> that `text` starts with, or 0 if it is not closed.
std::size_t length_of_tag(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '<') ++depth;
    if (text[at] == '>' && text[at - 1] != '-' && --depth == 0) return at + 1;
  }
  return 0;
}

// The first character that is no white space and in no comment, or NUL.
char first_significant(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size() && (is_space(text[at]) || text[at] == '/'))
    at = code_piece_at(text, at).end;
  return at < text.size() ? text[at] : '\0';
}

using Names = std::set<std::string_view>;

// In `name<x>{ ... }`, Bison reads the type of an action. It is an argument only if the name has
// parameters, and that may be said later in the file. So a first pass reads arguments just where
// Bison would reject a tag, which finds the left sides with parameters. A second pass knows them.
class Lexer {
public:
  Lexer(Source& source, Names with_parameters, Diagnostics& diagnostics)
      : source_(source),
        text_(source.text()),
        with_parameters_(std::move(with_parameters)),
        diagnostics_(diagnostics) {}

  syntax::Tokens run() && {
    while (skip_blanks() && !diagnostics_.overflowing()) read_token();
    start_ = at_;
    add(Kind::end);
    return std::move(tokens_);
  }

private:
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
  void add(Kind kind) {
    tokens_.add({kind, span()});
    if (kind == Kind::directive) {
      const std::string_view name = source_.text(span());
      if (!follows_pattern(name)) takes_patterns_ = name == "%token" || name == "%skip";
    }
    if (kind == Kind::separator || kind == Kind::colon) takes_patterns_ = false;
    if (kind == Kind::directive) {
      if (const Directive* found = find_directive(source_.text(span()))) declaration_ = found;
    } else if (kind == Kind::separator || kind == Kind::colon || kind == Kind::semicolon) {
      declaration_ = nullptr;
      open_angles_ = 0;
    }
  }
  void report_unclosed(std::size_t opener, std::size_t length, std::string_view closer) {
    diagnostics_.error(Span::between(opener, opener + length),
                       fmt::format("missing {} at end of file", closer));
  }

  // Returns whether a token follows.
  bool skip_blanks() {
    while (true) {
      start_ = at_;
      if (!take_while(is_space).empty()) {
        add(Kind::space);
      } else if (rest().starts_with("/*") || rest().starts_with("//")) {
        skip_code_piece();
        add(Kind::comment);
      } else if (!skip_line_directive()) {
        return at_ < text_.size();
      }
    }
  }

  bool skip_line_directive() {
    if ((at_ > 0 && text_[at_ - 1] != '\n') || !skip("#line ")) return false;
    const std::string_view digits = take_while(is_digit);
    std::uint32_t line = 0;
    const bool has_number =
        std::from_chars(digits.data(), digits.data() + digits.size(), line).ec == std::errc();
    const std::size_t end = std::min(text_.find('\n', at_), text_.size());
    const std::string_view name = trim(text_.substr(at_, end - at_));
    at_ = end;
    if (!has_number ||
        (!name.empty() && (name.size() < 2 || name[0] != '"' || name.back() != '"'))) {
      diagnostics_.error(span(), "expected #line NUMBER \"FILE\"");
    } else if (skip("\n") && with_parameters_.empty()) {
      source_.renumber(at_, line, name.empty() ? "" : std::string(name.substr(1, name.size() - 2)));
    }
    add(Kind::line_directive);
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
    if (starts_name(c)) {
      take_while(continues_name);
      return add(Kind::name);
    }
    if (is_digit(c)) return read_integer();
    if (c == '\'' || c == '"') return read_quoted();
    if (c == '/' && takes_patterns_) return read_pattern();
    if (skip("%")) return read_percent();
    if (skip("{")) return read_braces(Kind::code);
    if (read_argument_mark()) return;
    if (c == '<') return read_tag();
    if (skip("[")) return read_label();
    if (skip(":")) return read_colon();
    constexpr std::string_view marks = ";|=()?*+!~";
    constexpr std::array kinds{Kind::semicolon, Kind::bar,  Kind::equals, Kind::open, Kind::close,
                               Kind::question,  Kind::star, Kind::plus,   Kind::bang, Kind::tilde};
    if (skip(",")) {
      diagnostics_.warn(Warning::other, span(), "stray ',' treated as white space");
    } else if (is_ascii(c) && !is_control(c)) {
      ++at_;
      add(marks.find(c) == std::string_view::npos ? Kind::other : kinds[marks.find(c)]);
    } else {
      report_stray_character(text_, at_, diagnostics_);
      at_ += character_at(text_, at_).size();
    }
  }

  bool read_argument_mark() {
    if (text_[at_] == '<' && starts_arguments()) {
      ++at_;
      ++open_angles_;
      add(Kind::open_angle);
    } else if (open_angles_ > 0 && skip(">")) {
      --open_angles_;
      add(Kind::close_angle);
    } else if (open_angles_ > 0 && skip(",")) {
      add(Kind::comma);
    }
    return at_ > start_;
  }

  [[nodiscard]] bool starts_arguments() const {
    constexpr std::size_t farthest = 4096;  // So that the lexer stays linear.
    if (tokens_.significant.empty()) return false;
    const Token& name = tokens_.significant.back();
    if (name.kind != Kind::name || name.span.end != at_) return false;
    if (open_angles_ > 0 || with_parameters_.contains(source_.text(name.span))) return true;
    const std::string_view ahead = rest().substr(0, farthest);
    const std::size_t length = length_of_tag(ahead);
    if (length == 0) return ahead.find_first_of("'\"") < ahead.find('\n');
    const char next = first_significant(rest().substr(length));
    if (next == '{' || next == '#' || next == ',') return false;
    const auto ends_in_literal = [&](char quote) {
      return std::ranges::count(ahead.substr(0, length), quote) % 2 == 1;
    };
    if (ends_in_literal('\'') || ends_in_literal('"')) return true;
    return declaration_ == nullptr || (declaration_->form != Directive::Form::symbol_code &&
                                       !starts_name(next) && next != '\'' && next != '"');
  }

  void read_colon() {
    std::vector<Token>& tokens = tokens_.significant;
    auto head = tokens.rbegin();
    if (head != tokens.rend() && head->kind == Kind::label) ++head;
    if (head != tokens.rend() && head->kind == Kind::close_angle) {
      head = std::find_if_not(head + 1, tokens.rend(), [](const Token& token) {
        return token.kind == Kind::name || token.kind == Kind::comma;
      });
      if (head != tokens.rend() && head->kind == Kind::open_angle) ++head;
    }
    if (head != tokens.rend() && head->kind == Kind::name) head->is_first = true;
    if (!tokens.empty() && tokens.back().kind == Kind::close) {
      head = std::find_if_not(tokens.rbegin() + 1, tokens.rend(), [](const Token& token) {
        return token.kind == Kind::name || token.kind == Kind::character ||
               token.kind == Kind::string || token.kind == Kind::label;
      });
      if (head != tokens.rend() && head->kind == Kind::open) head->is_first = true;
    }
    add(Kind::colon);
  }

  void read_integer() {
    const std::string_view integer = take_while(continues_name);
    int value = 0;
    const auto [end, status] = read_number(integer, value);
    if (status == std::errc::result_out_of_range || value == INT32_MAX) {
      diagnostics_.error(span(), fmt::format("integer out of range: {}", integer));
    } else if (status != std::errc() || end != integer.data() + integer.size() || value < 0) {
      diagnostics_.error(span(), fmt::format("invalid identifier: {}", integer));
      return;
    } else if (has_hexadecimal_prefix(integer)) {
      diagnostics_.warn(Warning::yacc, span(), "POSIX Yacc does not support hexadecimal literals");
    }
    add(Kind::integer);
  }

  void read_quoted() {
    const bool is_string = text_[at_] == '"';
    const Literal literal = read_literal(text_, at_, diagnostics_);
    at_ = literal.span.end;
    if (!is_string && literal.value.size() != 1) {
      if (literal.is_valid && literal.value.empty()) {
        diagnostics_.error(span(), "empty character literal");
      } else if (literal.is_valid) {
        diagnostics_.error(span(), "extra characters in character literal")
            .help(fmt::format("a longer token takes double quotes: {}",
                              quote_literal(literal.value, '"')));
      }
    }
    add(is_string ? Kind::string : Kind::character);
  }

  // A slash in a class does not end it.
  void read_pattern() {
    bool is_in_class = false;
    for (++at_; at_ < text_.size() && text_[at_] != '\n'; ++at_) {
      const char c = text_[at_];
      if (c == '\\' && !rest().starts_with("\\\n") && rest().size() > 1) ++at_;
      if (c == '[' || c == ']') is_in_class = c == '[';
      if (c != '/' || is_in_class) continue;
      ++at_;
      if (const std::string_view flags = take_while(continues_name);
          !flags.empty() && flags != "i") {
        diagnostics_.error(span(), "the only flag of a pattern is i, for either case");
      }
      return add(Kind::pattern);
    }
    diagnostics_.error(span(), is_in_class ? "missing ] in a pattern" : "missing / at end of line");
    add(Kind::unclosed_pattern);
  }

  void read_translatable_string() {
    const Literal literal = read_literal(text_, at_ + 2, diagnostics_);
    at_ = literal.span.end;
    if (!skip(")") && literal.is_valid) diagnostics_.error(span(), "missing ) after _(\"...\"");
    add(Kind::translatable_string);
  }

  void read_tag() {
    const std::size_t length = length_of_tag(rest());
    at_ = length == 0 ? text_.size() : at_ + length;
    length == 0 ? report_unclosed(start_, 1, ">") : add(Kind::tag);
  }

  void read_label() {
    const std::size_t bracket = start_;
    const Kind kind = skip("+") || skip("~") ? Kind::condition : Kind::label;
    skip_blanks();
    const bool named = at_ < text_.size() && starts_name(text_[at_]);
    take_while(continues_name);
    skip_blanks();
    start_ = bracket;
    if (skip("]") && named) return add(kind);
    diagnostics_.error(span(), "expected one name between [ and ]");
  }

  void read_percent() {
    if (skip("%")) {
      add(Kind::separator);
      if (++separators_ < 2) return;
      start_ = std::exchange(at_, text_.size());
      return add(Kind::epilogue);
    }
    if (skip("{")) return read_prologue();
    if (skip("?")) {
      take_while(is_space);
      if (skip("{")) return read_braces(Kind::predicate);
    }
    take_while(continues_name);
    add(source_.text(span()) == same_line_name ? Kind::name : Kind::directive);
  }

  void read_prologue() {
    while (at_ < text_.size()) {
      if (skip("%}")) return add(Kind::prologue);
      skip_code_piece();
    }
    report_unclosed(start_, 2, "%}");
  }

  void read_braces(Kind kind) {
    const std::size_t brace = at_ - 1;
    for (std::size_t depth = 1; at_ < text_.size();) {
      if (skip("{") || skip("<%")) {
        ++depth;
      } else if (depth > 1 && (skip("}") || skip("%>"))) {
        --depth;
      } else if (skip("}")) {
        return add(kind);
      } else if (!skip("<<")) {
        skip_code_piece();
      }
    }
    report_unclosed(brace, 1, "}");
  }

  Source& source_;
  std::string_view text_;
  Names with_parameters_;
  Diagnostics& diagnostics_;
  syntax::Tokens tokens_;
  std::size_t at_ = 0;
  std::size_t start_ = 0;  // Of the token being read.
  int separators_ = 0;
  bool takes_patterns_ = false;
  const Directive* declaration_ = nullptr;  // The one that is being read.
  std::size_t open_angles_ = 0;
};

}  // namespace

syntax::Tokens tokenize(Source& source, Diagnostics& diagnostics) {
  Diagnostics first_pass;
  syntax::Tokens tokens = Lexer(source, {}, first_pass).run();
  Names with_parameters;
  for (std::size_t i = 1; i < tokens.significant.size(); ++i) {
    const Token& name = tokens.significant[i - 1];
    if (name.is_first && tokens.significant[i].kind == Kind::open_angle)
      with_parameters.insert(source.text(name.span));
  }
  if (!with_parameters.empty()) return Lexer(source, std::move(with_parameters), diagnostics).run();
  for (const Diagnostic& found : first_pass.all()) diagnostics.add(found);
  return tokens;
}

std::string value_of(syntax::Node token, const Source& source) {
  const std::string_view text = source.text(token.span());
  Diagnostics reported;
  switch (token.kind()) {
    case Kind::character: {
      std::string value = read_literal(text, 0, reported).value;
      return value.size() == 1 ? value : "?";
    }
    case Kind::string: return read_literal(text, 0, reported).value;
    case Kind::translatable_string: return read_literal(text, 2, reported).value;
    case Kind::integer: return std::to_string(number_of(token, source));
    case Kind::label:
    case Kind::condition: return name_in_label(text);
    case Kind::tag:
    case Kind::code:
    case Kind::predicate:
    case Kind::prologue: return std::string(source.text(inside_of(token, source)));
    default: return std::string(text);
  }
}

int number_of(syntax::Node integer, const Source& source) {
  int value = 0;
  read_number(source.text(integer.span()), value);
  return std::min(value, INT32_MAX - 1);
}

Span inside_of(syntax::Node token, const Source& source) {
  const auto [begin, end] = token.span();
  switch (token.kind()) {
    case Kind::prologue: return {begin + 2, end - 2};
    case Kind::predicate: return Span::between(source.text().find('{', begin) + 1, end - 1);
    case Kind::pattern: return Span::between(begin + 1, source.text().rfind('/', end - 1));
    default: return {begin + 1, end - 1};
  }
}

std::string symbol_name_of(syntax::Node token, const Source& source) {
  if (token.is(Kind::name)) return std::string(source.text(token.span()));
  return quote_literal(value_of(token, source), token.is(Kind::character) ? '\'' : '"');
}

}  // namespace takin::front::yacc

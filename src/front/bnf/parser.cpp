#include "front/bnf/parser.h"

#include <fmt/core.h>

#include <array>

#include "base/text.h"
#include "front/bnf/lexer.h"
#include "front/syntax/literals.h"

namespace takin::front::bnf {
namespace {

using syntax::Kind;
using syntax::Token;

// `rest` starts with a `character` that no word can hold.
std::string advice_on(std::string_view character, std::string_view rest) {
  const std::string quoted = quote_literal(character, '\'');
  std::string_view cause;
  if (character == "<") cause = "a name in angle brackets is written <like this>";
  if (character == ":" || character == "=") cause = "a rule is written A -> B C";
  if (character == ";" || character == ".") cause = "a rule ends with its line";
  if (character == "∈") cause = "the empty string is written ε";
  if (rest.starts_with("//") || rest.starts_with("/*")) cause = "a comment starts with #";
  return cause.empty() ? "a token takes quotes: " + quoted
                       : fmt::format("{}, and a token takes quotes: {}", cause, quoted);
}

class Parser {
public:
  Parser(const Source& source, Diagnostics& diagnostics)
      : source_(source),
        diagnostics_(diagnostics),
        tree_(tokenize(source.text(), diagnostics), source.text().size()) {}

  syntax::Tree run() && {
    while (tree_.peek().kind != Kind::end && !diagnostics_.overflowing()) {
      if (tree_.peek().kind == Kind::directive) {
        parse_declaration();
      } else {
        parse_rule();
      }
    }
    return std::move(tree_).finish();
  }

private:
  // The number of tokens ahead that are before the next line, given that `known` of them are.
  [[nodiscard]] std::size_t line_end(std::size_t known = 1) const {
    while (!tree_.peek(known).is_first) ++known;
    return known;
  }
  // The same, but up to the first that is no symbol.
  [[nodiscard]] std::size_t symbols_end(std::size_t known) const {
    while (is_symbol(tree_.peek(known).kind) && (known == 0 || !tree_.peek(known).is_first))
      ++known;
    return known;
  }

  void take_as(Kind kind, std::size_t count) {
    tree_.open(kind);
    for (std::size_t i = 0; i < count; ++i) tree_.take();
    tree_.close();
  }

  void report_unexpected(const Token& token, std::string_view expected) {
    const std::string_view text = source_.text(token.span);
    if (token.kind != Kind::other) {
      const std::string written = printable(text);
      Diagnostic& error =
          diagnostics_.error(token.span, fmt::format("expected {}, found {}", expected, written));
      if (token.kind == Kind::epsilon) {
        error.help(
            fmt::format("{} is the empty string, and stands alone in its alternative", written));
      }
      return;
    }
    Diagnostic& error = report_stray_character(source_.text(), token.span.begin, diagnostics_);
    if (error.notes.empty()) error.help(advice_on(text, source_.text().substr(token.span.begin)));
  }

  void parse_declaration() {
    take_as(check_declaration() ? Kind::declaration : Kind::malformed, line_end());
  }

  bool check_declaration() {
    const Span span = tree_.peek().span;
    const std::string_view name = source_.text(span);
    if (name == "%partition") return true;
    if (name == "%token") {
      if (symbols_end(1) == line_end()) return true;
      report_unexpected(tree_.peek(symbols_end(1)), "a token");
    } else if (name == "%start") {
      if (line_end() == 2 && is_name(tree_.peek(1).kind) && !std::exchange(has_start_, true)) {
        return true;
      }
      diagnostics_.error(span, "a grammar has one %start, with one name after it");
    } else {
      static constexpr std::array<std::string_view, 4> known{"%token", "%start", "%empty",
                                                             "%partition"};
      diagnostics_.error(span, fmt::format("invalid directive: {}", name)).suggest(name, known);
    }
    return false;
  }

  void parse_rule() {
    const std::size_t length = symbols_end(0);
    if (!check_left_side(length)) return take_as(Kind::malformed, line_end());
    tree_.open(Kind::rule);
    tree_.open(Kind::left_side);
    for (std::size_t i = 0; i < length; ++i) take_as(Kind::element, 1);
    tree_.close();
    do {
      while (tree_.peek().kind == Kind::directive) parse_declaration();
      parse_alternative();
    } while (is_rule_continued() && !diagnostics_.overflowing());
    tree_.close();
  }

  bool check_left_side(std::size_t length) {
    const Token& first = tree_.peek();
    const Token& arrow = tree_.peek(length);
    if (first.kind == Kind::bar) {
      if (!diagnostics_.has_errors()) diagnostics_.error(first.span, "no rule comes before this |");
    } else if (length == line_end()) {
      diagnostics_
          .error(first.span.through(tree_.peek(length - 1).span),
                 "expected a rule, such as A -> B C")
          .help("a line that continues a rule starts with |");
    } else if (arrow.kind != Kind::colon) {
      report_unexpected(arrow, "->");
    } else if (length == 0) {
      diagnostics_.error(arrow.span, "expected a name before the arrow")
          .help("a line that continues a rule starts with |");
    } else if (length == 1 && !is_name(first.kind)) {
      report_unexpected(first, "a name");
    } else {
      return true;
    }
    return false;
  }

  // Declarations do not end a rule.
  [[nodiscard]] bool is_rule_continued() const {
    std::size_t ahead = 0;
    while (tree_.peek(ahead).kind == Kind::directive) ahead = line_end(ahead + 1);
    return tree_.peek(ahead).kind == Kind::bar;
  }

  void parse_alternative() {
    const auto ends_at = [&](std::size_t ahead) {
      return tree_.peek(ahead).is_first || tree_.peek(ahead).kind == Kind::bar;
    };
    if (!ends_at(1) && tree_.peek(1).kind == Kind::epsilon && ends_at(2)) {
      return take_as(Kind::alternative, 2);
    }
    const std::size_t length = symbols_end(1);
    if (!ends_at(length)) {
      report_unexpected(tree_.peek(length), "a symbol");
      return take_as(Kind::malformed, line_end());
    }
    tree_.open(Kind::alternative);
    tree_.take();
    for (std::size_t i = 1; i < length; ++i) take_as(Kind::element, 1);
    tree_.close();
  }

  const Source& source_;
  Diagnostics& diagnostics_;
  syntax::Builder tree_;
  bool has_start_ = false;
};

}  // namespace

syntax::Tree parse(const Source& source, Diagnostics& diagnostics) {
  return Parser(source, diagnostics).run();
}

}  // namespace takin::front::bnf

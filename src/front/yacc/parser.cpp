#include "front/yacc/parser.h"

#include <fmt/core.h>

#include <set>

#include "base/text.h"
#include "front/yacc/directives.h"
#include "front/yacc/lexer.h"

namespace takin::front::yacc {
namespace {

using syntax::Kind;
using syntax::Token;

// Abandons the current declaration or rule. The error is already reported.
struct SyntaxError {};

class Parser {
public:
  Parser(Source& source, Diagnostics& diagnostics)
      : source_(source),
        diagnostics_(diagnostics),
        tree_(tokenize(source, diagnostics), source.text().size()) {}

  syntax::Tree run(bool is_imported) && {
    while (!at_section_end() && !at_rule()) recover([&] { parse_before_rules(); });
    if (!take_if(Kind::separator) && !(is_imported && at(Kind::end))) {
      recover([&] { fail("%% between the declarations and the rules"); });
    }
    while (!at_section_end()) recover([&] { parse_among_rules(); });
    take_if(Kind::separator);
    take_if(Kind::epilogue);
    return std::move(tree_).finish();
  }

private:
  using Form = Directive::Form;

  [[nodiscard]] const Token& peek() const { return tree_.peek(); }
  [[nodiscard]] std::string_view text() const { return source_.text(peek().span); }
  [[nodiscard]] bool at_rule() const { return peek().is_first; }
  [[nodiscard]] bool at(Kind kind) const { return peek().kind == kind && !at_rule(); }
  [[nodiscard]] bool at_directive(std::string_view name) const {
    return at(Kind::directive) && text() == name;
  }
  [[nodiscard]] bool at_symbol() const {
    return at(Kind::name) || at(Kind::character) || at(Kind::string);
  }
  [[nodiscard]] bool at_element() const { return at_symbol() || at(Kind::open); }
  [[nodiscard]] bool at_action() const { return at(Kind::tag) || at(Kind::code); }
  [[nodiscard]] bool at_declaration() const {
    return at(Kind::directive) && find_directive(text()) != nullptr;
  }
  [[nodiscard]] bool at_section_end() const {
    return at(Kind::separator) || at(Kind::end) || diagnostics_.overflowing();
  }

  bool take_if(Kind kind) {
    if (!at(kind)) return false;
    tree_.take();
    return true;
  }
  void expect(Kind kind, std::string_view expected, std::string_view after = {}) {
    if (!take_if(kind)) fail(expected, after);
  }
  void expect_symbol(std::string_view expected, std::string_view after = {}) {
    if (!at_symbol()) fail(expected, after);
    tree_.take();
  }

  void expect_symbol_or_instance(std::string_view expected, std::string_view after = {}) {
    if (!at_symbol()) fail(expected, after);
    parse_symbol(0);
  }

  [[noreturn]] void fail(std::string_view expected, std::string_view after = {}) {
    // The lexer has reported these, or what caused them.
    if (at(Kind::unclosed_pattern) || (at(Kind::end) && diagnostics_.has_errors())) {
      throw SyntaxError{};
    }
    std::string found = printable(text());
    if (at(Kind::end)) found = "the end of the file";
    if (at(Kind::code) || at(Kind::predicate)) found = "{...}";
    if (at(Kind::prologue)) found = "%{...%}";
    if (at_rule()) found = "a rule for " + found;
    if (found.size() == 1) found = '\'' + found + '\'';
    Diagnostic& error =
        diagnostics_.error(peek().span, fmt::format("expected {}{}{}, found {}", expected,
                                                    after.empty() ? "" : " after ", after, found));
    if (at(Kind::other) || at(Kind::bang) || at(Kind::tilde) || at(Kind::open) || at(Kind::close) ||
        at_operator()) {
      error.help(fmt::format("a token takes quotes: {}", found));
    }
    throw SyntaxError{};
  }

  template <class Parse>
  void recover(Parse parse) {
    try {
      parse();
    } catch (const SyntaxError&) {
      constexpr std::size_t file_and_item = 2;
      while (tree_.depth() > file_and_item) tree_.close();
      tree_.open(Kind::malformed);
      while (!at_section_end() && !at_rule() && !at_declaration()) tree_.take();
      while (tree_.depth() > 1) tree_.close();
    }
  }

  void parse_before_rules() {
    if (take_if(Kind::semicolon) || take_if(Kind::prologue)) return;
    if (!at(Kind::directive)) fail("a declaration");
    parse_declaration();
  }

  void parse_among_rules() {
    if (at_rule()) return parse_rule();
    if (!at(Kind::directive)) fail("a rule, which starts with a name and a colon");
    parse_declaration();
    expect(Kind::semicolon, "';' after a declaration among the rules");
  }

  [[noreturn]] void reject_directive() {
    const std::string_view name = text();
    std::vector<std::string_view> names{"%prec", "%empty", "%dprec", "%merge"};
    if (std::ranges::count(names, name) > 0) {
      diagnostics_.error(peek().span, fmt::format("{} belongs inside a rule", name));
    } else if (follows_pattern(name)) {
      diagnostics_.error(peek().span, fmt::format("{} belongs once after a token's pattern", name));
    } else if (name == "%after" || name == "%before") {
      diagnostics_.error(peek().span, fmt::format("{} belongs after the token of %insert", name));
    } else {
      for (const Directive& directive : directives()) names.push_back(directive.name);
      diagnostics_.error(peek().span, fmt::format("invalid directive: {}", printable(name)))
          .suggest(name, names);
    }
    throw SyntaxError{};
  }

  void parse_declaration() {
    const Directive* directive = find_directive(text());
    if (directive == nullptr) reject_directive();
    tree_.open(Kind::declaration);
    tree_.take();
    parse_arguments(*directive);
    tree_.close();
  }

  void parse_arguments(const Directive& directive) {
    const std::string_view name = directive.name;
    switch (directive.form) {
      case Form::token:
      case Form::nonterminal:
      case Form::type:
      case Form::precedence: return parse_entries(directive);
      case Form::skip: return parse_skipped_patterns();
      case Form::symbol_code: return parse_symbol_code();
      case Form::soft:
        expect_symbol("a symbol", name);
        while (at_symbol()) tree_.take();
        break;
      case Form::start:
        expect_symbol_or_instance("a symbol", name);
        while (at_symbol()) parse_symbol(0);
        break;
      case Form::inlined: return expect_several(Kind::name, "a name after %inline");
      case Form::mode: return expect_several(Kind::name, "a name after %mode");
      case Form::layout: return parse_layout(name);
      case Form::parameters: return expect_several(Kind::code, "a {declaration}");
      case Form::union_members:
      case Form::code:
        take_if(Kind::name);
        return expect(Kind::code, directive.form == Form::code ? "{code}" : "{members}", name);
      case Form::define:
        expect(Kind::name, "a variable", name);
        if (at(Kind::string) || at(Kind::code) || at(Kind::name) || at(Kind::integer)) tree_.take();
        break;
      case Form::string_option:
        take_if(Kind::equals);
        return expect(Kind::string, "a string", name);
      case Form::header: take_if(Kind::string); break;
      case Form::partition: return expect(Kind::code, "a {regular expression}", name);
      case Form::expect: return expect(Kind::integer, "a number", name);
      case Form::initial_action: return expect(Kind::code, "{code}", name);
      case Form::import: return expect(Kind::string, "a file's name in quotes", name);
      case Form::require: return expect(Kind::string, "a version string", name);
      case Form::default_precedence:
      case Form::flag: break;
    }
  }

  void expect_several(Kind kind, std::string_view expected) {
    expect(kind, expected);
    while (at(kind)) tree_.take();
  }

  void parse_layout(std::string_view name) {
    const auto parse_tokens = [&] {
      expect_symbol("a token", name);
      while (at_symbol()) tree_.take();
    };
    parse_tokens();
    while (name == "%insert" && (at_directive("%after") || at_directive("%before"))) {
      parse_annotation(parse_tokens);
    }
  }

  // A list like `<tag> A B <tag> C`.
  void parse_entries(const Directive& directive) {
    const Form form = directive.form;
    do {
      if (at(Kind::tag) && (text() == "<>" || text() == "<*>")) fail("a type");
      take_if(Kind::tag);
      tree_.open(Kind::entry);
      if (form == Form::type || form == Form::nonterminal) {
        expect_symbol_or_instance("a symbol", directive.name);
      } else {
        expect_symbol("a symbol", directive.name);
      }
      if (form != Form::type) take_if(Kind::integer);
      const bool takes_alias = form == Form::token || form == Form::nonterminal;
      if (takes_alias && !take_if(Kind::string)) take_if(Kind::translatable_string);
      if (form == Form::token) {
        take_if(Kind::pattern);
        parse_lexer_actions();
      }
      tree_.close();
    } while (at(Kind::tag) || at_symbol());
  }

  void parse_skipped_patterns() {
    do {
      tree_.open(Kind::entry);
      expect(Kind::pattern, "a /regex/ after %skip");
      parse_lexer_actions();
      tree_.close();
    } while (at(Kind::pattern));
  }

  // Code and the directives come in any order, and each at most once.
  void parse_lexer_actions() {
    std::set<std::string_view> seen;
    while (at(Kind::code) || (at(Kind::directive) && follows_pattern(text()))) {
      const std::string_view name = at(Kind::code) ? "" : text();
      if (!seen.insert(name).second) return;
      if (name.empty()) {
        tree_.take();
        continue;
      }
      parse_annotation([&] {
        if (name == "%push") expect(Kind::name, "a mode", name);
        if (name == "%until") expect(Kind::string, "the closing text", name);
      });
    }
  }

  template <class ParseArgument>
  void parse_annotation(ParseArgument parse_argument) {
    tree_.open(Kind::annotation);
    tree_.take();
    parse_argument();
    tree_.close();
  }

  void parse_symbol_code() {
    expect(Kind::code, "{code}");
    do {
      if (!take_if(Kind::tag)) expect_symbol_or_instance("a symbol or a <type>");
    } while (at(Kind::tag) || at_symbol());
  }

  void parse_rule() {
    tree_.open(Kind::rule);
    parse_left_side();
    do {
      tree_.open(Kind::alternative);
      tree_.take();
      while (parse_part()) {
      }
      tree_.close();
      while (at(Kind::semicolon)) tree_.take();
    } while (at(Kind::bar));
    tree_.close();
  }

  // The lexer has seen the colon after it.
  void parse_left_side() {
    const auto parse_member = [&] {
      tree_.open(Kind::element);
      parse_symbol(0);
      take_if(Kind::label);
      tree_.close();
    };
    tree_.open(Kind::left_side);
    if (peek().kind == Kind::name) {
      parse_member();
    } else {
      tree_.take();
      if (!at_symbol()) fail("a symbol");
      while (at_symbol()) parse_member();
      expect(Kind::close, "')' to close the left side");
    }
    tree_.close();
  }

  // Returns false at the end of the alternative.
  bool parse_part() {
    if (at_element()) {
      parse_element(0);
    } else if (at_action() || at(Kind::predicate)) {
      parse_action();
    } else if (at(Kind::bang)) {
      parse_restriction(0);
    } else if (at(Kind::condition)) {
      tree_.take();
    } else if (at_section_end() || at_rule() || at(Kind::bar) || at(Kind::semicolon)) {
      return false;
    } else if (at(Kind::directive)) {
      return parse_rule_directive();
    } else {
      fail("a symbol, an action, '|' or ';'");
    }
    return true;
  }

  void parse_action() {
    tree_.open(Kind::action);
    if (!take_if(Kind::predicate)) {
      take_if(Kind::tag);
      expect(Kind::code, "an action after its type");
      take_if(Kind::label);
    }
    tree_.close();
  }

  // Returns false if it starts a declaration instead.
  bool parse_rule_directive() {
    const std::string_view name = text();
    if (name == "%empty") {
      parse_annotation([] {});
    } else if (name == "%prec") {
      parse_annotation([&] { expect_symbol("a token after %prec"); });
    } else if (name == "%expect" || name == "%expect-rr" || name == "%dprec") {
      parse_annotation([&] { expect(Kind::integer, "a number"); });
    } else if (name == "%merge") {
      parse_annotation([&] { expect(Kind::tag, "a <function>"); });
    } else if (at_declaration()) {
      return false;
    } else {
      reject_directive();
    }
    return true;
  }

  [[nodiscard]] bool at_operator() const {
    return at(Kind::question) || at(Kind::star) || at(Kind::plus);
  }

  void parse_element(int depth) {
    tree_.open(Kind::element);
    const bool is_symbol = at_symbol();
    const std::uint32_t operand_end = parse_operand(depth);
    if (at_operator()) parse_operator(is_symbol && operand_end < peek().span.begin, depth);
    tree_.close();
  }

  void parse_operator(bool is_apart_from_symbol, int depth) {
    const Token& mark = tree_.take();
    if (mark.kind != Kind::question && at(mark.kind) && peek().span.begin == mark.span.end) {
      tree_.take();
      if (!at_element()) fail("the separator of a list");
      tree_.open(Kind::element);
      parse_operand(depth);
      tree_.close();
    } else if (is_apart_from_symbol && at_symbol()) {
      // Someone who writes `expr + expr` has forgotten the quotes.
      const std::string_view sign = source_.text(mark.span);
      diagnostics_.error(mark.span, fmt::format("'{}' stands between two symbols", sign))
          .help(fmt::format("a token takes quotes: '{0}'; for EBNF, write no space before {0}",
                            sign));
      throw SyntaxError{};
    } else {
      take_if(Kind::label);
    }
  }

  // Returns the offset at which it ends.
  std::uint32_t parse_operand(int depth) {
    const std::uint32_t end = at_symbol() ? parse_symbol(depth) : parse_group(depth + 1);
    return at(Kind::label) ? tree_.take().span.end : end;
  }

  void check_depth(int depth, std::string_view what) {
    constexpr int deepest = 100;
    if (depth <= deepest) return;
    diagnostics_.error(peek().span, fmt::format("{} are nested too deeply", what));
    throw SyntaxError{};
  }

  // With its arguments, if it has any.
  std::uint32_t parse_symbol(int depth) {
    if (tree_.peek(1).kind != Kind::open_angle) return tree_.take().span.end;
    check_depth(depth + 1, "arguments");
    tree_.open(Kind::instance);
    tree_.take();
    do {
      tree_.take();
      parse_argument(depth + 1);
    } while (at(Kind::comma));
    const std::uint32_t end = peek().span.end;
    if (at_element()) {
      diagnostics_.error(peek().span, "expected ',' or '>' after an argument")
          .help("several symbols make one argument in parentheses: list<(a b)>");
      throw SyntaxError{};
    }
    expect(Kind::close_angle, "',' or '>' after an argument");
    tree_.close();
    return end;
  }

  void parse_argument(int depth) {
    if (at_element()) return parse_element(depth);
    if (!at(Kind::plus) && !at(Kind::tilde)) fail("an argument");
    tree_.open(Kind::flag);
    tree_.take();
    expect(Kind::name, "the name of a parameter");
    tree_.close();
  }

  void parse_restriction(int depth) {
    tree_.open(Kind::restriction);
    const Span mark = tree_.take().span;
    // Someone who writes `! expr` has forgotten the quotes.
    if (!at_element() || peek().span.begin != mark.end) {
      diagnostics_.error(mark, "expected a token or a group right after '!'")
          .help("a token takes quotes: '!'; for a restriction, write no space after !");
      throw SyntaxError{};
    }
    tree_.open(Kind::element);
    at_symbol() ? parse_symbol(depth) : parse_group(depth + 1);
    tree_.close();
    tree_.close();
  }

  std::uint32_t parse_group(int depth) {
    check_depth(depth, "groups");
    tree_.open(Kind::group);
    do {
      tree_.take();
      parse_branch(depth);
    } while (at(Kind::bar));
    const std::uint32_t end = peek().span.end;
    expect(Kind::close, "')' to close the group");
    tree_.close();
    return end;
  }

  void parse_branch(int depth) {
    tree_.open(Kind::branch);
    while (at(Kind::condition)) tree_.take();
    const bool is_empty = at_directive("%empty");
    if (is_empty) parse_annotation([] {});
    while (at(Kind::bang) || (!is_empty && (at_element() || at_action()))) {
      if (at(Kind::bang)) {
        parse_restriction(depth);
      } else {
        at_action() ? parse_action() : parse_element(depth);
      }
    }
    tree_.close();
  }

  const Source& source_;
  Diagnostics& diagnostics_;
  syntax::Builder tree_;
};

}  // namespace

syntax::Tree parse(Source& source, Diagnostics& diagnostics, bool is_imported) {
  return Parser(source, diagnostics).run(is_imported);
}

}  // namespace takin::front::yacc

#include "front/yacc/bison_declarations.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "base/text.h"
#include "front/lowering/variables.h"
#include "front/yacc/lexicon_reader.h"

namespace takin::front {

struct DeclarationReader::Directive {
  enum Trait : std::uint8_t { posix = 1, fits_among_rules = 2 };

  std::string_view name;
  void (DeclarationReader::*read)();
  int traits = 0;
  // For read_flag, the setting and its value.
  std::string_view setting = name;
  std::string_view value = {};
  std::string_view replacement = {};  // Makes it deprecated.
};

std::span<const DeclarationReader::Directive> DeclarationReader::directives() {
  using Self = DeclarationReader;
  constexpr int among = Directive::fits_among_rules;
  constexpr int classic = Directive::posix | among;
  static constexpr auto table = std::to_array<Directive>({
      {"%token", &Self::read_token_or_nterm, classic},
      {"%term", &Self::read_token_or_nterm, classic},
      {"%nterm", &Self::read_token_or_nterm, among},
      {"%type", &Self::read_type, classic},
      {"%left", &Self::read_precedence, classic},
      {"%right", &Self::read_precedence, classic},
      {"%nonassoc", &Self::read_precedence, classic},
      {"%binary", &Self::read_precedence, classic},
      {"%precedence", &Self::read_precedence, among},
      {"%start", &Self::read_start, classic},
      {"%union", &Self::read_union, classic},
      {"%destructor", &Self::read_symbol_code, among},
      {"%printer", &Self::read_symbol_code, among},
      {"%code", &Self::read_code, among},
      {"%default-prec", &Self::read_default_precedence, among},
      {"%no-default-prec", &Self::read_default_precedence, among},
      {"%partition", &Self::read_partition, among},
      {"%skip", &Self::read_skip_or_mode, among},
      {"%mode", &Self::read_skip_or_mode, among},
      {"%define", &Self::read_define},
      {"%expect", &Self::read_expect},
      {"%expect-rr", &Self::read_expect},
      {"%param", &Self::read_parameters, Directive::posix},
      {"%parse-param", &Self::read_parameters, Directive::posix},
      {"%lex-param", &Self::read_parameters, Directive::posix},
      {"%initial-action", &Self::read_initial_action},
      {"%require", &Self::read_require},
      {"%header", &Self::read_header},
      {"%defines", &Self::read_header},
      {"%file-prefix", &Self::read_string_option},
      {"%language", &Self::read_string_option},
      {"%output", &Self::read_string_option},
      {"%skeleton", &Self::read_string_option},
      {"%name-prefix", &Self::read_string_option, 0, "%name-prefix", "", "%define api.prefix"},
      {"%debug", &Self::read_flag, 0, "parse.trace"},
      {"%locations", &Self::read_flag, 0, "locations"},
      {"%glr-parser", &Self::read_flag},
      {"%nondeterministic-parser", &Self::read_flag},
      {"%no-lines", &Self::read_flag},
      {"%token-table", &Self::read_flag},
      {"%verbose", &Self::read_flag},
      {"%yacc", &Self::read_flag},
      {"%pure-parser", &Self::read_flag, 0, "api.pure", "", "%define api.pure"},
      {"%error-verbose", &Self::read_flag, 0, "parse.error", "verbose",
       "%define parse.error verbose"},
      {"%fixed-output-files", &Self::read_flag, 0, "%output", "y.tab.c", "%output \"y.tab.c\""},
  });
  return table;
}

// Old files write underscores for dashes.
const DeclarationReader::Directive* DeclarationReader::find(std::string_view name) {
  const auto table = directives();
  const auto found = std::ranges::find_if(table, [&](const Directive& directive) {
    return std::ranges::equal(name, directive.name, {}, [](char c) { return c == '_' ? '-' : c; });
  });
  return found == table.end() ? nullptr : &*found;
}

bool DeclarationReader::is_declaration(const Token& token) {
  return token.kind == Kind::directive && find(token.text) != nullptr;
}

std::string_view DeclarationReader::name() const {
  return directive_->name;
}

void DeclarationReader::reject_directive() {
  const Token& token = cursor_.take();
  std::vector<std::string_view> names{"%prec", "%empty", "%dprec", "%merge"};
  if (std::ranges::count(names, token.text) > 0) {
    cursor_.diagnostics().error(token.span, fmt::format("{} belongs inside a rule", token.text));
    throw SyntaxError{};
  }
  if (token.text == "%push" || token.text == "%pop") {
    cursor_.diagnostics().error(token.span, token.text + " belongs once after a token's pattern");
    throw SyntaxError{};
  }
  for (const Directive& directive : directives()) names.push_back(directive.name);
  cursor_.diagnostics()
      .error(token.span, fmt::format("invalid directive: {}", printable(token.text)))
      .suggest(token.text, names);
  throw SyntaxError{};
}

void DeclarationReader::read(bool among_rules) {
  if (const Token* prologue = cursor_.take_if(Kind::prologue)) {
    semantics_.blocks.push_back(
        {union_seen_ ? Place::after_union : Place::before_union, code_of(*prologue)});
    return;
  }
  directive_ = find(cursor_.peek().text);
  if (directive_ == nullptr) reject_directive();
  const Token& token = cursor_.take();
  span_ = token.span;
  if (among_rules && (directive_->traits & Directive::fits_among_rules) == 0) {
    cursor_.diagnostics().error(span_, fmt::format("{} must come before the first %%", name()));
  }
  if ((directive_->traits & Directive::posix) == 0) cursor_.warn_not_posix(span_, name());
  if (!directive_->replacement.empty() || token.text != name()) {
    cursor_.diagnostics().warn(
        Warning::deprecated, span_,
        fmt::format("deprecated directive: {}, use {}", token.text,
                    directive_->replacement.empty() ? name() : directive_->replacement));
  }
  (this->*directive_->read)();
}

template <class Declare>
void DeclarationReader::read_typed_symbols(Declare declare) {
  const Token* tag = nullptr;
  do {
    if (cursor_.at(Kind::tag)) {
      if (cursor_.peek().text.empty() || cursor_.peek().text == "*") cursor_.fail("a type");
      tag = &cursor_.take();
      draft_.has_types = true;
    }
    if (!cursor_.at_symbol()) cursor_.fail(fmt::format("a symbol after {}", name()));
    const Occurrence symbol = cursor_.take_symbol();
    if (tag != nullptr) {
      draft_.symbols.set_once(symbol.symbol, &SymbolEntry::type, {tag->text, symbol.span}, "%type");
    }
    declare(symbol);
  } while (cursor_.at(Kind::tag) || cursor_.at_symbol());
}

void DeclarationReader::read_token_code(const Occurrence& symbol) {
  const Token* number = cursor_.take_if(Kind::integer);
  if (number == nullptr) return;
  if (draft_.symbols[symbol.symbol].kind == SymbolKind::token) {
    draft_.symbols.set_code(symbol.symbol, {number->number, number->span});
  } else {
    cursor_.diagnostics().error(number->span, "nonterminals cannot be given a token code");
  }
}

void DeclarationReader::read_alias(const Occurrence& symbol) {
  if (!cursor_.at(Kind::string) && !cursor_.at(Kind::translatable_string)) return;
  const Token& alias = cursor_.take();
  if (draft_.symbols[symbol.symbol].kind == SymbolKind::token) {
    draft_.symbols.set_alias(symbol.symbol, cursor_.mention_string(alias), alias.span);
    draft_.symbols[symbol.symbol].is_translatable = alias.kind == Kind::translatable_string;
  } else {
    cursor_.diagnostics().error(alias.span, "nonterminals cannot be given a string alias");
  }
}

void DeclarationReader::read_token_or_nterm() {
  const SymbolKind kind = name() == "%nterm" ? SymbolKind::nonterminal : SymbolKind::token;
  read_typed_symbols([&](const Occurrence& symbol) {
    // A token may have several patterns, and be in several modes.
    const bool is_lexical =
        draft_.has_patterns || draft_.modes.size() > 1 || cursor_.at(Kind::pattern);
    if (is_lexical && draft_.symbols[symbol.symbol].declaration.known()) {
      draft_.symbols.set_kind(symbol.symbol, kind, symbol.span);
    } else {
      draft_.symbols.declare(symbol.symbol, kind, symbol.span);
    }
    read_token_code(symbol);
    read_alias(symbol);
    if (kind == SymbolKind::token) read_token_pattern(cursor_, symbol);
  });
}

void DeclarationReader::read_skip_or_mode() {
  (name() == "%skip" ? read_skip : read_modes)(cursor_);
}

void DeclarationReader::read_type() {
  read_typed_symbols([&](const Occurrence& symbol) {
    if (draft_.symbols[symbol.symbol].kind == SymbolKind::token) {
      cursor_.warn_not_posix(symbol.span, "%type on a token");
    }
  });
}

void DeclarationReader::read_precedence() {
  Associativity associativity = Associativity::nonassoc;
  if (name() == "%left") associativity = Associativity::left;
  if (name() == "%right") associativity = Associativity::right;
  if (name() == "%precedence") associativity = Associativity::unspecified;
  if (++precedence_level_ == 1) semantics_.layout.first_precedence = span_.begin;
  read_typed_symbols([&](const Occurrence& symbol) {
    draft_.symbols.set_kind(symbol.symbol, SymbolKind::token, symbol.span);
    draft_.symbols.set_once(symbol.symbol, &SymbolEntry::precedence,
                            {{precedence_level_, associativity, symbol.span}, symbol.span}, name());
    read_token_code(symbol);
  });
}

void DeclarationReader::read_start() {
  do {
    if (!cursor_.at_symbol()) cursor_.fail("a symbol after %start");
    const Occurrence symbol = cursor_.take_symbol();
    if (!draft_.start) {
      draft_.start = symbol;
      semantics_.layout.start = symbol.span;
    } else if (draft_.start->symbol == symbol.symbol) {
      cursor_.diagnostics()
          .warn(Warning::other, symbol.span, "duplicate directive: %start")
          .note(draft_.start->span, "previous declaration");
    } else {
      cursor_.diagnostics()
          .error(symbol.span, "several start symbols are not supported yet")
          .help("start from one rule whose alternatives each begin with a token of their own");
    }
  } while (cursor_.at_symbol());
}

void DeclarationReader::read_symbol_code() {
  const bool is_printer = name() == "%printer";
  const Code code = code_of(cursor_.expect(Kind::code, "{code}"));
  do {
    if (const Token* tag = cursor_.take_if(Kind::tag)) {
      CodeByTag& by_tag = is_printer ? draft_.printers : draft_.destructors;
      if (const auto [old, is_new] = by_tag.emplace(tag->text, code); !is_new) {
        draft_.symbols.report_redeclaration(name(), '<' + tag->text + '>', tag->span,
                                            old->second.span);
      }
      continue;
    }
    if (!cursor_.at_symbol()) cursor_.fail("a symbol or a <type>");
    const Occurrence symbol = cursor_.take_symbol();
    draft_.symbols.set_once(symbol.symbol,
                            is_printer ? &SymbolEntry::printer : &SymbolEntry::destructor,
                            {code, symbol.span}, name());
  } while (cursor_.at(Kind::tag) || cursor_.at_symbol());
}

void DeclarationReader::read_union() {
  if (const Token* union_name = cursor_.take_if(Kind::identifier)) {
    define_variable(
        {.name = "api.value.union.name", .value = union_name->text, .span = union_name->span},
        semantics_.settings, cursor_.diagnostics());
  }
  semantics_.blocks.push_back(
      {Place::union_members, code_of(cursor_.expect(Kind::code, "{members} after %union"))});
  union_seen_ = draft_.has_types = true;
}

void DeclarationReader::read_code() {
  const Token* qualifier = cursor_.take_if(Kind::identifier);
  const Code code = code_of(cursor_.expect(Kind::code, "{code} after %code"));
  const std::string word = qualifier == nullptr ? "" : qualifier->text;
  static constexpr auto places =
      std::to_array<std::pair<std::string_view, Place>>({{"", Place::plain},
                                                         {"top", Place::top},
                                                         {"requires", Place::requirement},
                                                         {"provides", Place::provision}});
  for (const auto& [known, place] : places) {
    if (word == known) return semantics_.blocks.push_back({place, code});
  }
  // These belong to other skeletons. The code generator refuses them; analysis has no need to.
  if (word == "pre-printer" || word == "post-printer" || word == "imports" || word == "init" ||
      word == "lexer") {
    return set_option("%code " + word, code.text);
  }
  cursor_.diagnostics()
      .error(qualifier->span, fmt::format("unknown %code qualifier: {}", word))
      .help("it takes top, requires or provides");
}

void DeclarationReader::read_default_precedence() {
  draft_.default_precedence = name() == "%default-prec";
}

void DeclarationReader::read_define() {
  const Token& variable = cursor_.expect(Kind::identifier, "a variable after %define");
  Definition setting{variable.text};
  if (cursor_.at(Kind::string)) setting.quoting = Definition::Quoting::string;
  if (cursor_.at(Kind::code)) setting.quoting = Definition::Quoting::braces;
  if (setting.quoting != Definition::Quoting::keyword || cursor_.at(Kind::identifier)) {
    setting.value = trim(cursor_.take().text);
  } else if (const Token* number = cursor_.take_if(Kind::integer)) {
    setting.value = std::to_string(number->number);
  }
  setting.span = cursor_.since(span_);
  if (variable.text == "lr.type" || variable.text == "parse.backend" ||
      variable.text == "parse.scan") {
    note_conflict_directive();
  }
  define_variable(std::move(setting), semantics_.settings, cursor_.diagnostics());
}

void DeclarationReader::note_conflict_directive() {
  semantics_.layout.conflict_directives.push_back(cursor_.since(span_));
}

void DeclarationReader::set_option(std::string_view name, std::string value) {
  front::set_option(
      {.name = std::string(name), .value = std::move(value), .span = cursor_.since(span_)},
      semantics_.settings);
}

void DeclarationReader::read_flag() {
  if (!directive_->replacement.empty() && !directive_->setting.starts_with('%')) {
    return define_variable({.name = std::string(directive_->setting),
                            .value = std::string(directive_->value),
                            .span = span_},
                           semantics_.settings, cursor_.diagnostics());
  }
  set_option(directive_->setting, std::string(directive_->value));
}

void DeclarationReader::read_string_option() {
  if (const Token* equals = cursor_.take_if(Kind::equals);
      equals != nullptr && directive_->replacement.empty()) {
    cursor_.diagnostics().warn(Warning::deprecated, equals->span,
                               fmt::format("deprecated directive: {0}=, use {0}", name()));
  }
  set_option(name(), cursor_.expect(Kind::string, fmt::format("a string after {}", name())).text);
}

void DeclarationReader::read_header() {
  const Token* file = cursor_.take_if(Kind::string);
  set_option("%header", file == nullptr ? "" : file->text);
}

void DeclarationReader::read_expect() {
  const Token& count = cursor_.expect(Kind::integer, fmt::format("a number after {}", name()));
  ExpectedConflicts& expected = semantics_.expected;
  (name() == "%expect" ? expected.shift_reduce : expected.reduce_reduce) = count.number;
  expected.span = cursor_.since(span_);
  if (count.number != 0 || name() == "%expect-rr") note_conflict_directive();
}

void DeclarationReader::read_parameters() {
  do {
    const Code parameter = code_of(cursor_.expect(Kind::code, "a {declaration}"));
    if (name() != "%lex-param") semantics_.parse_parameters.push_back(parameter);
    if (name() != "%parse-param") semantics_.lex_parameters.push_back(parameter);
  } while (cursor_.at(Kind::code));
}

void DeclarationReader::read_initial_action() {
  draft_.initial_actions.push_back(
      code_of(cursor_.expect(Kind::code, "{code} after %initial-action")));
}

void DeclarationReader::read_partition() {
  draft_.partition.push_back(
      code_of(cursor_.expect(Kind::code, "a {regular expression} after %partition")).span);
  note_conflict_directive();
}

void DeclarationReader::read_require() {
  constexpr std::array supported{3, 8, 2, 0};
  const Token& version = cursor_.expect(Kind::string, "a version string after %require");
  std::array<int, 4> wanted{};
  const char* at = version.text.data();
  const char* const end = at + version.text.size();
  for (int& part : wanted) {
    at = std::from_chars(at, end, part).ptr;
    if (at != end && *at == '.') ++at;
  }
  if (wanted >= std::array{3, 2, 0, 0}) semantics_.settings.requires_3_2 = true;
  if (version.text.empty() || !is_digit(version.text[0])) {
    cursor_.diagnostics().error(version.span, "invalid version requirement");
  } else if (wanted > supported) {
    Diagnostic& error = cursor_.diagnostics().error(
        version.span,
        fmt::format("require bison {}, but takin stands in for 3.8.2", printable(version.text)));
    error.is_unmet_require = true;
  }
}

}  // namespace takin::front

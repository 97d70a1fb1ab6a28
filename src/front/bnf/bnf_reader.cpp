#include "front/bnf/bnf_reader.h"

#include <fmt/core.h>

#include <array>
#include <set>

#include "base/text.h"
#include "front/bnf/bnf_lexer.h"
#include "front/lowering/limits.h"
#include "front/lowering/literals.h"

namespace takin::front {
namespace {

// In `<if> ::= if <test>`, the unquoted word is a token, as if it had quotes.
void tell_keywords_from_angled_names(std::vector<Line>& lines) {
  std::set<std::string> angled;
  std::set<std::string> unquoted;
  for (const Line& line : lines) {
    if (line[0].kind == Word::Kind::name)
      (line[0].is_angled ? angled : unquoted).insert(line[0].text);
  }
  for (Line& line : lines) {
    if (line[0].kind == Word::Kind::directive && line[0].text == "%start") continue;
    for (Word& word : line) {
      if (word.kind == Word::Kind::name && !word.is_angled && angled.contains(word.text) &&
          !unquoted.contains(word.text)) {
        word.kind = Word::Kind::literal;
      }
    }
  }
}

bool is_capital(char c) {
  return c >= 'A' && c <= 'Z';
}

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

class BnfReader {
public:
  BnfReader(const Source& source, Draft& draft, Diagnostics& diagnostics)
      : source_(source), draft_(draft), diagnostics_(diagnostics) {}

  bool run() {
    // Names such as `if` and `int` are common here, and are no names in C.
    Settings::Text& prefix = draft_.semantics.settings.token_prefix;
    prefix.value = prefix.value_or("TOKEN_");
    std::vector<Line> lines = tokenize_bnf(source_.text(), diagnostics_);
    tell_keywords_from_angled_names(lines);
    for (const Line& line : lines) note_kinds(line);
    for (const Line& line : lines) {
      if (diagnostics_.overflowing()) break;
      if (line[0].kind == Kind::directive) {
        read_directive(line);
      } else {
        read_rules(line);
      }
    }
    if (!tokens_are_declared_) warn_of_unlikely_tokens();
    return !diagnostics_.has_errors();
  }

private:
  using Kind = Word::Kind;
  using Words = std::span<const Word>;

  // Whether 'if' and if are one token depends on the whole file.
  void note_kinds(const Line& line) {
    if (line[0].kind == Kind::directive && line[0].text == "%partition") return;
    if (line[0].kind == Kind::directive && line[0].text == "%token") tokens_are_declared_ = true;
    for (const Word& word : line) {
      if (word.kind == Kind::name) names_.try_emplace(word.text, false);
    }
    if (line.size() > 1 && line[0].kind == Kind::name && line[1].kind == Kind::arrow) {
      names_[line[0].text] = true;
    }
  }

  Occurrence mention(const Word& word) {
    if (word.kind == Kind::literal) quoted_.insert(word.text);
    const auto name = names_.find(word.text);
    const bool is_unquoted = word.kind == Kind::name || (name != names_.end() && !name->second);
    SymbolTable& symbols = draft_.symbols;
    const NameId id =
        symbols.mention(is_unquoted ? word.text : quote_literal(word.text, '\''), word.span);
    if (word.kind == Kind::literal || (!tokens_are_declared_ && !name->second)) {
      symbols.set_kind(id, SymbolKind::token, word.span);
    }
    if (!is_unquoted && word.text.size() == 1) {
      symbols.set_code(id, {static_cast<unsigned char>(word.text[0]), word.span});
    }
    return {id, word.span};
  }

  static bool is_symbol(const Word& word) {
    return word.kind == Kind::name || word.kind == Kind::literal;
  }

  void report_unexpected(const Word& word, std::string_view expected) {
    if (word.kind != Kind::other) {
      const std::string written = printable(source_.text(word.span));
      Diagnostic& error =
          diagnostics_.error(word.span, fmt::format("expected {}, found {}", expected, written));
      if (word.kind == Kind::empty) {
        error.help(
            fmt::format("{} is the empty string, and stands alone in its alternative", written));
      }
      return;
    }
    Diagnostic& error = report_stray_character(source_.text(), word.span.begin, diagnostics_);
    if (error.notes.empty())
      error.help(advice_on(word.text, source_.text().substr(word.span.begin)));
  }

  // A book writes aSb for a S b, and has more ways to write the empty string than can be reserved.
  void warn_of_unlikely_tokens() {
    const bool are_letters = std::ranges::all_of(names_, [](const auto& name) {
      return !name.second || (is_capital(name.first[0]) &&
                              name.first.find_first_not_of("'0123456789", 1) == std::string::npos);
    });
    const auto is_no_other_capital = [&](char c) {
      const auto name = names_.find(std::string(1, c));
      return !is_capital(c) || (name != names_.end() && name->second);
    };
    for (const NameId id : draft_.symbols.symbols()) {
      const SymbolEntry& symbol = draft_.symbols[id];
      const std::string& name = symbol.name;
      if (symbol.kind != SymbolKind::token || !names_.contains(name) || quoted_.contains(name))
        continue;
      std::string_view help;
      if (name == "epsilon" || name == "eps" || name == "Λ" || name == "є") {
        help = "the empty string is written ε or %empty, and a token can have quotes";
      } else if (are_letters && std::ranges::any_of(name, is_capital) &&
                 std::ranges::all_of(name, is_no_other_capital)) {
        help = "symbols need spaces between them, and a token can have quotes";
      }
      if (help.empty()) continue;
      diagnostics_.warn(Warning::other, symbol.span, name + " is read as one token")
          .help(std::string(help));
    }
  }

  void read_directive(const Line& line) {
    const Word& directive = line[0];
    const Words arguments = Words(line).subspan(1);
    if (directive.text == "%token") {
      for (const Word& word : arguments) {
        if (!is_symbol(word)) return report_unexpected(word, "a token");
        draft_.symbols.declare(mention(word).symbol, SymbolKind::token, word.span);
      }
    } else if (directive.text == "%start") {
      if (arguments.size() != 1 || arguments[0].kind != Kind::name || draft_.start) {
        diagnostics_.error(directive.span, "a grammar has one %start, with one name after it");
        return;
      }
      draft_.start = Occurrence{draft_.symbols.mention(arguments[0].text, arguments[0].span),
                                arguments[0].span};
    } else if (directive.text == "%partition") {
      draft_.partition.push_back(Span::between(directive.span.end, line.back().span.end));
    } else {
      static constexpr std::array<std::string_view, 4> known{"%token", "%start", "%empty",
                                                             "%partition"};
      diagnostics_.error(directive.span, fmt::format("invalid directive: {}", directive.text))
          .suggest(directive.text, known);
    }
  }

  void read_rules(const Line& line) {
    if (line[0].kind == Kind::bar) {
      if (!lhs_.empty()) return read_alternatives(line);
      if (!diagnostics_.has_errors()) {
        diagnostics_.error(line[0].span, "no rule comes before this |");
      }
      return;
    }
    lhs_.clear();
    const auto arrow = std::ranges::find_if_not(line, is_symbol);
    if (arrow == line.end()) {
      diagnostics_
          .error(line[0].span.through(line.back().span), "expected a rule, such as A -> B C")
          .help("a line that continues a rule starts with |");
    } else if (arrow->kind != Kind::arrow) {
      report_unexpected(*arrow, "->");
    } else if (arrow == line.begin()) {
      diagnostics_.error(arrow->span, "expected a name before the arrow")
          .help("a line that continues a rule starts with |");
    } else if (arrow - line.begin() == 1 && line[0].kind != Kind::name) {
      report_unexpected(line[0], "a name");
    } else if (arrow - line.begin() > 1 && !tokens_are_declared_) {
      diagnostics_
          .error(line[0].span.through(std::prev(arrow)->span),
                 "a rule with several symbols on the left needs a %token line")
          .help("list the terminals, as in %token a b c: here they can have rules too");
    } else {
      for (const Word& word : Words(line.begin(), arrow)) lhs_.push_back(mention(word));
      if (lhs_.size() == 1) draft_.symbols.define(lhs_[0].symbol, lhs_[0].span);
      read_alternatives({arrow, line.end()});
    }
  }

  // `words` starts with an arrow or a bar.
  void read_alternatives(Words words) {
    while (!words.empty()) {
      const Words body(words.begin() + 1,
                       std::ranges::find(words.subspan(1), Kind::bar, &Word::kind));
      DraftRule rule{.lhs = lhs_[0],
                     .span = body.empty() ? words[0].span : body[0].span.through(body.back().span)};
      rule.extent = words[0].span.through(rule.span);
      rule.lhs_rest.assign(lhs_.begin() + 1, lhs_.end());
      rule.follows_bar = words[0].kind == Kind::bar;
      rule.bar_length = words[0].span.end - words[0].span.begin;
      for (const Word& word : body) {
        if (word.kind == Kind::empty && body.size() == 1) break;
        if (!is_symbol(word)) return report_unexpected(word, "a symbol");
        rule.rhs.push_back(mention(word));
      }
      draft_.rules.push_back(std::move(rule));
      rule_limit.check(draft_.rules.size());
      words = words.subspan(1 + body.size());
    }
  }

  const Source& source_;
  Draft& draft_;
  Diagnostics& diagnostics_;
  tsl::robin_map<std::string, bool> names_;  // Whether each unquoted name has rules.
  std::set<std::string> quoted_;
  bool tokens_are_declared_ = false;
  std::vector<Occurrence> lhs_;
};

}  // namespace

bool read_bnf(const Source& source, Draft& draft, Diagnostics& diagnostics) {
  return BnfReader(source, draft, diagnostics).run();
}

}  // namespace takin::front

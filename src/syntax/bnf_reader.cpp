#include "syntax/bnf_reader.h"

#include <fmt/core.h>

#include <array>

#include "support/text.h"
#include "syntax/limits.h"
#include "syntax/literals.h"

namespace takin::syntax {
namespace {

struct Word {
  enum class Kind : std::uint8_t { name, literal, arrow, bar, empty, directive, other };

  Kind kind;
  Span span;
  std::string text;
};

using Line = std::vector<Word>;

// Letters of any script, but not the punctuation, arrows and spaces that word processors insert.
bool is_name_character(std::string_view character) {
  if (character.size() == 1) return is_word_character(character[0]);
  return character >= "\u00c0" && character != "×" && character != "÷" &&
         (character < "\u2000" || character > "\u303f" ||
          (character >= "\u2070" && character <= "\u209c"));
}

class BnfLexer {
public:
  BnfLexer(std::string_view text, Diagnostics& diagnostics)
      : text_(text), diagnostics_(diagnostics) {}

  std::vector<Line> run() && {
    std::vector<Line> lines(1);
    while (at_ < text_.size() && !diagnostics_.overflowing()) {
      if (skip("\n")) {
        if (!lines.back().empty()) lines.emplace_back();
      } else if (text_[at_] == '#') {
        at_ = std::min(text_.find('\n', at_), text_.size());
      } else if (is_space(text_[at_])) {
        ++at_;
      } else if (!skip("\u00a0")) {
        const std::size_t start = at_;
        auto [kind, text] = read_word();
        lines.back().push_back({kind, Span::between(start, at_), std::move(text)});
        word_limit.check(++word_count_);
      }
    }
    if (lines.back().empty()) lines.pop_back();
    return lines;
  }

private:
  using Kind = Word::Kind;

  bool skip(std::string_view prefix) {
    const bool found = text_.substr(at_).starts_with(prefix);
    if (found) at_ += prefix.size();
    return found;
  }

  std::string take_name() {
    const std::size_t start = at_;
    while (at_ < text_.size() && is_name_character(character_at(text_, at_))) {
      at_ += character_at(text_, at_).size();
    }
    while (at_ > start && (skip("'") || skip("′"))) {
    }
    return std::string(text_.substr(start, at_ - start));
  }

  std::pair<Kind, std::string> read_word() {
    if (skip("->") || skip("-->") || skip("→") || skip("::=")) return {Kind::arrow, {}};
    if (skip("|")) return {Kind::bar, {}};
    if (skip("%")) {
      std::string name = '%' + take_name();
      return {name == "%empty" ? Kind::empty : Kind::directive, name};
    }
    if (text_[at_] == '\'' || text_[at_] == '"') {
      Literal literal = read_literal(text_, at_, diagnostics_);
      at_ = literal.span.end;
      return {literal.value.empty() ? Kind::empty : Kind::literal, std::move(literal.value)};
    }
    if (std::string name = take_name(); !name.empty()) {
      return {name == "ε" || name == "ϵ" || name == "λ" ? Kind::empty : Kind::name, name};
    }
    const std::string_view character = character_at(text_, at_);
    at_ += character.size();
    return {Kind::other, std::string(character)};
  }

  std::string_view text_;
  Diagnostics& diagnostics_;
  std::size_t at_ = 0;
  std::size_t word_count_ = 0;
};

class BnfReader {
public:
  BnfReader(const Source& source, Draft& draft, Diagnostics& diagnostics)
      : source_(source), draft_(draft), diagnostics_(diagnostics) {}

  bool run() {
    // Names such as `if` and `int` are common here, and are no names in C.
    if (!draft_.semantics.settings.has("api.token.prefix")) {
      draft_.semantics.settings.set("api.token.prefix", {"TOKEN_"});
    }
    const std::vector<Line> lines = BnfLexer(source_.text(), diagnostics_).run();
    for (const Line& line : lines) note_kinds(line);
    for (const Line& line : lines) {
      if (diagnostics_.overflowing()) break;
      if (line[0].kind == Kind::directive) {
        read_directive(line);
      } else {
        read_rules(line);
      }
    }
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
    const auto name = names_.find(word.text);
    const bool is_bare = word.kind == Kind::name || (name != names_.end() && !name->second);
    SymbolTable& symbols = draft_.symbols;
    const NameId id =
        symbols.mention(is_bare ? word.text : quote_literal(word.text, '\''), word.span);
    if (word.kind == Kind::literal || (!tokens_are_declared_ && !name->second)) {
      symbols.set_kind(id, SymbolKind::token, word.span);
    }
    if (!is_bare && word.text.size() == 1) {
      symbols.set_code(id, {static_cast<unsigned char>(word.text[0]), word.span});
    }
    return {id, word.span};
  }

  static bool is_symbol(const Word& word) {
    return word.kind == Kind::name || word.kind == Kind::literal;
  }

  void report_unexpected(const Word& word, std::string_view expected) {
    if (word.kind != Kind::other) {
      diagnostics_.error(word.span, fmt::format("expected {}, found {}", expected,
                                                printable(source_.text(word.span))));
      return;
    }
    Diagnostic& error = report_stray_character(source_.text(), word.span.begin, diagnostics_);
    if (word.text == "<") {
      error.help("write a name without angle brackets, and a token in quotes: '<'");
    } else if (word.text == ":" || word.text == "=") {
      error.help(fmt::format("a rule is written A -> B C, and a token in quotes: '{}'", word.text));
    } else if (error.notes.empty()) {
      error.help(fmt::format("a token takes quotes: {}", quote_literal(word.text, '\'')));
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
    } else if (arrow - line.begin() <= 1 && line[0].kind != Kind::name) {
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
  tsl::robin_map<std::string, bool> names_;  // Whether each bare name has rules.
  bool tokens_are_declared_ = false;
  std::vector<Occurrence> lhs_;
};

}  // namespace

bool read_bnf(const Source& source, Draft& draft, Diagnostics& diagnostics) {
  return BnfReader(source, draft, diagnostics).run();
}

}  // namespace takin::syntax

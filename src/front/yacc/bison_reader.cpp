#include "front/yacc/bison_reader.h"

#include <fmt/core.h>

#include "front/lowering/variables.h"
#include "front/yacc/bison_declarations.h"
#include "front/yacc/element_reader.h"

namespace takin::front {
namespace {

class BisonReader {
public:
  BisonReader(Source& source, Draft& draft, Diagnostics& diagnostics)
      : cursor_(source, draft, diagnostics),
        declarations_(cursor_),
        draft_(draft),
        diagnostics_(diagnostics) {}

  bool run() {
    draft_.symbols.add_synonym("YYEOF", NameId{raw(end_token)});
    draft_.symbols.add_synonym("YYerror", NameId{raw(error_token)});
    draft_.symbols.add_synonym("YYUNDEF", NameId{raw(undefined_token)});
    is_whole_ = !diagnostics_.has_errors();
    while (!at_section_end() && !cursor_.at(Kind::rule_head)) {
      recover([&] { read_declaration(); });
    }
    draft_.semantics.layout.end_of_declarations = cursor_.peek().span.begin;
    if (cursor_.take_if(Kind::separator) == nullptr) {
      recover([&] { cursor_.fail("%% between the declarations and the rules"); });
    }
    while (!at_section_end()) recover([&] { read_rules_or_declaration(); });
    cursor_.take_if(Kind::separator);
    if (const Token* epilogue = cursor_.take_if(Kind::epilogue)) {
      draft_.semantics.blocks.push_back(
          {CodeBlock::Place::epilogue, {epilogue->text, epilogue->span}});
    }
    return is_whole_ && !diagnostics_.overflowing();
  }

private:
  using Kind = Token::Kind;

  // What is known of an alternative but does not go into its DraftRule.
  struct Alternative {
    DraftRule rule;
    std::vector<Element> elements = {};
    Span empty = {};
    Span precedence = {};
    const Token* action_tag = nullptr;
    const Token* action_label = nullptr;
  };

  [[nodiscard]] bool at_section_end() const {
    return cursor_.at(Kind::separator) || cursor_.at(Kind::end) || diagnostics_.overflowing();
  }

  // After an error, skips to the next rule or declaration.
  template <class Read>
  void recover(Read read) {
    try {
      read();
    } catch (const SyntaxError&) {
      is_whole_ = false;
      while (!at_section_end() && !cursor_.at(Kind::rule_head) &&
             !DeclarationReader::is_declaration(cursor_.peek())) {
        cursor_.take();
      }
    }
  }

  void read_declaration() {
    if (cursor_.take_if(Kind::semicolon) != nullptr) return;
    if (!cursor_.at(Kind::directive) && !cursor_.at(Kind::prologue)) cursor_.fail("a declaration");
    declarations_.read(false);
  }

  void read_rules_or_declaration() {
    if (cursor_.at(Kind::directive)) {
      declarations_.read(true);
      cursor_.expect(Kind::semicolon, "';' after a declaration among the rules");
      return;
    }
    if (!cursor_.at(Kind::rule_head)) cursor_.fail("a rule, which starts with a name and a colon");
    const std::vector<Occurrence> lhs = read_left_side();
    if (lhs.size() == 1) draft_.symbols.define(lhs[0].symbol, lhs[0].span);
    do {
      read_alternative(lhs, cursor_.take());
      while (cursor_.take_if(Kind::semicolon) != nullptr) {
      }
    } while (cursor_.at(Kind::bar));
  }

  std::vector<Occurrence> read_left_side() {
    if (cursor_.peek().text != "(") return {read_labelled_symbol()};
    cursor_.take();
    std::vector<Occurrence> symbols;
    do {
      symbols.push_back(read_labelled_symbol());
      // These go by their [names] alone: their own are mostly on the right side too.
      if (symbols.size() > 1 && cursor_.since(symbols.back().span) == symbols.back().span) {
        symbols.back().label.clear();
      }
    } while (cursor_.at_symbol());
    cursor_.take();
    return symbols;
  }

  Occurrence read_labelled_symbol() {
    Occurrence symbol = cursor_.take_symbol();
    if (const Token* label = cursor_.take_if(Kind::label)) symbol.label = label->text;
    return symbol;
  }

  void read_alternative(const std::vector<Occurrence>& lhs, const Token& colon_or_bar) {
    Alternative alternative{
        {.lhs = lhs[0], .span = colon_or_bar.span, .follows_bar = colon_or_bar.kind == Kind::bar}};
    DraftRule& rule = alternative.rule;
    rule.lhs_rest.assign(lhs.begin() + 1, lhs.end());
    const Span first = cursor_.peek().span;
    while (read_part(alternative)) {
      // The span leaves out a final action, which can be pages long.
      if (!rule.action || (alternative.elements.empty() && !alternative.empty.known())) {
        rule.span = cursor_.since(first);
      }
    }
    rule.extent = cursor_.since(colon_or_bar.span);
    if (alternative.action_tag != nullptr) {
      diagnostics_.warn(Warning::other, alternative.action_tag->span,
                        "only midrule actions can be typed");
    }
    if (alternative.empty.known() && !alternative.elements.empty()) {
      diagnostics_.error(alternative.empty, "%empty on non-empty rule");
    } else if (!alternative.empty.known() && alternative.elements.empty()) {
      diagnostics_.warn(Warning::empty_rule, rule.span, "empty rule without %empty");
    }
    lower_alternative(rule, std::move(alternative.elements), draft_, diagnostics_);
  }

  // Returns false at the end of the alternative.
  bool read_part(Alternative& alternative) {
    if (at_element(cursor_)) {
      move_action_inside(alternative);
      alternative.elements.push_back(read_element(cursor_));
    } else if (cursor_.at(Kind::tag) || cursor_.at(Kind::code)) {
      move_action_inside(alternative);
      alternative.action_tag = cursor_.take_if(Kind::tag);
      alternative.rule.action = code_of(cursor_.expect(Kind::code, "an action after its type"));
      alternative.action_label = cursor_.take_if(Kind::label);
    } else if (cursor_.at(Kind::predicate)) {
      move_action_inside(alternative);
      set_option({.name = "%?{...}", .span = cursor_.peek().span}, draft_.semantics.settings);
      alternative.rule.action = code_of(cursor_.take());
    } else if (cursor_.at(Kind::directive)) {
      return read_rule_directive(alternative);
    } else if (!at_section_end() && !cursor_.at(Kind::rule_head) && !cursor_.at(Kind::bar) &&
               !cursor_.at(Kind::semicolon)) {
      cursor_.fail("a symbol, an action, '|' or ';'");
    } else {
      return false;
    }
    return true;
  }

  // An action that something follows becomes a symbol of its own.
  void move_action_inside(Alternative& alternative) {
    DraftRule& rule = alternative.rule;
    if (!rule.action) return;
    const Span span = Span::between(rule.action->span.begin - 1, rule.action->span.end + 1);
    const NameId id = draft_.symbols.mention(fmt::format("$@{}", ++midrule_count_), span);
    draft_.symbols.define(id, span);
    if (const Token* tag = std::exchange(alternative.action_tag, nullptr)) {
      draft_.symbols[id].type = {tag->text, tag->span};
    }
    const Token* label = std::exchange(alternative.action_label, nullptr);
    const Occurrence marker{id, span, label == nullptr ? "" : label->text,
                            std::exchange(rule.action, std::nullopt),
                            std::exchange(rule.expected, {})};
    alternative.elements.push_back({marker, span});
  }

  bool read_rule_directive(Alternative& alternative) {
    const std::string& name = cursor_.peek().text;
    if (name == "%empty") {
      cursor_.warn_not_posix(cursor_.peek().span, name);
      note_once(alternative.empty, cursor_.take());
    } else if (name == "%prec") {
      note_once(alternative.precedence, cursor_.take());
      read_precedence_token(alternative.rule);
    } else if (name == "%expect" || name == "%expect-rr") {
      const Span span = cursor_.take().span;
      ExpectedConflicts& expected = alternative.rule.expected;
      (name == "%expect" ? expected.shift_reduce : expected.reduce_reduce) =
          cursor_.expect(Kind::integer, "a number").number;
      expected.span = cursor_.since(span);
    } else if (name == "%dprec" || name == "%merge") {
      const Span span = cursor_.take().span;
      cursor_.expect(name == "%dprec" ? Kind::integer : Kind::tag,
                     name == "%dprec" ? "a number" : "a <function>");
      if (!draft_.semantics.settings.glr.value) {
        diagnostics_.warn(Warning::other, span, fmt::format("{} affects only GLR parsers", name));
      }
    } else if (DeclarationReader::is_declaration(cursor_.peek())) {
      return false;
    } else {
      declarations_.reject_directive();
    }
    return true;
  }

  void note_once(Span& seen, const Token& directive) {
    if (seen.known()) {
      diagnostics_
          .error(directive.span, fmt::format("only one {} allowed per rule", directive.text))
          .note(seen, "previous declaration");
    }
    seen = directive.span;
  }

  void read_precedence_token(DraftRule& rule) {
    if (!cursor_.at_symbol()) cursor_.fail("a token after %prec");
    const Occurrence token = cursor_.take_symbol();
    if (draft_.symbols[token.symbol].kind == SymbolKind::undecided) {
      std::vector<std::string_view> names;
      for (const NameId id : draft_.symbols.symbols()) {
        if (draft_.symbols[id].precedence) names.emplace_back(draft_.symbols[id].name);
      }
      diagnostics_
          .warn(Warning::other, token.span,
                fmt::format("token for %prec is not defined: {}", token.label))
          .suggest(token.label, names);
    }
    draft_.symbols.set_kind(token.symbol, SymbolKind::token, token.span);
    rule.precedence_token = token.symbol;
  }

  BisonCursor cursor_;
  DeclarationReader declarations_;
  Draft& draft_;
  Diagnostics& diagnostics_;
  std::size_t midrule_count_ = 0;
  bool is_whole_ = true;
};

}  // namespace

bool read_bison(Source& source, Draft& draft, Diagnostics& diagnostics) {
  return BisonReader(source, draft, diagnostics).run();
}

}  // namespace takin::front

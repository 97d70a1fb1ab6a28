#include "front/lowering/layout.h"

#include <fmt/core.h>

namespace takin::front {
namespace {

bool declares_lines(const LayoutDeclaration& declaration) {
  return declaration.directive == "%indent" || declaration.directive == "%newline";
}

class LayoutLowering {
public:
  LayoutLowering(const Draft& draft, const std::function<SymbolId(NameId)>& number_of,
                 Diagnostics& diagnostics)
      : draft_(draft), symbols_(draft.symbols), number_of_(number_of), diagnostics_(diagnostics) {}

  Layout run() && {
    if (const NameId mark = symbols_.find(std::string(same_line_name)); mark != none<NameId>) {
      layout_.span = symbols_[mark].span;
      layout_.same_line = without_text({mark, layout_.span});
    }
    for (const LayoutDeclaration& declaration : draft_.layout) {
      layout_.span = declaration.span;
      if (declares_lines(declaration)) {
        lower_lines(declaration);
      } else if (declaration.directive == "%insert") {
        lower_insertion(declaration);
      } else {
        lower_brackets(declaration);
      }
    }
    if (brackets_.known() && !lines_.known()) {
      diagnostics_.error(brackets_, "%brackets applies only with %indent or %newline");
    } else if (lines_.known() && !brackets_.known()) {
      find_brackets();
    }
    return std::move(layout_);
  }

private:
  void lower_lines(const LayoutDeclaration& declaration) {
    const bool indents = declaration.directive == "%indent";
    if (!is_first(lines_, declaration, "%indent or %newline") ||
        !has_form(declaration, declaration.tokens.size() == (indents ? 3 : 1),
                  indents ? "three tokens: %indent INDENT DEDENT NEWLINE" : "one token")) {
      return;
    }
    if (indents) {
      layout_.indent = without_text(declaration.tokens[0]);
      layout_.dedent = without_text(declaration.tokens[1]);
    }
    layout_.newline = without_text(declaration.tokens.back());
  }

  void lower_insertion(const LayoutDeclaration& declaration) {
    if (!is_first(insertion_, declaration, "%insert") ||
        !has_form(declaration, declaration.tokens.size() == 1, "one token")) {
      return;
    }
    layout_.inserted = given_a_role(declaration.tokens[0]);
    for (const Occurrence& token : declaration.after) {
      layout_.inserted_after.push_back(number_of_(token.symbol));
    }
    for (const Occurrence& token : declaration.before) {
      layout_.inserted_before.push_back(number_of_(token.symbol));
    }
    if (const SymbolId brace = spelt("}"); declaration.before.empty() && brace != none<SymbolId>) {
      layout_.inserted_before.push_back(brace);
    }
  }

  void lower_brackets(const LayoutDeclaration& declaration) {
    brackets_ = declaration.span;
    if (!has_form(declaration, declaration.tokens.size() % 2 == 0,
                  "pairs of an opener and a closer")) {
      return;
    }
    for (std::size_t i = 0; i < declaration.tokens.size(); ++i) {
      const Occurrence& token = declaration.tokens[i];
      const SymbolId number = number_of_(token.symbol);
      if (std::ranges::count(i % 2 == 0 ? layout_.closers : layout_.openers, number) > 0) {
        diagnostics_.error(token.span, "a token cannot both open and close brackets");
      }
      (i % 2 == 0 ? layout_.openers : layout_.closers).push_back(number);
    }
  }

  void find_brackets() {
    for (const std::string_view pair : {"()", "[]", "{}"}) {
      const SymbolId opener = spelt(pair.substr(0, 1));
      const SymbolId closer = spelt(pair.substr(1));
      if (opener == none<SymbolId> || closer == none<SymbolId>) continue;
      layout_.openers.push_back(opener);
      layout_.closers.push_back(closer);
    }
  }

  // None if no literal is.
  [[nodiscard]] SymbolId spelt(std::string_view text) const {
    for (const NameId id : symbols_.symbols()) {
      if (symbols_[id].text == text) return number_of_(id);
    }
    return none<SymbolId>;
  }

  bool is_first(Span& seen, const LayoutDeclaration& declaration, std::string_view what) {
    const Span before = std::exchange(seen, declaration.span);
    if (!before.known()) return true;
    diagnostics_.error(declaration.span, fmt::format("a grammar has only one {}", what))
        .note(before, "previous declaration");
    return false;
  }

  bool has_form(const LayoutDeclaration& declaration, bool holds, std::string_view form) {
    if (holds) return true;
    diagnostics_.error(declaration.span, fmt::format("{} takes {}", declaration.directive, form));
    return false;
  }

  SymbolId given_a_role(const Occurrence& token) {
    const SymbolId number = number_of_(token.symbol);
    const std::string& name = symbols_[token.symbol].name;
    if (raw(number) < built_in_token_count) {
      diagnostics_.error(token.span, fmt::format("{} cannot stand for layout", name));
    } else if (layout_.makes(number)) {
      diagnostics_.error(token.span, fmt::format("{} already stands for other layout", name));
    }
    return number;
  }

  SymbolId without_text(const Occurrence& token) {
    for (const DraftPattern& read : draft_.patterns) {
      if (read.pattern.is_literal || read.token == none<NameId> ||
          symbols_.resolve(read.token) != symbols_.resolve(token.symbol)) {
        continue;
      }
      diagnostics_
          .error(read.pattern.span,
                 fmt::format("{} comes from the layout, and cannot have a pattern",
                             symbols_[token.symbol].name))
          .help("let a %skip take the line ends");
    }
    return given_a_role(token);
  }

  const Draft& draft_;
  const SymbolTable& symbols_;
  const std::function<SymbolId(NameId)>& number_of_;
  Diagnostics& diagnostics_;
  Layout layout_;
  // The declarations so far.
  Span lines_;
  Span insertion_;
  Span brackets_;
};

}  // namespace

std::vector<NameId> line_tokens(const Draft& draft) {
  std::vector<NameId> tokens;
  for (const LayoutDeclaration& declaration : draft.layout) {
    if (!declares_lines(declaration)) continue;
    for (const Occurrence& token : declaration.tokens) {
      tokens.push_back(draft.symbols.resolve(token.symbol));
    }
  }
  return tokens;
}

Layout finish_layout(const Draft& draft, const std::function<SymbolId(NameId)>& number_of,
                     Diagnostics& diagnostics) {
  return LayoutLowering(draft, number_of, diagnostics).run();
}

}  // namespace takin::front

#include "front/yacc/element_reader.h"

#include <fmt/core.h>

namespace takin::front {
namespace {

class ElementReader {
public:
  explicit ElementReader(BisonCursor& cursor) : cursor_(cursor) {}

  Element read(int depth) {
    Element element = read_operand(depth);
    if (!cursor_.at_punctuation("?") && !cursor_.at_punctuation("*") &&
        !cursor_.at_punctuation("+")) {
      warn_of_idle_brackets(element);
      return element;
    }
    const Token& mark = cursor_.take();
    const bool has_separator =
        mark.text != "?" && cursor_.at_punctuation(mark.text) && touches(mark.span);
    // Someone who writes `expr + expr` has forgotten the quotes.
    if (!has_separator && element.symbol && element.span.end < mark.span.begin &&
        cursor_.at_symbol()) {
      cursor_.diagnostics()
          .error(mark.span, fmt::format("'{}' stands between two symbols", mark.text))
          .help(fmt::format("a token takes quotes: '{0}'; for EBNF, write no space before {0}",
                            mark.text));
      throw SyntaxError{};
    }
    const Span first = element.span;
    if (element.symbol) element = {std::nullopt, first, {{{std::move(element)}}}};
    element.is_optional = mark.text != "+";
    element.repeats = mark.text != "?";
    if (has_separator) {
      cursor_.take();
      if (!at_element(cursor_)) cursor_.fail("the separator of a list");
      element.separator.push_back(read_operand(depth));
    } else {
      read_label(element);
    }
    element.span = cursor_.since(first);
    return element;
  }

private:
  using Kind = Token::Kind;

  [[nodiscard]] bool touches(Span before) const { return cursor_.peek().span.begin == before.end; }

  Element read_operand(int depth) {
    constexpr int deepest = 100;
    Element element{std::nullopt, cursor_.peek().span};
    if (cursor_.at_symbol()) {
      element.symbol = cursor_.take_symbol();
    } else if (depth == deepest) {
      cursor_.diagnostics().error(element.span, "groups are nested too deeply");
      throw SyntaxError{};
    } else {
      cursor_.warn_not_posix(cursor_.take().span, "EBNF");
      do {
        element.branches.push_back(read_branch(depth + 1));
      } while (cursor_.take_if(Kind::bar) != nullptr);
      if (!cursor_.at_punctuation(")")) cursor_.fail("')' to close the group");
      cursor_.take();
    }
    read_label(element);
    element.span = cursor_.since(element.span);
    return element;
  }

  Branch read_branch(int depth) {
    Branch branch;
    if (cursor_.at(Kind::directive) && cursor_.peek().text == "%empty") {
      cursor_.take();
      return branch;
    }
    while (at_element(cursor_)) branch.elements.push_back(read(depth));
    if (const Token* tag = cursor_.take_if(Kind::tag)) branch.type = {tag->text, tag->span};
    if (branch.type || cursor_.at(Kind::code)) {
      branch.action = code_of(cursor_.expect(Kind::code, "an action after its type"));
    }
    return branch;
  }

  void read_label(Element& element) {
    const Token* label = cursor_.take_if(Kind::label);
    if (label == nullptr) return;
    element.label = label->text;
    if (element.symbol) element.symbol->label = label->text;
  }

  void warn_of_idle_brackets(const Element& group) {
    if (group.branches.size() != 1 || group.branches[0].elements.size() > 1) return;
    const std::vector<Element>& inside = group.branches[0].elements;
    if (!inside.empty() && !inside[0].symbol) return;
    cursor_.diagnostics()
        .warn(Warning::other, group.span, "these parentheses group nothing")
        .help("a token takes quotes: '(' and ')'");
  }

  BisonCursor& cursor_;
};

}  // namespace

bool at_element(const BisonCursor& cursor) {
  return cursor.at_symbol() || cursor.at_punctuation("(");
}

Element read_element(BisonCursor& cursor) {
  return ElementReader(cursor).read(0);
}

}  // namespace takin::front

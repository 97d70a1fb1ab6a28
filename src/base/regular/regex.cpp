#include "base/regular/regex.h"

namespace takin::regular {

std::string show(const Regex& regex,
                 const std::function<std::string(std::span<const Letter>)>& show_letters) {
  using Kind = Term::Kind;
  IdVector<TermId, std::string> texts;
  const auto operand = [&](TermId id, bool is_repeated) {
    const Kind kind = regex[id].kind;
    const bool needs_brackets = kind == Kind::choice || (is_repeated && kind != Kind::letters);
    return needs_brackets ? "( " + std::move(texts[id]) + " )" : std::move(texts[id]);
  };
  for (const Term& term : regex) {
    switch (term.kind) {
      case Kind::empty: texts.add("( )"); break;
      case Kind::letters: texts.add(show_letters(term.letters)); break;
      case Kind::sequence:
        texts.add(operand(term.left, false) + ' ' + operand(term.right, false));
        break;
      case Kind::choice: texts.add(std::move(texts[term.left]) + " | " + texts[term.right]); break;
      case Kind::star: texts.add(operand(term.left, true) + '*'); break;
      case Kind::plus: texts.add(operand(term.left, true) + '+'); break;
      case Kind::optional: texts.add(operand(term.left, true) + '?'); break;
      case Kind::followed_by: texts.add("(?= " + texts[term.left] + " )"); break;
      case Kind::not_followed_by: texts.add("(?! " + texts[term.left] + " )"); break;
    }
    if (term.is_lazy) *(texts.end() - 1) += '?';
  }
  return std::move(*(texts.end() - 1));
}

}  // namespace takin::regular

#include "backend/code/code_texts.h"

#include <algorithm>
#include <set>

namespace takin::backend {

std::string plain_text(const ActionCode& action) {
  std::string text;
  for (const ActionCode::Part& part : action.parts) {
    const auto* plain = std::get_if<std::string>(&part);
    text += plain != nullptr ? std::string_view(*plain) : " _ ";
  }
  return text;
}

std::vector<CodeText> code_texts(const Semantics& semantics) {
  using enum CodeText::Kind;
  std::vector<CodeText> texts;
  std::set<std::uint32_t> listed;
  const auto add = [&](CodeText::Kind kind, const std::optional<ActionCode>& action) {
    if (!action || !listed.insert(action->span.begin).second) return;
    texts.push_back({kind, plain_text(*action), action->span});
  };
  for (const CodeBlock& one : semantics.blocks)
    texts.push_back({block, one.code.text, one.code.span});
  for (const Code& one : semantics.lex_parameters) texts.push_back({parameter, one.text, one.span});
  for (const ActionCode& action : semantics.initial_actions) add(initial_action, action);
  for (const RuleSemantics& rule : semantics.rules) add(rule_action, rule.action);
  for (const SymbolSemantics& symbol : semantics.symbols) {
    add(symbol_action, symbol.destructor);
    add(symbol_action, symbol.printer);
  }
  for (const Pattern& pattern : semantics.lexicon.patterns) add(token_action, pattern.action);
  std::ranges::stable_sort(texts, {}, [](const CodeText& text) { return text.span.begin; });
  return texts;
}

Span span_of(std::string_view word, const Source& source) {
  const auto begin = static_cast<std::size_t>(word.data() - source.text().data());
  return Span::between(begin, begin + word.size());
}

}  // namespace takin::backend

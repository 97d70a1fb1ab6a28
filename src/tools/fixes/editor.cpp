#include "tools/fixes/editor.h"

#include "base/text.h"
#include "front/yacc/directives.h"

namespace takin::fixes {

using syntax::Kind;
using syntax::Node;

Editor::Editor(const Subject& subject, RuleId rule)
    : source_(subject.source),
      grammar_(subject.specification.grammar),
      semantics_(subject.specification.semantics),
      file_(source_.origin(grammar_[rule].span).file) {}

std::uint32_t Editor::end_of_declarations() const {
  const std::uint32_t separator = front::yacc::end_of_declarations(semantics_.tree);
  std::uint32_t end = separator;
  for (const auto& [begin, origin] : source_.pieces()) {
    if (file_ > 0 && origin.file == file_ && begin < separator) end = begin;
  }
  return end;
}

std::vector<Node> Editor::precedence_declarations() const {
  std::vector<Node> found;
  for (const Node item : semantics_.tree.root().children()) {
    if (item.is(Kind::separator)) break;
    const front::yacc::Directive* directive = front::yacc::directive_of(item, source_);
    if (directive != nullptr && directive->form == front::yacc::Directive::Form::precedence &&
        source_.origin(item.span()).file == file_) {
      found.push_back(item);
    }
  }
  return found;
}

Edit Editor::declare_before(std::uint32_t place, const std::string& line) const {
  const bool has_returns = source_.text().find("\r\n") != std::string_view::npos;
  return {{place, place}, line + (has_returns ? "\r\n" : "\n")};
}

// Before the blank line that sets off a %%, not after it.
Edit Editor::declare_last(const std::string& line) const {
  const std::uint32_t end = end_of_declarations();
  const std::string_view before = source_.text().substr(0, end);
  const std::size_t line_end = before.find('\n', before.find_last_not_of(" \t\r\n") + 1);
  if (line_end == std::string_view::npos || trim(before).empty()) return declare_before(end, line);
  const Span blank = Span::between(line_end + 1, end);
  const auto [file, span] = source_.origin(blank);
  const bool is_own = file == file_ && span.end - span.begin == blank.end - blank.begin;
  return declare_before(is_own ? blank.begin : end, line);
}

Edit Editor::declare_loosest(const std::string& line) const {
  const std::vector<Node> others = precedence_declarations();
  return others.empty() ? declare_last(line) : declare_before(others.front().span().begin, line);
}

Edit Editor::append(RuleId rule, const std::string& words) const {
  const std::uint32_t end = grammar_[rule].span.end;
  return {{end, end}, ' ' + words};
}

std::string Editor::name_of(SymbolId token) const {
  return grammar_[token].name == "$end" ? "YYEOF" : grammar_[token].name;
}

std::string Editor::new_name(const std::string& wanted) const {
  std::string name = to_upper(wanted);
  while (source_.text().find(name) != std::string_view::npos) name += '_';
  return name;
}

std::optional<Node> Editor::alternative_of(RuleId rule) const {
  const Origin origin = semantics_.rules[rule].origin;
  if (origin.rule == none<syntax::NodeId>) return std::nullopt;
  return semantics_.tree[origin.body];
}

bool Editor::takes_part_in_forks(RuleId rule) const {
  const std::optional<Node> alternative = alternative_of(rule);
  return alternative && std::ranges::any_of(alternative->descendants(), [&](syntax::NodeId id) {
           const Node node = semantics_.tree[id];
           const std::string_view text = source_.text(node.span());
           return node.is(Kind::predicate) ||
                  (node.is(Kind::directive) && (text == "%dprec" || text == "%merge"));
         });
}

}  // namespace takin::fixes

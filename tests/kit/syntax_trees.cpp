#include "kit/syntax_trees.h"

#include "base/text.h"

namespace takin::kit {
namespace {

using syntax::Kind;

bool trivia_fits_its_kind(Kind kind, std::string_view text, bool is_bison) {
  switch (kind) {
    case Kind::space: return !is_bison || trim(text).empty();
    case Kind::comment:
      return is_bison ? text.starts_with("//") || text.starts_with("/*") : text.starts_with('#');
    case Kind::line_directive: return text.starts_with("#line ");
    default: return true;
  }
}

bool children_nest(syntax::Node node) {
  std::uint32_t offset = node.span().begin;
  for (const syntax::Node child : node.children()) {
    if (child.span().begin < offset) return false;
    offset = child.span().end;
  }
  return offset <= node.span().end;
}

}  // namespace

std::string fault_in_syntax_tree(const std::string& text, front::Notation notation) {
  Source source("grammar", text);
  Diagnostics diagnostics;
  const syntax::Tree tree = front::read_syntax(source, notation, diagnostics);
  const bool is_bison = notation == front::Notation::bison;
  std::string spelled;
  for (const syntax::NodeId id : tree.root().descendants()) {
    const syntax::Node node = tree[id];
    if (node.span().begin != spelled.size())
      return "a node does not start after the leaves before it";
    if (!children_nest(node)) return "the children of a node do not lie in order inside it";
    if (node.is(Kind::malformed) && !diagnostics.has_errors()) return "malformed, but no error";
    if (node.is(Kind::ignored) && is_bison && diagnostics.all().empty())
      return "ignored in silence";
    if (!is_leaf(node.kind())) continue;
    if (!trivia_fits_its_kind(node.kind(), source.text(node.span()), is_bison)) {
      return "trivia is not what its kind says";
    }
    spelled += text.substr(node.span().begin, node.span().end - node.span().begin);
  }
  return spelled == text ? "" : "the leaves do not spell the text";
}

}  // namespace takin::kit

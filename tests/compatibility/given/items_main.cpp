// Uses each name that the manual gives a tree header.
#include <iostream>

#include "items.hpp"

namespace {

struct Printer : list::Visitor {
  bool enter(list::Node node) override {
    return node.kind() != list::Kind::items || !node.parent();
  }
  bool enter_item(list::Node node) override {
    std::cout << "<item " << node.rule() << '>';
    return true;
  }
  void leave_item(list::Node) override { std::cout << "</item>"; }
  void leave(list::Node) override { std::cout << '.'; }
  void token(list::Node node) override { std::cout << node.text(); }
};

void show_nodes() {
  list::Result result = list::parse("[let a <= b,\n\t[]]");
  const list::Node root = result.tree.root();
  const list::Tree tree = std::move(result.tree);
  // Of its size, only that it is above every index is promised.
  std::cout << static_cast<bool>(result) << ' ' << (tree.size() >= 13) << ' ' << (tree.bytes() > 0)
            << ' ' << tree.text().size() << ' ' << tree.position(14).column << '\n';
  const auto enter = [&](list::Node node) {
    std::cout << name(node.kind()) << '|' << name(node.label()) << '|' << node.span().begin << '-'
              << node.span().end << '|' << node.position().line << ':' << node.position().column
              << '|' << node.is_token() << node.is_missing() << (node.index() < tree.size()) << '|'
              << node.rule() << '\n';
    return true;
  };
  walk(root, enter, [](list::Node) {});
  for (const list::Node item : root.children(list::Label::items)) {
    std::cout << item[list::Label::key].text() << item[list::Label::value][list::Label::key].text()
              << (item.first_child().kind() == list::Kind::kw_let) << (item.parent() == root)
              << item.next_sibling().text() << item.children().size() << '\n';
  }
  Printer().visit(root);
  std::cout << '\n';
}

void show_errors() {
  const list::Result result = list::parse("[let a <= b");
  for (const list::Diagnostic& error : result.diagnostics) {
    std::cout << error.span.begin << ' ' << error.position.line << ':' << error.position.column
              << ' ' << error.unclosed->span.begin << ' ' << error.message.empty()
              << error.repair.empty() << ' ' << error.show("in", false).substr(0, 7);
    for (const list::Kind kind : error.expected) std::cout << ' ' << name(kind);
  }
  std::cout << ' ' << static_cast<bool>(result) << name(list::Kind::LE) << '\n';
}

}  // namespace

int main() {
  show_nodes();
  show_errors();
}

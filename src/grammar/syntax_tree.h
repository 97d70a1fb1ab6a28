// A grammar file as it was written.
//
// The tree is lossless: its leaves, from left to right, spell the file byte for byte, with comments
// and mistakes. EBNF stays as it is. Each notation's parser.h gives the shapes of its nodes.
//
//     list: item[first] ','? ;
//
//     (rule (left_side (element list))
//           (alternative : (element item [first]) (element ',' ?)) ;)
//
// Nodes lie in preorder in flat arrays, at nine bytes each. As no byte is left out, a node ends
// where the next one outside it begins. The text itself stays in the Source.
#pragma once

#include <cstdint>
#include <iterator>
#include <optional>
#include <vector>

#include "base/ids.h"
#include "base/source.h"

namespace takin::syntax {

enum class NodeId : std::uint32_t {};

enum class Kind : std::uint8_t {
  // Trivia, which may stand between any two tokens.
  space,
  comment,
  line_directive,  // #line
  ignored,         // A list's bullet, a stray comma, or text that is no token.

  // Tokens.
  name,
  angled_name,  // <if statement>
  character,
  string,
  translatable_string,  // _("text")
  integer,
  tag,      // <type>
  label,    // [name]
  pattern,  // /regex/, and perhaps an i
  unclosed_pattern,
  directive,
  code,
  predicate,  // %?{ }
  prologue,
  epilogue,
  separator,  // %%
  colon,      // Or an arrow.
  semicolon,
  bar,
  equals,
  epsilon,
  open,
  close,
  question,
  star,
  plus,
  bang,
  tilde,
  open_angle,  // These three are around and between a rule's arguments.
  close_angle,
  comma,
  condition,  // [+Name] or [~Name]
  other,      // Punctuation that the notation has no use for.
  end,        // Follows a lexer's last token, and is in no tree.

  // Inner nodes. Only the file starts with trivia.
  file,
  declaration,
  entry,  // A symbol or pattern in a declaration, with what is said of it.
  rule,
  left_side,
  alternative,  // From its colon or bar through its action.
  element,      // A symbol or group, with its label and its EBNF operator.
  group,
  branch,
  restriction,
  instance,  // A name with its arguments, or in a left side, its parameters.
  flag,      // The argument +Name or ~Name.
  action,
  annotation,  // A directive that belongs to an alternative or an entry, with its argument.
  malformed,   // The tokens that were skipped after a syntax error. There may be none.
};

constexpr bool is_trivia(Kind kind) {
  return kind <= Kind::ignored;
}
constexpr bool is_leaf(Kind kind) {
  return kind < Kind::file;
}

class Tree;

// Good while its tree stays in place. Store a NodeId.
class Node {
public:
  class Children;

  Node(const Tree* tree, NodeId id) : tree_(tree), id_(id) {}

  [[nodiscard]] NodeId id() const { return id_; }
  [[nodiscard]] Kind kind() const;
  [[nodiscard]] bool is(Kind kind) const { return this->kind() == kind; }
  [[nodiscard]] Span span() const;

  // All of these pass over trivia.
  [[nodiscard]] Children children() const;
  [[nodiscard]] Children children_after(Node child) const;
  [[nodiscard]] std::optional<Node> child(Kind kind) const;
  // These require a child.
  [[nodiscard]] Node first() const;
  [[nodiscard]] Node last() const;

  // Those of the whole subtree but this one, in preorder, with trivia.
  [[nodiscard]] IdRange<NodeId> descendants() const { return {raw(id_) + 1, raw(after())}; }

private:
  [[nodiscard]] NodeId after() const;

  const Tree* tree_;
  NodeId id_;
};

class Tree {
public:
  Node operator[](NodeId id) const { return {this, id}; }
  [[nodiscard]] Node root() const { return {this, NodeId{0}}; }

private:
  friend class Node;
  friend class Builder;

  std::vector<Kind> kinds_;
  std::vector<NodeId> afters_;         // The first node that is no descendant.
  std::vector<std::uint32_t> begins_;  // With one more, for the end of the text.
};

// A run of siblings, which is its own iterator.
class Node::Children {
public:
  using value_type = Node;
  using difference_type = std::ptrdiff_t;

  Children(Node first, NodeId end) : at_(first), end_(end) { skip_trivia(); }

  [[nodiscard]] Children begin() const { return *this; }
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }
  [[nodiscard]] bool empty() const { return at_.id_ == end_; }

  Node operator*() const { return at_; }
  Children& operator++() {
    at_.id_ = at_.after();
    skip_trivia();
    return *this;
  }
  void operator++(int) { ++*this; }
  bool operator==(std::default_sentinel_t) const { return empty(); }

private:
  void skip_trivia() {
    while (!empty() && is_trivia(at_.kind())) at_.id_ = next(at_.id_);
  }

  Node at_;
  NodeId end_;
};

inline Kind Node::kind() const {
  return tree_->kinds_[raw(id_)];
}
inline NodeId Node::after() const {
  return tree_->afters_[raw(id_)];
}
inline Span Node::span() const {
  return {tree_->begins_[raw(id_)], tree_->begins_[raw(after())]};
}
inline Node::Children Node::children() const {
  return {{tree_, next(id_)}, after()};
}
inline Node::Children Node::children_after(Node child) const {
  return {{tree_, child.after()}, after()};
}
inline Node Node::first() const {
  return *children();
}
inline Node Node::last() const {
  Node found = first();
  for (const Node one : children()) found = one;
  return found;
}
inline std::optional<Node> Node::child(Kind kind) const {
  for (const Node one : children()) {
    if (one.is(kind)) return one;
  }
  return std::nullopt;
}

}  // namespace takin::syntax

// Parse trees, as their users see them. Nothing here recurses.
#pragma once

#include <iterator>

#include "runtime/diagnostic.h"
#include "runtime/tree_index.h"

namespace takin::runtime {

// A [name] in the grammar. 0 is none.
enum class Label : std::uint16_t;

class Children;

// A handle, good for as long as its tree lives. Asking for a node that is not there gives a null
// node, which is false, has no text and no relatives, and is of the kind of the end of input.
class Node {
public:
  Node() = default;
  // The top of the record's chain.
  Node(const detail::Storage* storage, std::uint32_t record) : storage_(storage), record_(record) {}

  explicit operator bool() const { return storage_ != nullptr; }
  bool operator==(Node other) const {
    return storage_ == other.storage_ && record_ == other.record_ && under_ == other.under_;
  }
  bool operator!=(Node other) const { return !(*this == other); }

  [[nodiscard]] Kind kind() const {
    return static_cast<Kind>(*this ? storage_->shapes.kind_of(symbol()) : 0);
  }
  // What its parent's rule calls it.
  [[nodiscard]] Label label() const {
    if (!*this) return {};
    return static_cast<Label>(is_top() ? record().label() : part().label);
  }
  [[nodiscard]] bool is_token() const {
    return *this && record().is(Record::token) && symbol() == record().symbol();
  }
  // A token that error recovery made up. It has no text.
  [[nodiscard]] bool is_missing() const {
    return is_token() && record().is(Record::odd) &&
           storage_->records.odd_tokens[record().start].is_missing;
  }
  // The node of an unrestricted rule is the first symbol of its left side. Each of the others is a
  // node without text or children, which has a place there from 1, and joins the first.
  [[nodiscard]] std::uint32_t place() const {
    const bool is_pushed = *this &&
                           storage_->is_of_sort(record(), detail::ShapeTables::Rule::pushed) &&
                           symbol() == storage_->symbol_of(record());
    return is_pushed ? storage_->records.pushed[record().start].place : 0;
  }
  [[nodiscard]] Node joins() const {
    const std::uint32_t joint = place() == 0 ? detail::nothing : storage_->joint_of(record());
    if (joint == detail::nothing) return {};
    return in_chain(joint, storage_->symbol_of(storage_->records[joint]));
  }
  // As `takin check` numbers rules. 0 for a token, for a node with a place, and for a root that no
  // repair could fill.
  [[nodiscard]] std::uint32_t rule() const {
    if (!*this || is_token()) return 0;
    const std::uint32_t unit = storage_->unit_rule(record(), symbol());
    if (unit != detail::nothing) return unit;
    return record().is(Record::odd) && place() != 0 ? 0 : record().rule();
  }
  // Less than the tree's size, so it can index the user's own tables.
  [[nodiscard]] std::uint32_t index() const {
    if (!*this) return detail::nothing;
    return storage_->number(record_) + storage_->height(record(), symbol());
  }

  [[nodiscard]] Span span() const { return *this ? storage_->span(record_) : Span(); }
  [[nodiscard]] std::string_view text() const {
    const Span bytes = span();
    return *this ? storage_->text.substr(bytes.begin, bytes.end - bytes.begin) : "";
  }
  [[nodiscard]] Position position() const {
    return *this ? storage_->lines().position(span().begin) : Position();
  }

  [[nodiscard]] Node parent() const {
    if (!*this) return {};
    if (!is_top()) return in_chain(record_, storage_->shapes.rules[under_].symbol);
    const std::uint32_t above = storage_->parent(record_);
    if (above == detail::nothing) return {};
    return in_chain(above, storage_->symbol_of(storage_->records[above]));
  }
  [[nodiscard]] Node first_child() const {
    if (!*this) return {};
    Node child = *this;
    child.under_ = storage_->unit_rule(record(), symbol());
    if (!child.is_top()) return child;
    return record().has_children() ? Node(storage_, record().start) : Node();
  }
  [[nodiscard]] Node next_sibling() const {
    return *this && is_top() && !record().is(Record::last) ? Node(storage_, record_ + 1) : Node();
  }
  [[nodiscard]] Children children() const;
  [[nodiscard]] Children children(Label name) const;
  // The first child with this name.
  Node operator[](Label name) const;

private:
  using Record = detail::Record;

  [[nodiscard]] const Record& record() const { return storage_->records[record_]; }
  [[nodiscard]] bool is_top() const { return under_ == detail::nothing; }
  [[nodiscard]] const detail::ShapeTables::Part& part() const {
    return storage_->shapes.only_part(under_);
  }
  [[nodiscard]] std::uint32_t symbol() const {
    return is_top() ? record().stands_as() : part().symbol;
  }

  [[nodiscard]] Node in_chain(std::uint32_t record, std::uint32_t symbol) const {
    Node node(storage_, record);
    while (node.symbol() != symbol) node = node.first_child();
    return node;
  }

  const detail::Storage* storage_ = nullptr;
  std::uint32_t record_ = 0;
  std::uint32_t under_ = detail::nothing;  // Its parent's rule, if that is in the same chain.
};

// A forward range of a node's children, or of those with one name.
class Children {
public:
  class Iterator {
  public:
    using iterator_category = std::forward_iterator_tag;
    using value_type = Node;
    using difference_type = std::ptrdiff_t;
    using pointer = const Node*;
    using reference = Node;

    Iterator() = default;
    Iterator(Node first, std::uint32_t name) : node_(first), name_(name) {
      while (node_ && name_ != detail::nothing &&
             static_cast<std::uint32_t>(node_.label()) != name_)
        node_ = node_.next_sibling();
    }
    Node operator*() const { return node_; }
    const Node* operator->() const { return &node_; }
    Iterator& operator++() { return *this = {node_.next_sibling(), name_}; }
    Iterator operator++(int) {
      const Iterator old = *this;
      ++*this;
      return old;
    }
    bool operator==(const Iterator& other) const { return node_ == other.node_; }
    bool operator!=(const Iterator& other) const { return node_ != other.node_; }

  private:
    Node node_;
    std::uint32_t name_ = detail::nothing;  // gcc takes an optional one for uninitialised.
  };

  Children(Node first, std::optional<Label> name)
      : begin_(first, name ? static_cast<std::uint32_t>(*name) : detail::nothing) {}

  [[nodiscard]] Iterator begin() const { return begin_; }
  [[nodiscard]] static Iterator end() { return {}; }
  [[nodiscard]] bool empty() const { return begin() == end(); }
  [[nodiscard]] std::size_t size() const {
    return static_cast<std::size_t>(std::distance(begin(), end()));
  }

private:
  Iterator begin_;
};

inline Children Node::children() const {
  return {first_child(), std::nullopt};
}
inline Children Node::children(Label name) const {
  return {first_child(), name};
}
inline Node Node::operator[](Label name) const {
  return *children(name).begin();
}

// Calls `enter` on each node and, if that returns true, goes through its children and calls
// `leave`.
template <class Enter, class Leave>
void walk(Node root, Enter enter, Leave leave) {
  std::vector<Node> entered;
  for (Node node = root; node || !entered.empty();) {
    if (!node) {
      node = entered.back();
      entered.pop_back();
      leave(node);
    } else if (enter(node)) {
      if (const Node child = node.first_child()) {
        entered.push_back(node);
        node = child;
        continue;
      }
      leave(node);
    }
    node = entered.empty() ? Node() : node.next_sibling();
  }
}

// It owns its nodes, and a copy of the text unless that was parsed in place. Moving it leaves its
// nodes good. Any number of threads can read it at once.
class Tree {
public:
  Tree() = default;
  explicit Tree(std::unique_ptr<detail::Storage> storage) : storage_(std::move(storage)) {}

  [[nodiscard]] Node root() const {
    return storage_ ? Node(storage_.get(), storage_->records.size - 1) : Node();
  }
  [[nodiscard]] std::uint32_t size() const { return storage_ ? root().index() + 1 : 0; }
  // The memory that the nodes take so far.
  [[nodiscard]] std::size_t bytes() const { return storage_ ? storage_->bytes() : 0; }
  [[nodiscard]] std::string_view text() const { return storage_ ? storage_->text : ""; }
  [[nodiscard]] Position position(std::size_t offset) const {
    return storage_ ? storage_->lines().position(offset) : Position();
  }

  // Its memory, for the next tree.
  friend std::unique_ptr<detail::Storage> storage_from(Tree spare) {
    return spare.storage_ ? std::move(spare.storage_) : std::make_unique<detail::Storage>();
  }

private:
  std::unique_ptr<detail::Storage> storage_;
};

}  // namespace takin::runtime

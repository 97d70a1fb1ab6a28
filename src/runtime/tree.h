// Parse trees. Nodes sit in an arena and link to one another by index, so nothing here recurses.
#pragma once

#include <array>
#include <iterator>
#include <memory>

#include "runtime/diagnostic.h"

namespace takin::runtime {

// A [name] in the grammar. 0 is none.
enum class Label : std::uint16_t;

namespace detail {

struct Record {
  static constexpr std::uint32_t token = nothing;
  static constexpr std::uint32_t missing_token = nothing - 1;

  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t rule;
  std::uint32_t parent;
  std::uint32_t first_child;
  std::uint32_t next_sibling;
  std::uint16_t symbol;
  std::uint16_t label;

  static Record leaf(std::uint32_t kind, Span span, std::uint32_t sort = token) {
    return {span.begin, span.end, sort, nothing, nothing, nothing, static_cast<std::uint16_t>(kind),
            0};
  }
};

// It grows by blocks, so it never copies, and wastes one block at most.
class Arena {
public:
  std::uint32_t add(const Record& record) {
    if (size_ % block_size == 0) {
      // NOLINTNEXTLINE(modernize-make-unique): that would clear the block first.
      if (size_ == blocks_.size() * block_size) blocks_.emplace_back(new Block);
      next_ = &(*this)[size_];
    }
    *next_++ = record;
    return size_++;
  }
  void clear() { size_ = 0; }

  Record& operator[](std::uint32_t index) {
    return (*blocks_[index / block_size])[index % block_size];
  }
  const Record& operator[](std::uint32_t index) const {
    return (*blocks_[index / block_size])[index % block_size];
  }
  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] std::size_t bytes() const {
    return blocks_.size() * sizeof(Block) + blocks_.capacity() * sizeof(void*);
  }

private:
  static constexpr std::size_t block_size = 1024;
  using Block = std::array<Record, block_size>;

  std::vector<std::unique_ptr<Block>> blocks_;
  std::uint32_t size_ = 0;
  Record* next_ = nullptr;
};

// It never moves, since `text` and the nodes' handles point into it.
struct Storage {
  explicit Storage(std::string copy) : bytes(std::move(copy)), text(bytes) {}
  Storage(const Storage&) = delete;
  Storage& operator=(const Storage&) = delete;

  std::string bytes;
  Text text;
  Arena nodes;  // The last is the root.
};

}  // namespace detail

class Children;

// A handle, good for as long as its tree lives. Asking for a node that is not there gives a null
// node, which is false, has no text and no relatives, and is of the kind of the end of input.
class Node {
public:
  Node() = default;
  Node(const detail::Storage* storage, std::uint32_t index) : storage_(storage), index_(index) {}

  explicit operator bool() const { return index_ != detail::nothing; }
  bool operator==(Node other) const {
    return index_ == other.index_ && (!*this || storage_ == other.storage_);
  }
  bool operator!=(Node other) const { return !(*this == other); }

  [[nodiscard]] Kind kind() const { return static_cast<Kind>(record().symbol); }
  // What its parent's rule calls it.
  [[nodiscard]] Label label() const { return static_cast<Label>(record().label); }
  [[nodiscard]] bool is_token() const { return record().rule >= detail::Record::missing_token; }
  // A token that error recovery made up. It has no text.
  [[nodiscard]] bool is_missing() const { return record().rule == detail::Record::missing_token; }
  // As `takin check` numbers rules. 0 for a token, and for a root that no repair could fill.
  [[nodiscard]] std::uint32_t rule() const { return is_token() ? 0 : record().rule; }
  // Less than the tree's size, so it can index the user's own tables.
  [[nodiscard]] std::uint32_t index() const { return index_; }

  [[nodiscard]] Span span() const { return {record().begin, record().end}; }
  [[nodiscard]] std::string_view text() const { return *this ? storage_->text.bytes(span()) : ""; }
  [[nodiscard]] Position position() const {
    return *this ? storage_->text.position(record().begin) : Position();
  }

  [[nodiscard]] Node parent() const { return {storage_, record().parent}; }
  [[nodiscard]] Node first_child() const { return {storage_, record().first_child}; }
  [[nodiscard]] Node next_sibling() const { return {storage_, record().next_sibling}; }
  [[nodiscard]] Children children() const;
  [[nodiscard]] Children children(Label name) const;
  // The first child with this name.
  Node operator[](Label name) const;

private:
  [[nodiscard]] const detail::Record& record() const {
    static constexpr detail::Record null{0, 0, 0, detail::nothing, detail::nothing, detail::nothing,
                                         0, 0};
    return *this ? storage_->nodes[index_] : null;
  }

  const detail::Storage* storage_ = nullptr;
  std::uint32_t index_ = detail::nothing;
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
    Iterator(Node first, std::optional<Label> name) : node_(first), name_(name) {
      while (node_ && name_ && node_.label() != *name_) node_ = node_.next_sibling();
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
    std::optional<Label> name_;
  };

  Children(Node first, std::optional<Label> name) : begin_(first, name) {}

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
  for (Node node = root; node;) {
    const bool is_entered = enter(node);
    if (is_entered && node.first_child()) {
      node = node.first_child();
      continue;
    }
    if (is_entered) leave(node);
    while (node != root && !node.next_sibling()) leave(node = node.parent());
    node = node == root ? Node() : node.next_sibling();
  }
}

// It owns its nodes and a copy of the text. Moving it leaves its nodes good.
class Tree {
public:
  Tree() = default;
  explicit Tree(std::unique_ptr<const detail::Storage> storage) : storage_(std::move(storage)) {}

  [[nodiscard]] Node root() const { return {storage_.get(), size() - 1}; }
  [[nodiscard]] std::uint32_t size() const { return storage_ ? storage_->nodes.size() : 0; }
  // The memory of the nodes.
  [[nodiscard]] std::size_t bytes() const { return storage_ ? storage_->nodes.bytes() : 0; }
  [[nodiscard]] std::string_view text() const { return storage_ ? storage_->text.bytes() : ""; }
  [[nodiscard]] Position position(std::size_t offset) const {
    return storage_ ? storage_->text.position(offset) : Position();
  }

private:
  std::unique_ptr<const detail::Storage> storage_;
};

}  // namespace takin::runtime

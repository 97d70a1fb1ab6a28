// takin as a library: load a grammar at run time, ask for its verdict, and parse text to a tree.
//
//     const auto json = takin::api::Grammar::from_file("json.y");
//     const takin::api::Result result = json.parse(R"({"a": 1})");
//     std::cout << result.tree.root().kind();
//
// It needs C++17. Nothing here prints or has global state, and any number of threads can use a
// const object at once. docs/library.md has the rest.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace takin::api {

namespace detail {
struct Access;
struct GrammarData;
struct TreeData;
}  // namespace detail

// For a call that cannot be carried out. What is wrong with a grammar or a text is a Diagnostic.
class Error : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

// A half-open range of bytes, counted in UTF-8.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

// Both count from 1. They are 0 for what has no place.
struct Position {
  std::size_t line = 0;
  std::size_t column = 0;
};

enum class Severity : std::uint8_t { note, warning, error };

struct Diagnostic {
  Severity severity = Severity::error;
  std::string message;
  Span span;
  Position position;
  std::vector<std::string> expected;  // For a syntax error in a text, the kinds that would fit.
  std::string text;  // As the command prints it: with its place, its line, notes and advice.
  std::string file;  // That holds the span: in a grammar, it may be an imported one.
};

class Children;

// A handle, good for as long as its tree, or a copy of that, lives; and so are the strings that it
// gives. A node that is not there is false, and has no kind, no text and no relatives.
class Node {
public:
  Node() = default;

  explicit operator bool() const { return tree_ != nullptr; }
  bool operator==(const Node& other) const;
  bool operator!=(const Node& other) const { return !(*this == other); }

  // The name of its symbol, or a literal without its quotes.
  [[nodiscard]] std::string_view kind() const;
  // The [name] that its parent's rule gives it, or nothing.
  [[nodiscard]] std::string_view label() const;
  [[nodiscard]] bool is_token() const;
  // A token that a repair made up. It has no text.
  [[nodiscard]] bool is_missing() const;
  // The node of an unrestricted rule is the first symbol of its left side. Each of the others is a
  // node without text or children, which has a place there from 1, and joins the first.
  [[nodiscard]] std::size_t place() const;
  [[nodiscard]] Node joins() const;
  // As `takin check` numbers rules. 0 for a token, for a node with a place, and for a root that no
  // repair could fill.
  [[nodiscard]] std::size_t rule() const;
  // Less than the tree's size, so it can index the user's own tables.
  [[nodiscard]] std::size_t index() const;

  [[nodiscard]] std::string_view text() const;
  [[nodiscard]] Span span() const;
  [[nodiscard]] Position position() const;

  [[nodiscard]] Node parent() const;
  [[nodiscard]] Node first_child() const;
  [[nodiscard]] Node next_sibling() const;
  [[nodiscard]] Children children() const;
  [[nodiscard]] Children children(std::string_view label) const;
  // The first child with this label.
  Node operator[](std::string_view label) const;

private:
  friend struct detail::Access;

  const detail::TreeData* tree_ = nullptr;
  std::array<std::uint64_t, 3> place_ = {};
};

// A forward range of a node's children, or of those with one label.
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

    Node operator*() const { return node_; }
    const Node* operator->() const { return &node_; }
    Iterator& operator++();
    Iterator operator++(int) {
      const Iterator old = *this;
      ++*this;
      return old;
    }
    bool operator==(const Iterator& other) const { return node_ == other.node_; }
    bool operator!=(const Iterator& other) const { return node_ != other.node_; }

  private:
    friend class Node;

    Node node_;
    bool keeps_label_ = false;
  };

  [[nodiscard]] Iterator begin() const { return begin_; }
  [[nodiscard]] static Iterator end() { return {}; }
  [[nodiscard]] bool empty() const { return begin() == end(); }
  [[nodiscard]] std::size_t size() const {
    return static_cast<std::size_t>(std::distance(begin(), end()));
  }

private:
  friend class Node;

  Iterator begin_;
};

// It holds a copy of the text, and may outlive its grammar. Copies share their nodes.
class Tree {
public:
  [[nodiscard]] Node root() const;
  [[nodiscard]] std::size_t size() const;
  // What spans refer to.
  [[nodiscard]] std::string_view text() const;
  [[nodiscard]] Position position(std::size_t offset) const;

private:
  friend class Grammar;

  std::shared_ptr<const detail::TreeData> data_;
};

// Calls `enter` on each node and, if that returns true, goes through its children and calls
// `leave`. It does not recurse, so no nesting is too deep.
template <class Enter, class Leave>
void walk(Node root, Enter enter, Leave leave) {
  std::vector<Node> entered;
  for (Node next = root; next || !entered.empty();) {
    Node done = next;
    if (!next) {
      done = entered.back();
      entered.pop_back();
      leave(done);
    } else if (enter(next)) {
      entered.push_back(next);
      next = next.first_child();
      continue;
    }
    next = entered.empty() ? Node() : done.next_sibling();
  }
}

// There is always a tree. After errors, it is that of the repaired text.
struct Result {
  Tree tree;
  std::vector<Diagnostic> diagnostics;  // In the order of the text.

  explicit operator bool() const { return diagnostics.empty(); }
};

enum class Verdict : std::uint8_t {
  invalid,        // The grammar cannot be read, or has errors.
  deterministic,  // Lookahead decides every conflict that precedence leaves.
  ambiguous,      // Some sentence has two parses.
  unknown,        // Conflicts are left, and no such sentence was found.
};

struct Options {
  int effort = 1;                             // As --effort: from 0 to 9.
  unsigned threads = 0;                       // That search while loading. 0 is one for each core.
  std::vector<std::string> definitions = {};  // As -D: "NAME" or "NAME=VALUE".
  std::string start = {};                     // As --start: any rule, in place of %start.
};

// A grammar, analysed and ready to parse. Copies are cheap.
class Grammar {
public:
  // A bad grammar, or a file that cannot be read, gives one that is false. Bad options throw Error.
  [[nodiscard]] static Grammar from_file(const std::string& path, const Options& options = {});
  // `name` is for diagnostics, and an ending of .y or .bnf says which notation the text is in.
  [[nodiscard]] static Grammar from_string(std::string_view text,
                                           const std::string& name = "<grammar>",
                                           const Options& options = {});

  // Moving copies too, so no grammar is ever empty.
  Grammar(const Grammar&) = default;
  Grammar& operator=(const Grammar&) = default;

  explicit operator bool() const { return verdict() != Verdict::invalid; }
  [[nodiscard]] Verdict verdict() const;
  // Such as "LALR(1)" or "LR-regular". Empty unless the verdict is deterministic.
  [[nodiscard]] const std::string& method() const;
  // Its errors and warnings in the order of the text, then an explanation of each conflict.
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const;

  // Whether it is valid and context-free, and has patterns for its tokens.
  [[nodiscard]] bool can_parse() const;
  // Conflicts that are left get yacc's defaults. `name` is for diagnostics. Throws Error, which
  // says why, if it cannot parse or the text is too large.
  [[nodiscard]] Result parse(std::string_view text, const std::string& name = "<text>") const;

  // Its start symbols. `parse` uses the first.
  [[nodiscard]] std::vector<std::string> starts() const;
  // As `parse`, from one of those. Throws Error for any other.
  [[nodiscard]] Result parse_as(std::string_view start, std::string_view text,
                                const std::string& name = "<text>") const;

private:
  explicit Grammar(std::shared_ptr<const detail::GrammarData> data) : data_(std::move(data)) {}

  std::shared_ptr<const detail::GrammarData> data_;
};

}  // namespace takin::api

#include "render/parses/text_tree.h"

#include <fmt/compile.h>

#include "grammar/words.h"
#include "render/text/quoting.h"

namespace takin::render {
namespace {

// The output is many times the size of the text, so it goes through a buffer of its own.
class TreeWriter {
public:
  TreeWriter(std::ostream& out, const runtime::Tree& tree)
      : out_(out), text_(tree.text()), buffer_(capacity, '\0') {}
  TreeWriter(const TreeWriter&) = delete;
  TreeWriter& operator=(const TreeWriter&) = delete;
  ~TreeWriter() { flush(); }

  template <class... Parts>
  void write(const Parts&... parts) {
    (put(parts), ...);
  }

  // As a JSON string.
  void write_quoted(std::string_view text) {
    put("\"");
    for (std::size_t at = 0; at < text.size();) {
      std::size_t end = at;
      while (end < text.size() && is_plain(text[end])) ++end;
      put(text.substr(at, end - at));
      at = end < text.size() ? end + put_special(text, end) : end;
    }
    put("\"");
  }

  // Nodes come in the order of the text, so each position follows from the last.
  runtime::Position position_of(runtime::Node node) {
    const std::size_t begin = node.span().begin;
    position_ = begin > offset_ && offset_ > 0
                    ? position_.after(text_.substr(offset_, begin - offset_))
                : begin == offset_ ? position_
                                   : node.position();
    offset_ = begin;
    return position_;
  }

private:
  static constexpr std::size_t capacity = 1 << 16;

  static bool is_plain(char c) { return c >= ' ' && c < '\x7f' && c != '"' && c != '\\'; }

  void flush() {
    out_.write(buffer_.data(), static_cast<std::streamsize>(std::exchange(size_, 0)));
  }

  void put(std::string_view text) {
    if (size_ + text.size() > capacity) flush();
    if (text.size() > capacity) {
      out_ << text;
    } else {
      std::char_traits<char>::copy(&buffer_[size_], text.data(), text.size());
      size_ += text.size();
    }
  }
  void put(std::size_t number) {
    constexpr std::size_t most_digits = 20;
    if (size_ + most_digits > capacity) flush();
    size_ = static_cast<std::size_t>(fmt::format_to(&buffer_[size_], FMT_COMPILE("{}"), number) -
                                     buffer_.data());
  }

  // Returns how many bytes it took.
  std::size_t put_special(std::string_view text, std::size_t at) {
    constexpr std::string_view escaped = "\"\\\n\r\t";
    constexpr std::string_view escapes = R"(\"\\\n\r\t)";
    const std::size_t length = runtime::detail::character_length(text, at);
    if (const std::size_t i = escaped.find(text[at]); i != std::string_view::npos) {
      put(escapes.substr(2 * i, 2));
    } else if (length == 1) {
      put(fmt::format("\\u{:04x}", static_cast<int>(text[at])));
    } else {
      put(length == 0 ? "\\ufffd" : text.substr(at, length));
    }
    return std::max<std::size_t>(length, 1);
  }

  std::ostream& out_;
  std::string_view text_;
  std::string buffer_;
  std::size_t size_ = 0;
  std::size_t offset_ = 0;
  runtime::Position position_;
};

SymbolId symbol_of(runtime::Node node) {
  return SymbolId{static_cast<std::uint32_t>(node.kind())};
}

std::string_view label_of(const TreeNames& names, runtime::Node node) {
  return names.tables.labels[static_cast<std::size_t>(node.label())];
}

// The name of a literal shows its text.
bool shows_text(const TreeNames& names, runtime::Node node) {
  const std::string_view name = names.tables.names[raw(symbol_of(node))];
  return node.is_token() && !name.starts_with('\'') && !name.starts_with('"');
}

std::string_view name_of(const TreeNames& names, runtime::Node node) {
  return shows_text(names, node) ? names.grammar[symbol_of(node)].name
                                 : names.tables.names[raw(symbol_of(node))];
}

// What ties the symbols of unrestricted left sides together: the number of each reduction, from 1.
class Steps {
public:
  Steps(const Grammar& grammar, const runtime::Tree& tree) : grammar_(grammar) {
    if (grammar.is_context_free()) return;
    numbers_.resize(tree.size());
    std::uint32_t steps = 0;
    std::uint32_t tokens = 0;
    walk(
        tree.root(), [](runtime::Node) { return true; },
        [&](runtime::Node node) {
          if (node.place() == 0) numbers_[node.index()] = node.is_token() ? tokens : ++steps;
          if (node.is_token() && !node.is_missing() && symbol_of(node) != error_token) ++tokens;
        });
  }

  [[nodiscard]] bool empty() const { return numbers_.empty(); }
  // A token has its position among those in the tree. A node that recovery has dropped has 0.
  [[nodiscard]] std::size_t of(runtime::Node node) const {
    return node ? numbers_[node.index()] : 0;
  }

  [[nodiscard]] std::string remark(runtime::Node node) const {
    if (node.place() != 0) return fmt::format("  (in step {})", of(node.joins()));
    const std::vector<SymbolId>& others = grammar_[RuleId{node.rule()}].lhs_rest;
    if (others.empty()) return "";
    return fmt::format("  (step {}, with {})", of(node), show_words(grammar_, others));
  }

private:
  const Grammar& grammar_;
  std::vector<std::uint32_t> numbers_;
};

}  // namespace

void print_tree(std::ostream& out, const TreeNames& names, const runtime::Tree& tree) {
  // Past this, a line gives its depth as a number.
  constexpr std::size_t deepest_indent = 40;
  const std::string spaces(2 * deepest_indent, ' ');
  TreeWriter writer(out, tree);
  const Steps steps(names.grammar, tree);
  std::size_t depth = 0;
  const auto enter = [&](runtime::Node node) {
    writer.write(std::string_view(spaces).substr(0, 2 * depth));
    if (depth > deepest_indent) writer.write("[", depth, "] ");
    if (!label_of(names, node).empty()) writer.write(label_of(names, node), ": ");
    const auto [line, column] = writer.position_of(node);
    writer.write(name_of(names, node), " ", line, ":", column);
    if (node.is_missing()) {
      writer.write(" missing");
    } else if (shows_text(names, node)) {
      writer.write(" ");
      writer.write_quoted(node.text());
    }
    if (!steps.empty()) writer.write(steps.remark(node));
    writer.write("\n");
    ++depth;
    return true;
  };
  walk(tree.root(), enter, [&](runtime::Node) { --depth; });
}

void print_tree_json(std::ostream& out, const TreeNames& names, const runtime::Tree& tree) {
  IdVector<SymbolId, std::string> heads;
  for (const SymbolId symbol : names.grammar.symbols()) {
    heads.add("{\"symbol\":" + json_string(tree_word(names.grammar, symbol)));
  }
  TreeWriter writer(out, tree);
  const Steps steps(names.grammar, tree);
  const auto is_leaf = [&](runtime::Node node) {
    return node.is_token() || (!steps.empty() && node.place() != 0);
  };
  const auto enter = [&](runtime::Node node) {
    writer.write(heads[symbol_of(node)]);
    if (!label_of(names, node).empty()) writer.write(R"(,"label":")", label_of(names, node), "\"");
    const auto [line, column] = writer.position_of(node);
    writer.write(",\"span\":[", node.span().begin, ",", node.span().end, "],\"line\":", line,
                 ",\"column\":", column);
    if (node.is_missing()) writer.write(",\"missing\":true");
    if (!steps.empty() && node.place() != 0) {
      writer.write(",\"joins\":", steps.of(node.joins()), ",\"place\":", node.place());
    } else if (!steps.empty()) {
      writer.write(node.is_token() ? ",\"index\":" : ",\"step\":", steps.of(node));
    }
    if (is_leaf(node)) {
      writer.write(",\"text\":");
      writer.write_quoted(node.text());
    } else {
      writer.write(",\"rule\":", node.rule(), ",\"children\":[");
    }
    return true;
  };
  walk(tree.root(), enter, [&](runtime::Node node) {
    writer.write(is_leaf(node) ? "}" : "]}", node.next_sibling() ? "," : "");
  });
  writer.write("\n");
}

void print_tree_dot(std::ostream& out, const TreeNames& names, const runtime::Tree& tree) {
  TreeWriter writer(out, tree);
  writer.write("digraph parse {\n  ordering=out;\n");
  const auto enter = [&](runtime::Node node) {
    const auto [line, column] = writer.position_of(node);
    const std::string_view text = shows_text(names, node) ? node.text() : "";
    const std::string title = fmt::format("{} {}:{}{}{}", name_of(names, node), line, column,
                                          text.empty() ? "" : " ", text);
    writer.write("  n", node.index(), " [label=", dot_string(title),
                 node.is_token() ? ", shape=box" : "", node.is_missing() ? ", style=dashed" : "",
                 "];\n");
    if (const runtime::Node first = node.joins())
      writer.write("  n", node.index(), " -> n", first.index(),
                   " [style=dotted, constraint=false];\n");
    if (!node.parent()) return true;
    writer.write("  n", node.parent().index(), " -> n", node.index());
    if (!label_of(names, node).empty())
      writer.write(" [label=", dot_string(label_of(names, node)), "]");
    writer.write(";\n");
    return true;
  };
  walk(tree.root(), enter, [](runtime::Node) {});
  writer.write("}\n");
}

}  // namespace takin::render

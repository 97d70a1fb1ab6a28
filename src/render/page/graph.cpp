#include "render/page/graph.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "base/source.h"

namespace takin::page {
namespace {

// Of the font that style.css gives to drawings.
constexpr std::size_t character_width = 8;
constexpr std::size_t line_height = 16;
// A point of Graphviz's is a pixel here.
constexpr double points_per_inch = 72;

bool is_readable(const Graph& graph) {
  constexpr std::size_t most_nodes = 40;
  constexpr std::size_t most_edges = 100;
  return graph.nodes.size() <= most_nodes && graph.edges.size() <= most_edges;
}

std::string to_dot(const Graph& graph) {
  constexpr std::size_t node_height = 30;
  constexpr std::size_t padding = 22;
  std::string dot =
      "digraph {\n  rankdir=LR; nodesep=0.25; ranksep=0.3;\n"
      "  node [label=\"\", fixedsize=true];\n  edge [arrowhead=none];\n";
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    const auto& [kind, label] = graph.nodes[i];
    const std::size_t width = character_width * display_width(label) + padding;
    dot += fmt::format("  {} [shape={}, width={:.3f}, height={:.3f}];\n", i,
                       kind == Graph::Node::Kind::state ? "ellipse" : "box",
                       static_cast<double>(width) / points_per_inch, node_height / points_per_inch);
  }
  for (const Graph::Edge& edge : graph.edges) {
    const std::vector<std::string> lines = edge.label();
    std::size_t columns = 0;
    for (const std::string& line : lines) columns = std::max(columns, display_width(line));
    dot += fmt::format(
        "  {} -> {} [label=<<table border=\"0\" cellspacing=\"0\"><tr>"
        "<td width=\"{}\" height=\"{}\"></td></tr></table>>];\n",
        edge.from, edge.to, character_width * (columns + 1), line_height * lines.size() + 2);
  }
  return dot + "}\n";
}

// Reads the lines of one graph in the `plain` format, whose unit is the inch and whose y is up.
class PlainReader {
public:
  explicit PlainReader(const Graph& graph)
      : graph_(graph),
        drawing_{{},
                 std::vector<Drawing::Box>(graph.nodes.size()),
                 std::vector<Drawing::Curve>(graph.edges.size())} {}

  std::optional<Drawing> read(std::istream& plain) && {
    for (std::string text; std::getline(plain, text);) {
      std::istringstream line(text);
      std::string keyword;
      line >> keyword;
      if (keyword == "stop") return is_whole() ? std::optional(std::move(drawing_)) : std::nullopt;
      if (keyword == "graph") read_size(line);
      if (keyword == "node") read_node(line);
      if (keyword == "edge") read_edge(line);
      is_sound_ = is_sound_ && !line.fail();
    }
    return std::nullopt;
  }

private:
  [[nodiscard]] bool is_whole() const {
    return is_sound_ &&
           std::ranges::none_of(drawing_.nodes, [](auto& box) { return box.size.first <= 0; }) &&
           std::ranges::all_of(drawing_.edges, [](auto& curve) {
             return curve.points.size() > 1 && curve.points.size() % 3 == 1;
           });
  }

  static Drawing::Point read_pair(std::istream& line) {
    const auto pixels = [&] {
      double inches = 0;
      line >> inches;
      return static_cast<int>(std::lround(inches * points_per_inch));
    };
    return {pixels(), pixels()};
  }
  Drawing::Point read_point(std::istream& line) const {
    const auto [x, y] = read_pair(line);
    return {x, drawing_.size.second - y};
  }

  void read_size(std::istream& line) {
    double scale = 0;
    line >> scale;
    drawing_.size = read_pair(line);
  }

  void read_node(std::istream& line) {
    std::size_t node = 0;
    if (line >> node && node < drawing_.nodes.size()) {
      drawing_.nodes[node] = {read_point(line), read_pair(line)};
    }
  }

  void read_edge(std::istringstream& line) {
    std::size_t from = 0;
    std::size_t to = 0;
    std::size_t count = 0;
    line >> from >> to >> count;
    const auto edge = std::ranges::find_if(
        graph_.edges, [&](const Graph::Edge& one) { return one.from == from && one.to == to; });
    if (edge == graph_.edges.end()) return;
    Drawing::Curve& curve = drawing_.edges[static_cast<std::size_t>(edge - graph_.edges.begin())];
    while (line && curve.points.size() < count) curve.points.push_back(read_point(line));
    // Versions write the label in various ways. After it come its place, a style and a colour.
    std::vector<std::string> words;
    for (std::string word; !line.eof() && line >> word;) words.push_back(word);
    if (words.size() < 4) return line.setstate(std::ios::failbit);
    line = std::istringstream(words.end()[-4] + ' ' + words.end()[-3]);
    curve.label = read_point(line);
  }

  const Graph& graph_;
  Drawing drawing_;
  bool is_sound_ = true;
};

}  // namespace

std::vector<std::string> Graph::Edge::label() const {
  constexpr std::size_t most_columns = 20;
  constexpr std::size_t most_lines = 3;
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < letters.size(); ++i) {
    if (!lines.empty() && display_width(lines.back() + letters[i]) < most_columns) {
      lines.back() += ' ' + letters[i];
    } else if (lines.size() < most_lines || i + 1 == letters.size()) {
      lines.push_back(letters[i]);
    } else {
      lines.push_back(fmt::format("and {} more", letters.size() - i));
      break;
    }
  }
  return lines;
}

std::vector<std::optional<Drawing>> draw(std::span<const Graph> graphs, const Graphviz& graphviz) {
  std::string dot;
  for (const Graph& graph : graphs) {
    if (is_readable(graph)) dot += to_dot(graph);
  }
  std::istringstream plain(dot.empty() ? "" : graphviz(dot).value_or(""));
  std::vector<std::optional<Drawing>> drawings;
  for (const Graph& graph : graphs) {
    drawings.push_back(is_readable(graph) ? PlainReader(graph).read(plain) : std::nullopt);
  }
  return drawings;
}

}  // namespace takin::page

// Graphs for the page, and their layout by Graphviz.
//
// Graphviz is told only the sizes of the labels, and the page draws the text itself. So no name can
// break the dot input, the layout depends on no font, and the drawing follows the page's theme.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace takin::page {

struct Graph {
  struct Node {
    enum class Kind : std::uint8_t { state, outcome };

    Kind kind;
    std::string label;
    bool operator==(const Node&) const = default;
  };
  // Two nodes have at most one edge in each direction.
  struct Edge {
    std::size_t from;
    std::size_t to;
    std::vector<std::string> letters;
    bool operator==(const Edge&) const = default;

    // The first few letters, in lines.
    [[nodiscard]] std::vector<std::string> label() const;
  };

  std::vector<Node> nodes;  // The first is the start.
  std::vector<Edge> edges;
  std::string otherwise;  // The outcome where no edge fits, if that can happen.
  bool operator==(const Graph&) const = default;
};

// In pixels, from the top left.
struct Drawing {
  using Point = std::pair<int, int>;
  struct Box {
    Point centre;
    Point size;
  };
  struct Curve {
    std::vector<Point> points;  // Of cubic Bézier segments.
    Point label;
  };

  Point size;
  std::vector<Box> nodes;
  std::vector<Curve> edges;
};

// Gives what `dot -Tplain` prints for this input, or nothing if it cannot.
using Graphviz = std::function<std::optional<std::string>(const std::string& dot)>;

// One run lays out all graphs that are small enough to read. The others get no drawing, nor does
// any whose layout is missing or malformed.
[[nodiscard]] std::vector<std::optional<Drawing>> draw(std::span<const Graph> graphs,
                                                       const Graphviz& graphviz);

}  // namespace takin::page

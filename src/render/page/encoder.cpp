#include "render/page/encoder.h"

#include "base/text.h"

namespace takin::page {
namespace {

Json export_graph(const Graph& graph, const std::optional<Drawing>& drawing) {
  Json nodes = Json::array();
  for (const auto& [kind, label] : graph.nodes) {
    nodes.push_back({{"label", label}, {"isOutcome", kind == Graph::Node::Kind::outcome}});
  }
  Json edges = Json::array();
  for (const Graph::Edge& edge : graph.edges) {
    edges.push_back({{"from", edge.from}, {"to", edge.to}, {"letters", edge.letters}});
  }
  Json drawn;
  if (drawing) {
    drawn = {{"size", drawing->size}, {"nodes", Json::array()}, {"edges", Json::array()}};
    for (const auto& [centre, size] : drawing->nodes) {
      drawn["nodes"].push_back({{"centre", centre}, {"size", size}});
    }
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      drawn["edges"].push_back({{"points", drawing->edges[i].points},
                                {"labelCentre", drawing->edges[i].label},
                                {"label", graph.edges[i].label()}});
    }
  }
  return {{"nodes", std::move(nodes)},
          {"edges", std::move(edges)},
          {"otherwise", graph.otherwise},
          {"drawing", std::move(drawn)}};
}

}  // namespace

Encoder::Encoder(const Source& source) {
  const std::string_view bytes = source.text();
  std::uint32_t units = 0;
  while (offsets_.size() < bytes.size()) {
    const std::string_view character = character_at(bytes, offsets_.size());
    text_ += character.size() == 1 && !is_ascii(character.front()) ? "\uFFFD" : character;
    offsets_.insert(offsets_.end(), character.size(), units);
    units += character.size() == 4 ? 2U : 1U;
  }
  offsets_.push_back(units);
}

Json Encoder::span(Span bytes) const {
  return bytes.known() ? Json{offsets_.at(bytes.begin), offsets_.at(bytes.end)} : Json();
}

std::size_t Encoder::set(const TokenSet& tokens) {
  std::string digits;
  for (const SymbolId token : tokens) {
    digits.resize(raw(token) / 4 + 1);
    digits.back() = static_cast<char>(digits.back() | 1 << raw(token) % 4);
  }
  for (char& digit : digits) digit = std::string_view("0123456789abcdef")[std::size_t(digit)];
  return sets_.try_emplace(std::move(digits), sets_.size()).first->second;
}

std::size_t Encoder::graph(Graph added) {
  const auto index = static_cast<std::size_t>(std::ranges::find(graphs_, added) - graphs_.begin());
  if (index == graphs_.size()) graphs_.push_back(std::move(added));
  return index;
}

void Encoder::add_shared_parts(Json& data, const Graphviz& graphviz) const {
  data["source"] = text_;
  Json& sets = data["sets"] = Json::array();
  for (const auto& [digits, index] : sets_) sets[index] = digits;
  const std::vector<std::optional<Drawing>> drawings = draw(graphs_, graphviz);
  Json& graphs = data["graphs"] = Json::array();
  for (std::size_t i = 0; i < graphs_.size(); ++i) {
    graphs.push_back(export_graph(graphs_[i], drawings[i]));
  }
}

}  // namespace takin::page

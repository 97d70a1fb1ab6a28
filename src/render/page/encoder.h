// What all parts of the data refer to: places in the source, sets of tokens, and graphs.
#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "grammar/grammar.h"
#include "render/page/graph.h"

namespace takin::page {

using Json = nlohmann::json;

// Null for none.
template <TypedId Id>
[[nodiscard]] Json nullable(Id id) {
  return id == none<Id> ? Json() : Json(raw(id));
}

class Encoder {
public:
  explicit Encoder(const Source& source);

  // Null for nowhere.
  [[nodiscard]] Json span(Span bytes) const;
  // These return an index, which equal values share.
  [[nodiscard]] std::size_t set(const TokenSet& tokens);
  [[nodiscard]] std::size_t graph(Graph added);

  // Call last.
  void add_shared_parts(Json& data, const Graphviz& graphviz) const;

private:
  std::string text_;                    // The source as valid UTF-8.
  std::vector<std::uint32_t> offsets_;  // Of each byte, in the UTF-16 units that JavaScript counts.
  std::map<std::string, std::size_t> sets_;
  std::vector<Graph> graphs_;
};

}  // namespace takin::page

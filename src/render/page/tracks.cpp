#include "render/page/tracks.h"

#include "front/yacc/lexer.h"
#include "front/yacc/lowering.h"

namespace takin::page {

using syntax::Kind;

TrackWriter::TrackWriter(const Specification& specification, const Source& source)
    : tree_(specification.semantics.tree), source_(source) {
  const Grammar& grammar = specification.grammar;
  for (const SymbolId symbol : grammar.symbols()) {
    symbols_.emplace(grammar[symbol].name, symbol);
    symbols_.emplace(grammar[symbol].alias, symbol);
  }
}

Json TrackWriter::track_of(Origin origin) const {
  const syntax::Node body = tree_[origin.body];
  return body.is(Kind::element) ? without_option(body) : sequence(body);
}

Json TrackWriter::sequence(syntax::Node node) const {
  Json parts = Json::array();
  for (const syntax::Node child : node.children()) {
    if (child.is(Kind::element) && parts.emplace_back(element(child)).is_null()) return nullptr;
  }
  return {{"sequence", std::move(parts)}};
}

Json TrackWriter::element(syntax::Node node) const {
  Json track = without_option(node);
  if (!node.child(Kind::question) && !node.child(Kind::star)) return track;
  Json nothing{{"sequence", Json::array()}};
  if (track.is_null()) return nothing;
  Json choices = track.contains("choice") ? std::move(track["choice"]) : Json::array({track});
  choices.insert(choices.begin(), std::move(nothing));
  return {{"choice", std::move(choices)}};
}

Json TrackWriter::without_option(syntax::Node element) const {
  Json once = operand(element.first());
  if (once.is_null() || (!element.child(Kind::star) && !element.child(Kind::plus))) return once;
  const std::optional<syntax::Node> separator = element.child(Kind::element);
  if (!separator) return {{"loop", std::move(once)}};
  Json between = operand(separator->first());
  if (between.is_null()) return once;
  return {{"loop", std::move(once)}, {"separator", std::move(between)}};
}

Json TrackWriter::operand(syntax::Node node) const {
  if (!node.is(Kind::group)) {
    const std::string name = front::yacc::symbol_name_of(node, source_);
    const auto found = symbols_.find(name);
    const SymbolId symbol =
        found != symbols_.end() ? found->second : front::yacc::built_in_synonym(name);
    return symbol == none<SymbolId> ? Json() : Json{{"symbol", symbol}};
  }
  Json choices = Json::array();
  for (const syntax::Node child : node.children()) {
    Json branch = child.is(Kind::branch) ? sequence(child) : Json();
    if (!branch.is_null()) choices.push_back(std::move(branch));
  }
  if (choices.size() < 2) return choices.empty() ? Json() : choices[0];
  return {{"choice", std::move(choices)}};
}

}  // namespace takin::page

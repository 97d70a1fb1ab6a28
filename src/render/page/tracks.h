// Alternatives with EBNF as the tracks of railroad diagrams, in the shape that was written.
#pragma once

#include <map>

#include "grammar/specification.h"
#include "render/page/encoder.h"

namespace takin::page {

class TrackWriter {
public:
  TrackWriter(const Specification& specification, const Source& source);

  // Of an alternative, or of a repetition that is passed at least once.
  [[nodiscard]] Json track_of(Origin origin) const;

private:
  // These give null where every path has a useless symbol.
  [[nodiscard]] Json sequence(syntax::Node node) const;
  [[nodiscard]] Json element(syntax::Node node) const;
  [[nodiscard]] Json without_option(syntax::Node element) const;
  [[nodiscard]] Json operand(syntax::Node node) const;

  const syntax::Tree& tree_;
  const Source& source_;
  std::map<std::string_view, SymbolId> symbols_;  // By name and by alias.
};

}  // namespace takin::page

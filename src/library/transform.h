// A grammar rewritten in another form.
#pragma once

#include "analysis/settle.h"
#include "library/grammar_file.h"
#include "render/grammars/transformed.h"
#include "tools/covers/reference_table.h"

namespace takin::library {

struct TransformRequest {
  enum class Form : std::uint8_t { slr, lalr, ll, coloured, unrestricted, lr0, partition, d_graph };

  Form form = Form::lalr;
  std::optional<std::size_t> k = {};                 // Of a cover.
  std::optional<render::GrammarFormat> format = {};  // By default that of the file.
  covers::Conflicts conflicts = covers::Conflicts::refuse;
  bool is_unsimplified = false;  // Of an LL cover.
  bool is_drawn = false;         // Of the d-graph: it is written for Graphviz.

  // Yacc's defaults are those of an LR parser that looks at one token.
  [[nodiscard]] bool can_keep_conflicts() const {
    return (form == Form::slr || form == Form::lalr || form == Form::coloured) &&
           k.value_or(1) == 1;
  }

  [[nodiscard]] bool writes_lookahead() const {
    return form == Form::lr0 || form == Form::partition;
  }
};

struct Transformed {
  std::string text;
  Diagnostics faults = {};  // Errors for the conflicts that it was meant to end, and still has.
};

// The grammar must be context-free. Nothing, and an error, if it has no such form.
[[nodiscard]] std::optional<Transformed> transform(const GrammarFile& file,
                                                   const TransformRequest& request,
                                                   const analysis::SearchOptions& search,
                                                   Diagnostics& diagnostics);

}  // namespace takin::library

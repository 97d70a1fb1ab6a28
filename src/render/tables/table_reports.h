// Bison's reports on a parser's table: the .output file, a graph, and XML. Tools read all three, so
// they keep Bison's layout. Deciders, which Bison lacks, only add to it.
#pragma once

#include <map>
#include <string>

#include "render/tables/table_facts.h"

namespace takin::render {

// What --report adds to the states.
struct TableDetail {
  bool itemsets = false;
  bool lookaheads = false;
  bool solved = false;
};

struct Glyphs {
  std::string_view dot = "•";
  std::string_view empty = "ε";
  bool dot_follows_empty = true;
};
constexpr Glyphs ascii_glyphs{".", "%empty"};

// `explanations` holds whole lines to end a state with.
[[nodiscard]] std::string table_text(const TableFacts& facts, TableDetail detail, Glyphs glyphs,
                                     const std::map<lr::StateId, std::string>& explanations);
[[nodiscard]] std::string table_graph(const TableFacts& facts, TableDetail detail,
                                      std::string_view grammar_name);
[[nodiscard]] std::string table_xml(const TableFacts& facts, std::string_view grammar_name);

}  // namespace takin::render

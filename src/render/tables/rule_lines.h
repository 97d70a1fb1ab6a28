// Rules and items as the reports on a table list them:
//
//      3 expr: expr • '+' expr
//      4     | NUM •  [$end, '+']
#pragma once

#include <string>
#include <vector>

#include "render/tables/table_reports.h"

namespace takin::render {

// The start of a line: "  3 expr:", or "  4     |" if the line before has the same left side.
[[nodiscard]] std::string rule_head(std::size_t number, std::string_view lhs, bool continues);

// "[$end, '+']".
[[nodiscard]] std::string token_list(const Grammar& grammar, const TokenSet& tokens);

// Without line ends.
[[nodiscard]] std::vector<std::string> item_lines(const TableFacts& facts, lr::StateId state,
                                                  TableDetail detail, Glyphs glyphs);

}  // namespace takin::render

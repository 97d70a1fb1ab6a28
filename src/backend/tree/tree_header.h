// For a grammar with no actions: one C++17 header that parses text into a tree.
// It holds runtime/, the grammar's tables, a fast path, and names for its symbols and labels.
#pragma once

#include "backend/bison/parser_files.h"

namespace takin::backend {

// Whether `generate` writes such a header, and not a parser with one of Bison's interfaces.
[[nodiscard]] bool builds_trees(const Specification& specification);
// Whether it has a lexer, and nothing that needs one of Bison's interfaces.
[[nodiscard]] bool suits_trees(const Specification& specification);

// Reports the settings that such a header cannot honour.
void check_tree_settings(const Specification& specification, Diagnostics& diagnostics);

// The grammar's tables and its fast path: the part of a header that goes in the runtime's `detail`.
[[nodiscard]] std::string tree_parser_data(const Specification& specification,
                                           const tables::ParserPlan& plan);

// If a header is named, the implementation only includes it, and holds the epilogue.
[[nodiscard]] std::vector<GeneratedFile> generate_tree_header(const Specification& specification,
                                                              const Source& source,
                                                              const tables::ParserPlan& plan,
                                                              const FileNames& names);

}  // namespace takin::backend

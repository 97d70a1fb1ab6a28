// What each rule makes in a tree. runtime/records.h tells how that is stored.
#pragma once

#include "grammar/specification.h"
#include "runtime/tables.h"
#include "tables/displacement.h"

namespace takin::tables {

// As runtime::detail::ShapeTables has them.
struct Shapes {
  std::vector<runtime::detail::ShapeTables::Rule> rules;
  std::vector<runtime::detail::ShapeTables::Part> parts;
  std::vector<std::uint32_t> labels;
  std::vector<std::vector<Slot>> chains;
  std::vector<std::uint32_t> kinds;
  std::vector<std::string> label_names;
};

// Throws LimitExceeded.
[[nodiscard]] Shapes find_shapes(const Grammar& grammar, const Semantics& semantics);

}  // namespace takin::tables

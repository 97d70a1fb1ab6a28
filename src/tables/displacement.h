// Row displacement: sparse rows laid over one another in one array.
//
// After Tarjan and Yao, "Storing a Sparse Table". Each slot records its column, and no two distinct
// rows start at the same slot, so `slots[base + column].column == column` tells a hit from a miss.
#pragma once

#include <cstdint>
#include <vector>

#include "base/ids.h"

namespace takin::tables {

enum class SparseRowId : std::uint32_t {};

struct Slot {
  std::uint32_t column;
  std::uint32_t value;
};

struct DisplacedTable {
  std::vector<Slot> slots;  // Long enough for any base plus any column.
  IdVector<SparseRowId, std::uint32_t> bases;

  [[nodiscard]] std::uint32_t find(std::uint32_t base, std::uint32_t column,
                                   std::uint32_t otherwise) const {
    const Slot& slot = slots[base + column];
    return slot.column == column ? slot.value : otherwise;
  }
};

// Rows are sorted by column. An unused slot has column `column_count`.
[[nodiscard]] DisplacedTable displace(const Rows<SparseRowId, Slot>& rows,
                                      std::uint32_t column_count);

}  // namespace takin::tables

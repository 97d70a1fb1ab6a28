#include "tables/displacement.h"

#include <algorithm>
#include <bit>

namespace takin::tables {
namespace {

// An endless row of bits, read 64 at a time from any position.
class Occupancy {
public:
  void set(std::size_t position) {
    if (position / 64 >= words_.size()) words_.resize(2 * (position / 64) + 1);
    words_[position / 64] |= std::uint64_t{1} << (position % 64);
  }
  [[nodiscard]] std::uint64_t window(std::size_t position) const {
    const std::size_t shift = position % 64;
    return word(position / 64) >> shift | (word(position / 64 + 1) << 1) << (63 - shift);
  }

private:
  [[nodiscard]] std::uint64_t word(std::size_t index) const {
    return index < words_.size() ? words_[index] : 0;
  }
  std::vector<std::uint64_t> words_;
};

// Tries 64 bases at once.
std::size_t first_fit(std::span<const Slot> row, std::size_t from, const Occupancy& bases,
                      const Occupancy& slots) {
  for (std::size_t base = from;; base += 64) {
    std::uint64_t blocked = bases.window(base);
    for (auto slot = row.begin(); slot != row.end() && ~blocked != 0; ++slot) {
      blocked |= slots.window(base + slot->column);
    }
    if (~blocked != 0) return base + static_cast<std::size_t>(std::countr_one(blocked));
  }
}

}  // namespace

DisplacedTable displace(const Rows<SparseRowId, Slot>& rows, std::uint32_t column_count) {
  // Long rows go first, and the short ones fill their gaps.
  std::vector<SparseRowId> order(rows.ids().begin(), rows.ids().end());
  std::ranges::stable_sort(order, std::greater(), [&](SparseRowId id) { return rows[id].size(); });

  DisplacedTable table;
  table.bases.resize(rows.size());
  Occupancy bases;
  Occupancy slots;
  std::size_t last_base = 0;
  std::size_t last_size = 0;
  std::size_t highest_base = 0;
  for (const SparseRowId id : order) {
    const auto row = rows[id];
    // Far behind the last row of this length, the gaps have been tried by its like and are small.
    constexpr std::size_t look_back = 4096;
    const bool is_like_last = row.size() == last_size || row.size() > 32;
    const std::size_t from = is_like_last ? last_base - std::min(last_base, look_back) : 0;
    last_base = first_fit(row, from, bases, slots);
    last_size = row.size();
    table.bases[id] = static_cast<std::uint32_t>(last_base);
    bases.set(last_base);
    highest_base = std::max(highest_base, last_base);
    for (const Slot& slot : row) slots.set(last_base + slot.column);
  }

  table.slots.resize(highest_base + column_count, {column_count, 0});
  for (const SparseRowId id : order) {
    for (const Slot& slot : rows[id]) table.slots[table.bases[id] + slot.column] = slot;
  }
  return table;
}

}  // namespace takin::tables

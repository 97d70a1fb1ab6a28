#include "tables/token_groups.h"

#include <algorithm>

namespace takin::tables {
namespace {

constexpr std::size_t long_row = 48;
constexpr std::size_t sample_size = 128;

// Long rows, picked evenly.
std::vector<RowId> sample_rows(const ParserPlan& plan) {
  constexpr std::size_t entries_worth_saving = 16'000;
  std::vector<RowId> rows;
  std::size_t entries = 0;
  for (const RowId row : plan.rows.ids()) {
    if (plan.rows[row].size() < long_row) continue;
    rows.push_back(row);
    entries += plan.rows[row].size();
  }
  if (entries < entries_worth_saving) return {};
  std::vector<RowId> sample;
  const std::size_t count = std::min(rows.size(), sample_size);
  for (std::size_t i = 0; i < count; ++i) sample.push_back(rows[i * rows.size() / count]);
  return sample;
}

// Whether two columns have the same entry in most of the rows where either has one.
bool are_alike(std::span<const Action> one, std::span<const Action> other) {
  std::uint32_t same = 0;
  std::uint32_t different = 0;
  for (std::size_t i = 0; i < one.size(); ++i) {
    same += one[i] == other[i] && one[i] != Action() ? 1U : 0U;
    different += one[i] != other[i] ? 1U : 0U;
  }
  return same > 3 * different;
}

}  // namespace

Rows<GroupId, SymbolId> group_tokens(const Grammar& grammar, const ParserPlan& plan) {
  constexpr std::size_t most_clusters = 256;
  constexpr std::size_t smallest_group = 3;
  const std::vector<RowId> sample = sample_rows(plan);
  if (sample.empty()) return {};

  IdVector<SymbolId, std::vector<Action>> columns(grammar.tokens().size(),
                                                  std::vector<Action>(sample.size()));
  for (std::size_t i = 0; i < sample.size(); ++i) {
    for (const Entry& entry : plan.rows[sample[i]]) columns[entry.token][i] = entry.action;
  }
  std::vector<std::vector<SymbolId>> clusters;
  for (const SymbolId token : IdRange<SymbolId>(built_in_token_count, grammar.tokens().size())) {
    const auto cluster = std::ranges::find_if(clusters, [&](const std::vector<SymbolId>& members) {
      return are_alike(columns[members.front()], columns[token]);
    });
    if (cluster != clusters.end()) {
      cluster->push_back(token);
    } else if (clusters.size() < most_clusters && are_alike(columns[token], columns[token])) {
      clusters.push_back({token});
    }
  }

  Rows<GroupId, SymbolId> groups;
  std::size_t grouped = 0;
  for (const std::vector<SymbolId>& members : clusters) {
    if (members.size() < smallest_group) continue;
    groups.add(members);
    grouped += members.size();
  }
  return grouped < long_row ? Rows<GroupId, SymbolId>() : groups;
}

}  // namespace takin::tables

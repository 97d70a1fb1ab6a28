// The blocks and switches that direct code is made of.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "base/ids.h"

namespace takin::backend {

// The arms of a switch whose every arm is a jump, from each label to its case values.
using Arms = std::map<std::string, std::vector<int>>;

[[nodiscard]] std::string switch_on(std::string_view subject, const Arms& arms,
                                    const std::string& otherwise);

// The label that has the most cases. There must be one.
[[nodiscard]] const std::string& commonest(const Arms& arms);

// Only a block that is jumped to may have a label, and writing one block can ask for more.
template <class Kind>
class WantedBlocks {
public:
  // A label is the name of its kind, and a number.
  explicit WantedBlocks(std::vector<std::string> names) : names_(std::move(names)) {}

  template <TypedId Id>
  std::string label_of(Kind kind, Id id) {
    if (seen_.emplace(kind, raw(id)).second) wanted_.emplace_back(kind, raw(id));
    return label(kind, raw(id));
  }

  // Calls `write` with the label, the kind and the number of each.
  template <class Write>
  void write_all(Write write) {
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      const auto [kind, id] = wanted_[i];
      write(label(kind, id), kind, id);
    }
  }

private:
  [[nodiscard]] std::string label(Kind kind, std::uint32_t id) const {
    return names_[static_cast<std::size_t>(kind)] + std::to_string(id);
  }

  std::vector<std::string> names_;
  std::set<std::pair<Kind, std::uint32_t>> seen_;
  std::vector<std::pair<Kind, std::uint32_t>> wanted_;
};

}  // namespace takin::backend

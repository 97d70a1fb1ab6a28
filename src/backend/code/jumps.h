// The switches that direct code is made of.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace takin::backend {

// The arms of a switch whose every arm is a jump, from each label to its case values.
using Arms = std::map<std::string, std::vector<int>>;

[[nodiscard]] std::string switch_on(std::string_view subject, const Arms& arms,
                                    const std::string& otherwise);

// The label that has the most cases. There must be one.
[[nodiscard]] const std::string& commonest(const Arms& arms);

}  // namespace takin::backend

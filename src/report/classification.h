// What `takin classify` prints.
#pragma once

#include <span>

#include "report/style.h"
#include "transform/classification.h"

namespace takin::report {

[[nodiscard]] std::string classification_text(std::span<const transform::Classified> classes,
                                              const Style& style);
[[nodiscard]] std::string classification_json(std::span<const transform::Classified> classes);

}  // namespace takin::report

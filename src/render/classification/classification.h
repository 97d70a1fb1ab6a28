// What `takin classify` prints.
#pragma once

#include <span>

#include "render/text/style.h"
#include "tools/classification/classification.h"

namespace takin::render {

[[nodiscard]] std::string classification_text(std::span<const covers::Classified> classes,
                                              const Style& style);
[[nodiscard]] std::string classification_json(std::span<const covers::Classified> classes);

}  // namespace takin::render

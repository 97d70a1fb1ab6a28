// Users' text inside other notations.
#pragma once

#include <string>
#include <string_view>

namespace takin::render {

// Each includes the quotes.
[[nodiscard]] std::string json_string(std::string_view text);
[[nodiscard]] std::string dot_string(std::string_view text);

// For the content of an element, or of an attribute in double quotes.
[[nodiscard]] std::string xml_text(std::string_view text);

}  // namespace takin::render

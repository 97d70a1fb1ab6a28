#include "render/text/quoting.h"

#include "base/text.h"

namespace takin::render {

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

std::string dot_string(std::string_view text) {
  // Graphviz reads entities in labels.
  std::string quoted;
  for (const char c : json_string(text)) quoted += c == '&' ? "&amp;" : std::string(1, c);
  return quoted;
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    switch (c) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

}  // namespace takin::render

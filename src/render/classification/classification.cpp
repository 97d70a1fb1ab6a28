#include "render/classification/classification.h"

#include <fmt/format.h>

#include "render/text/quoting.h"

namespace takin::render {

std::string classification_text(std::span<const covers::Classified> classes, const Style& style) {
  std::string text;
  for (const auto& [name, holds, reason] : classes) {
    const std::string answer = !holds   ? style.magenta("unknown")
                               : *holds ? style.green("yes")
                                        : style.red("no     ");
    text += fmt::format("{:<17} {}{}{}\n", name, answer, reason.empty() ? "" : "  ", reason);
  }
  return text;
}

std::string classification_json(std::span<const covers::Classified> classes) {
  std::vector<std::string> members;
  for (const covers::Classified& one : classes) {
    members.push_back(fmt::format("{}: {}", json_string(one.name),
                                  !one.holds   ? "null"
                                  : *one.holds ? "true"
                                               : "false"));
  }
  return fmt::format("{{{}}}\n", fmt::join(members, ", "));
}

}  // namespace takin::render

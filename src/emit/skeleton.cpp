#include "emit/skeleton.h"

#include <kainjow/mustache.hpp>
#include <stdexcept>

#include "emit/embedded_skeletons.h"

namespace takin::emit {
namespace {

namespace mustache = kainjow::mustache;

mustache::data to_data(const Holes& holes) {
  mustache::data data;
  for (const auto& [name, value] : holes.values()) {
    if (const auto* text = std::get_if<std::string>(&value)) {
      data.set(name, *text);
    } else if (const auto* on = std::get_if<bool>(&value)) {
      data.set(name, *on);
    } else {
      mustache::data list(mustache::data::type::list);
      for (const Holes& item : std::get<std::vector<Holes>>(value)) list.push_back(to_data(item));
      data.set(name, list);
    }
  }
  return data;
}

// A line that holds only a section's tag or an inclusion leaves no line behind, as Mustache's
// specification asks and this library does not do. A blank line would end a C macro.
std::string without_tag_lines(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n') + 1);
    const bool is_tag = line.starts_with("{{") &&
                        std::string_view("#^/>").find(line[2]) != std::string_view::npos &&
                        line.find("}}") + 3 == line.size();
    result += line.substr(0, line.size() - (is_tag ? 1 : 0));
    text.remove_prefix(line.size());
  }
  return result;
}

}  // namespace

std::string fill_skeleton(std::string_view name, const Holes& holes) {
  mustache::data data = to_data(holes);
  for (const EmbeddedFile& file : embedded_skeletons()) {
    data.set(std::string(file.name),
             mustache::partial([text = file.text] { return without_tag_lines(text); }));
  }
  mustache::mustache skeleton("{{>" + std::string(name) + "}}");
  skeleton.set_custom_escape([](const std::string& text) { return text; });
  std::string output;
  skeleton.render(data, [&](const std::string& piece) { output += piece; });
  if (!skeleton.is_valid()) throw std::logic_error("bad skeleton: " + skeleton.error_message());
  return output;
}

}  // namespace takin::emit

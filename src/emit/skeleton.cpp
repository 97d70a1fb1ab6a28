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

}  // namespace

std::string fill_skeleton(std::string_view name, const Holes& holes) {
  mustache::data data = to_data(holes);
  for (const EmbeddedFile& file : embedded_skeletons()) {
    // The line that holds {{>name}} supplies the last line end.
    const std::string_view text = file.text.substr(0, file.text.size() - 1);
    data.set(std::string(file.name), mustache::partial([text] { return std::string(text); }));
  }
  mustache::mustache skeleton("{{>" + std::string(name) + "}}\n");
  skeleton.set_custom_escape([](const std::string& text) { return text; });
  std::string output;
  skeleton.render(data, [&](const std::string& piece) { output += piece; });
  if (!skeleton.is_valid()) throw std::logic_error("bad skeleton: " + skeleton.error_message());
  return output;
}

}  // namespace takin::emit

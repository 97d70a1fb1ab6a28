#include "render/page/document.h"

#include <algorithm>
#include <set>

#include "base/embedded.h"
#include "render/text/quoting.h"

namespace takin::page {
namespace {

std::string_view web_file(std::string_view name) {
  return embedded_file("render/page/web/" + std::string(name));
}

// Returns what comes before `marker`, and leaves in `text` what comes after it.
std::string_view take_until(std::string_view& text, std::string_view marker) {
  const std::string_view before = text.substr(0, text.find(marker));
  text.remove_prefix(std::min(text.size(), before.size() + marker.size()));
  return before;
}

void append_module(std::string_view name, std::set<std::string_view>& seen, std::string& script) {
  if (!seen.insert(name).second) return;
  std::string body;
  for (std::string_view text = web_file(std::string(name) + ".mjs"); !text.empty();) {
    if (text.starts_with("import ")) {
      take_until(text, " from \"./");
      append_module(take_until(text, ".mjs\";\n"), seen, script);
      continue;
    }
    if (text.starts_with("export ")) take_until(text, " ");
    body.append(take_until(text, "\n")) += '\n';
  }
  script += body + '\n';
}

// Inside a script element, only a `<` can begin markup. In JSON, it can stand only in a string.
std::string without_markup(std::string_view json) {
  std::string safe(take_until(json, "<"));
  while (!json.empty()) safe.append("\\u003c").append(take_until(json, "<"));
  return safe;
}

}  // namespace

std::string make_document(std::string_view title, std::string_view json) {
  std::string script;
  std::set<std::string_view> seen;
  append_module("main", seen, script);

  // One pass, so that no text of the user's is taken for a hole.
  std::string_view rest = web_file("index.html");
  std::string html;
  const auto fill = [&](std::string_view hole, std::string_view text) {
    html.append(take_until(rest, hole)).append(text);
  };
  fill("{{title}}", render::xml_text(title));
  fill("{{style}}", web_file("style.css"));
  fill("{{data}}", without_markup(json));
  fill("{{script}}", script);
  return html.append(rest);
}

}  // namespace takin::page

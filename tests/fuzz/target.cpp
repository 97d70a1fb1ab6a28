#include "fuzz/target.h"

#include <fmt/core.h>

#include <set>
#include <sstream>

#include "base/text.h"
#include "kit/process.h"
#include "runtime/diagnostic.h"

namespace takin::fuzz {
namespace {

void check_remark(const Source& source, Span span, const std::string& message) {
  require(printable(message) == message, "a message is printable: " + printable(message));
  if (!span.known()) return;
  require(span.begin <= span.end && span.end <= source.text().size(),
          "a span lies in the source: " + message);
  const auto line = static_cast<std::uint32_t>(source.position(span.begin).line);
  require(
      is_utf8(runtime::detail::excerpt(source.text(), {span.begin, span.end}, line, character_width)
                  .show()),
      "an excerpt is UTF-8");
}

}  // namespace

void require(bool holds, std::string_view property) {
  if (holds) return;
  fmt::print(stderr, "This does not hold: {}\n", property);
  std::abort();
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t length = character_at(text, 0).size();
    if (length == 1 && !is_ascii(text[0])) return false;
    text.remove_prefix(length);
  }
  return true;
}

void check_diagnostics(const Diagnostics& diagnostics, const Source& source) {
  for (const Diagnostic& one : diagnostics.all()) {
    require(one.where.known() || one.severity != Severity::error,
            "an error has a place: " + one.message);
    check_remark(source, one.where, one.message);
    for (const Note& note : one.notes) check_remark(source, note.where, note.message);
  }
}

std::string read_source_file(const std::string& relative) {
  return kit::read_file(kit::source_path(relative));
}

Inputs files_ending_in(std::string_view extension) {
  std::set<std::filesystem::path> paths;
  for (const char* folder : {"examples", "tests", "bench"}) {
    for (const auto& file :
         std::filesystem::recursive_directory_iterator(kit::source_path(folder))) {
      if (file.path().extension() == extension) paths.insert(file.path());
    }
  }
  Inputs texts(paths.size());
  std::ranges::transform(paths, texts.begin(), kit::read_file);
  return texts;
}

Inputs lines_of(const std::string& text) {
  Inputs lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::size_t take_byte(std::string_view& input) {
  if (input.empty()) return 0;
  const auto byte = static_cast<unsigned char>(input[0]);
  input.remove_prefix(1);
  return byte;
}

}  // namespace takin::fuzz

#include "library/encoding.h"

#include <fmt/core.h>
#include <iconv.h>

#include "base/text.h"
#include "library/failure.h"

namespace takin::library {
namespace {

std::string converted(std::string bytes, const char* from, const char* to,
                      const std::string& name) {
  std::string result(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = result.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = result.size();
  iconv_t converter = iconv_open(to, from);
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) throw Failure(fmt::format("{} is damaged UTF-16", printable(name)));
  result.resize(result.size() - out_left);
  return result;
}

struct Decoded {
  Decoded(std::string bytes, const std::string& name) : text(std::move(bytes)) {
    constexpr std::string_view mark = "\xef\xbb\xbf";
    if (text.starts_with("\xff\xfe")) utf16 = "UTF-16LE";
    if (text.starts_with("\xfe\xff")) utf16 = "UTF-16BE";
    if (utf16 != nullptr) text = converted(std::move(text), utf16, "UTF-8", name);
    // A file that was converted to UTF-16 can have the mark of UTF-8 after its own.
    for (int left = utf16 != nullptr ? 2 : 1; left > 0 && text.starts_with(mark); --left) {
      text.erase(0, mark.size());
      marks += mark;
    }
  }

  [[nodiscard]] std::string encode(const std::string& new_text, const std::string& name) const {
    return utf16 == nullptr ? marks + new_text : converted(marks + new_text, "UTF-8", utf16, name);
  }

  std::string text;
  std::string marks;
  const char* utf16 = nullptr;  // Which of the two, as iconv calls it.
};

// How the line at `offset` ends, or else the last line that has an end. `read` is `saved` with a
// line feed for each lone CR that ends a line.
std::string_view line_end_near(std::string_view saved, std::string_view read, std::size_t offset) {
  std::size_t end = read.find('\n', offset);
  if (end == std::string_view::npos) end = read.rfind('\n');
  if (end == std::string_view::npos) return "\n";
  if (saved[end] == '\r') return "\r";
  return saved.substr(0, end).ends_with('\r') ? "\r\n" : "\n";
}

std::string with_line_ends(std::string_view text, std::string_view line_end) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.substr(at).starts_with("\r\n")) continue;
    result += text[at] == '\n' ? line_end : text.substr(at, 1);
  }
  return result;
}

}  // namespace

Source decode(std::string name, std::string bytes) {
  Decoded decoded(std::move(bytes), name);
  return {std::move(name), std::move(decoded.text)};
}

std::string edit_bytes(std::string bytes, const Source& source,
                       std::span<const fixes::Edit> edits) {
  const Decoded saved(std::move(bytes), source.name());
  std::vector<fixes::Edit> fitted(edits.begin(), edits.end());
  for (fixes::Edit& edit : fitted) {
    edit.text =
        with_line_ends(edit.text, line_end_near(saved.text, source.text(), edit.span.begin));
  }
  return saved.encode(fixes::apply_edits(saved.text, fitted).value(), source.name());
}

}  // namespace takin::library

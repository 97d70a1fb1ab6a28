#include "library/imports.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include "base/text.h"
#include "front/imports.h"
#include "library/encoding.h"
#include "library/failure.h"
#include "library/files.h"

namespace takin::library {
namespace {

std::string identity_of(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return {};
  return fmt::format("{} {}", status.st_dev, status.st_ino);
}

// A device or a pipe is not even opened, since that can block, or have effects.
std::string read_regular_file(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) fail_to("import", path);
  if (S_ISREG(status.st_mode)) return read_bytes(path);
  const char* kind = "a device";
  if (S_ISDIR(status.st_mode)) kind = "a directory";
  if (S_ISFIFO(status.st_mode)) kind = "a pipe";
  if (S_ISSOCK(status.st_mode)) kind = "a socket";
  throw Failure(fmt::format("cannot import {}: it is {}, not a file", printable(path), kind));
}

std::string escaped_for_make(const std::string& path) {
  std::string text;
  for (const char c : path) {
    if (is_control(c)) throw Failure("a depfile cannot hold the name " + printable(path));
    if (c == ' ' || c == '#') text += '\\';
    if (c == '$') text += '$';
    text += c;
  }
  return text;
}

}  // namespace

bool read_imports(Source& source, FileBytes& imports, Diagnostics& diagnostics) {
  const auto read = [&](const std::string& path, Span where,
                        Diagnostics& of_importer) -> std::optional<Source> {
    try {
      if (!imports.contains(path)) imports.emplace(path, read_regular_file(path));
      return decode(path, imports.at(path));
    } catch (const Failure& failure) {
      of_importer.error(where, failure.what());
      return std::nullopt;
    }
  };
  return front::join_imports(source, {identity_of, read}, diagnostics);
}

std::string depfile_text(std::span<const std::string> outputs, const std::string& grammar_path,
                         const FileBytes& imports) {
  std::string text;
  for (const std::string& output : outputs) {
    text += (text.empty() ? "" : " ") + escaped_for_make(output);
  }
  text += grammar_path == "-" ? ":" : ": " + escaped_for_make(grammar_path);
  // With a rule of its own, a file can be deleted once it is no longer imported.
  std::string empty_rules;
  for (const auto& [path, bytes] : imports) {
    text += ' ' + escaped_for_make(path);
    empty_rules += escaped_for_make(path) + ":\n";
  }
  return text + '\n' + empty_rules;
}

}  // namespace takin::library

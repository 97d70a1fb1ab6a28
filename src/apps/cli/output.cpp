#include "apps/cli/output.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <list>

#include "apps/cli/replacement.h"
#include "apps/cli/status.h"
#include "base/text.h"

namespace takin::cli {
namespace {

namespace fs = std::filesystem;

// Where a chain of symbolic links ends, even if nothing is there yet. Empty if it passes through
// /proc, as /dev/stdout does: those links name open files, which a rename would not reach.
fs::path follow_links(fs::path path) {
  constexpr int most_links = 40;
  std::error_code error;
  for (int i = 0; i < most_links && fs::is_symlink(path, error); ++i) {
    const fs::path folder = fs::canonical(fs::absolute(path).parent_path(), error);
    if (folder.string().starts_with("/proc/")) return {};
    path = folder / fs::read_symlink(path, error);
  }
  return path;
}

// The regular file that an output replaces or creates. Empty for a stream or a device.
fs::path file_to_replace(const std::string& path) {
  std::error_code error;
  fs::path target = path == "-" ? fs::path() : follow_links(path);
  if (fs::exists(target, error) && !fs::is_regular_file(target, error)) target.clear();
  return target;
}

// A regular file, or a name in a folder for one that does not exist yet.
struct FileIdentity {
  dev_t device;
  ino_t inode;
  std::string name = {};

  bool operator==(const FileIdentity&) const = default;
};

// "-" is `stream`. Nothing for a terminal, a pipe or a device, which no output can spoil.
std::optional<FileIdentity> identify(const std::string& path, int stream) {
  struct stat status {};
  if ((path == "-" ? ::fstat(stream, &status) : ::stat(path.c_str(), &status)) == 0) {
    if (!S_ISREG(status.st_mode)) return std::nullopt;
    return FileIdentity{status.st_dev, status.st_ino};
  }
  const fs::path target = file_to_replace(path);
  if (target.empty() || ::stat(folder_of(target).c_str(), &status) != 0) return std::nullopt;
  return FileIdentity{status.st_dev, status.st_ino, target.filename()};
}

void write_directly(const backend::GeneratedFile& file) {
  const bool is_stdout = file.name == "-" || file.name == "/dev/stdout";
  library::Descriptor output(is_stdout ? ::dup(STDOUT_FILENO)
                                       : ::open(file.name.c_str(), O_WRONLY | O_APPEND));
  if (!write_all(output, file.text) || !output.close()) library::fail_to("write", file.name);
}

}  // namespace

OutputGuard::OutputGuard(std::string grammar_path, const library::FileBytes& imports)
    : inputs_{std::move(grammar_path)} {
  for (const auto& [path, bytes] : imports) inputs_.push_back(path == "-" ? "./-" : path);
}

bool OutputGuard::clash(const std::string& one, const std::string& other) {
  // A stream takes one after the other, wherever it leads.
  if (file_to_replace(one).empty() && file_to_replace(other).empty()) return false;
  const auto identity = identify(one, STDOUT_FILENO);
  return identity && identity == identify(other, STDOUT_FILENO);
}

void OutputGuard::check(std::span<const std::string> paths) const {
  for (std::size_t i = 0; i < paths.size(); ++i) {
    const std::string name = paths[i] == "-" ? "standard output" : printable(paths[i]);
    const auto output = identify(paths[i], STDOUT_FILENO);
    for (const std::string& input : inputs_) {
      if (!output || !output->name.empty() || output != identify(input, STDIN_FILENO)) continue;
      throw Trouble(fmt::format("writing {} would overwrite {}", name,
                                &input == inputs_.data()
                                    ? "the grammar"
                                    : printable(input) + ", which the grammar imports"));
    }
    for (const std::string& earlier : paths.first(i)) {
      if (!clash(earlier, paths[i])) continue;
      throw Trouble(earlier == paths[i] ? "two outputs would be written to " + name
                                        : fmt::format("the outputs {} and {} are one file",
                                                      printable(earlier), name));
    }
  }
}

void OutputGuard::write(std::span<const backend::GeneratedFile> files) const {
  std::vector<std::string> paths;
  for (const backend::GeneratedFile& file : files) paths.push_back(file.name);
  check(paths);

  std::list<Replacement> replacements;
  std::vector<const backend::GeneratedFile*> streams;
  for (const backend::GeneratedFile& file : files) {
    if (const fs::path target = file_to_replace(file.name); target.empty()) {
      streams.push_back(&file);
    } else {
      replacements.emplace_back(target, file.name, file.text);
    }
  }
  // A stream can block for ever, so signals must get through until this is done.
  for (const backend::GeneratedFile* file : streams) write_directly(*file);
  Replacement::commit(replacements);
}

void OutputGuard::rewrite_grammar(const library::FileBytes& saved,
                                  const library::FileBytes& files) {
  std::list<Replacement> changed;
  for (const auto& [path, bytes] : files) {
    if (std::error_code error; !fs::is_regular_file(path, error)) {
      throw Trouble(fmt::format("cannot rewrite {}: it is no regular file", printable(path)));
    }
    if (library::read_bytes(path) != saved.at(path)) {
      throw Trouble(printable(path) + " has changed since it was read; nothing is fixed");
    }
    if (bytes != saved.at(path))
      changed.emplace_back(path, path, bytes, Replacement::Way::in_place);
  }
  Replacement::commit(changed);
}

}  // namespace takin::cli

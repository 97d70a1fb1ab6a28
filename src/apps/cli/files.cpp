#include "apps/cli/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <list>
#include <system_error>

#include "apps/cli/status.h"
#include "base/text.h"

namespace takin::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(std::string_view verb, const std::string& path) {
  const std::string reason = std::generic_category().message(errno);
  throw Trouble(fmt::format("cannot {} {}: {}", verb, printable(path), reason));
}

class Descriptor {
public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  [[nodiscard]] int number() const { return number_; }
  // A full disk can show as late as this.
  [[nodiscard]] bool close() { return ::close(std::exchange(number_, -1)) == 0; }

private:
  int number_;
};

std::string from_utf16(std::string bytes, const std::string& name) {
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", "UTF-16");
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) throw Trouble(fmt::format("{} is damaged UTF-16", printable(name)));
  text.resize(text.size() - out_left);
  return text;
}

void write_all(Descriptor& file, std::string_view text, const std::string& path) {
  if (file.number() < 0) fail("write", path);
  while (!text.empty()) {
    const ssize_t count = ::write(file.number(), text.data(), text.size());
    if (count < 0 && errno != EINTR) fail("write", path);
    if (count > 0) text.remove_prefix(static_cast<std::size_t>(count));
  }
  if (!file.close()) fail("write", path);
}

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

// A finished file that is removed again unless it is moved into place.
class StagedFile {
public:
  explicit StagedFile(fs::path target)
      : target_(std::move(target)),
        temporary_((target_.parent_path() / ".takin-XXXXXX").string()) {}
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile() {
    if (exists_) ::unlink(temporary_.c_str());
  }

  void write(const backend::GeneratedFile& file) {
    const mode_t mask = ::umask(0);
    ::umask(mask);
    struct stat old {};
    const bool replaces = ::stat(target_.c_str(), &old) == 0;
    if (replaces ? ::access(target_.c_str(), W_OK) != 0 : errno != ENOENT) fail("write", file.name);
    Descriptor output(::mkstemp(temporary_.data()));
    exists_ = output.number() >= 0;
    if (exists_) ::fchmod(output.number(), replaces ? old.st_mode & 0777 : 0666 & ~mask);
    write_all(output, file.text, file.name);
  }

  void commit() {
    if (::rename(temporary_.c_str(), target_.c_str()) != 0) fail("write", target_.string());
    exists_ = false;
  }

private:
  fs::path target_;
  std::string temporary_;
  bool exists_ = false;
};

std::string read_bytes(const std::string& path, const std::string& name) {
  constexpr std::size_t largest_file = std::size_t{256} << 20;
  static_assert(2 * largest_file < Source::max_size);

  const Descriptor file(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY));
  if (file.number() < 0) fail("read", name);
  std::string text;
  if (struct stat status{}; ::fstat(file.number(), &status) == 0) {
    text.reserve(std::min(static_cast<std::size_t>(status.st_size), largest_file));
  }
  std::array<char, 1 << 16> buffer{};
  while (const ssize_t count = ::read(file.number(), buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) fail("read", name);
    if (count < 0) continue;
    if (text.size() + static_cast<std::size_t>(count) > largest_file) {
      throw Trouble(fmt::format("{} is larger than the limit of 256 MiB", printable(name)));
    }
    text.append(buffer.data(), static_cast<std::size_t>(count));
  }
  return text;
}

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

bool is_utf16(std::string_view bytes) {
  return bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
}

}  // namespace

Source read_source(const std::string& path) {
  const std::string name = path == "-" ? "<stdin>" : path;
  std::string text = read_bytes(path, name);
  if (is_utf16(text)) text = from_utf16(text, name);
  if (text.starts_with(utf8_mark)) text.erase(0, utf8_mark.size());
  return {name, std::move(text)};
}

void rewrite_source(const std::string& path, std::string text) {
  const std::string old = read_bytes(path, path);
  if (is_utf16(old)) {
    throw Trouble(fmt::format("cannot rewrite {}: save it as UTF-8 first", printable(path)));
  }
  if (old.starts_with(utf8_mark)) text.insert(0, utf8_mark);
  write_files(std::vector<backend::GeneratedFile>{{path, std::move(text)}});
}

void write_files(std::span<const backend::GeneratedFile> files) {
  std::list<StagedFile> staged;
  std::vector<const backend::GeneratedFile*> direct;
  for (const backend::GeneratedFile& file : files) {
    std::error_code error;
    const fs::path target = file.name == "-" ? fs::path() : follow_links(file.name);
    if (target.empty() || (fs::exists(target, error) && !fs::is_regular_file(target, error))) {
      direct.push_back(&file);
    } else {
      staged.emplace_back(target).write(file);
    }
  }
  for (const backend::GeneratedFile* file : direct) {
    const bool is_stdout = file->name == "-" || file->name == "/dev/stdout";
    Descriptor output(is_stdout ? ::dup(STDOUT_FILENO)
                                : ::open(file->name.c_str(), O_WRONLY | O_APPEND));
    write_all(output, file->text, file->name);
  }
  for (StagedFile& file : staged) file.commit();
}

bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code error;
  if (one == "-" || other == "-") return false;
  if (fs::exists(one, error)) {
    return fs::is_regular_file(one, error) && fs::equivalent(one, other, error);
  }
  return fs::absolute(one, error).lexically_normal() ==
         fs::absolute(other, error).lexically_normal();
}

}  // namespace takin::cli

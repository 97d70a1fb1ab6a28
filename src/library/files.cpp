#include "library/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "base/source.h"
#include "base/text.h"
#include "library/failure.h"

namespace takin::library {
namespace {

constexpr std::size_t largest_file = std::size_t{256} << 20;
static_assert(2 * largest_file < Source::max_size);

}  // namespace

Descriptor::~Descriptor() {
  if (*this) ::close(number_);
}

bool Descriptor::close() {
  return ::close(std::exchange(number_, -1)) == 0;
}

void fail_to(std::string_view verb, const std::string& name) {
  const std::string reason = std::generic_category().message(errno);
  throw Failure(fmt::format("cannot {} {}: {}", verb, printable(name), reason));
}

void check_size(std::size_t size, const std::string& name) {
  if (size <= largest_file) return;
  throw Failure(fmt::format("{} is larger than the limit of 256 MiB", printable(name)));
}

std::string read_bytes(const Descriptor& file, const std::string& name) {
  if (!file) fail_to("read", name);
  std::string text;
  if (struct stat status{}; ::fstat(file.number(), &status) == 0) {
    text.reserve(std::min(static_cast<std::size_t>(status.st_size), largest_file));
  }
  std::array<char, 1 << 16> buffer{};
  while (const ssize_t count = ::read(file.number(), buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) fail_to("read", name);
    if (count < 0) continue;
    check_size(text.size() + static_cast<std::size_t>(count), name);
    text.append(buffer.data(), static_cast<std::size_t>(count));
  }
  return text;
}

std::string read_bytes(const std::string& path) {
  return read_bytes(Descriptor(::open(path.c_str(), O_RDONLY | O_CLOEXEC)), path);
}

}  // namespace takin::library

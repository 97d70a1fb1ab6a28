// Reading files. Every failure throws Failure.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace takin::library {

// An open file, or a negative number after a failure to open one.
class Descriptor {
public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  explicit operator bool() const { return number_ >= 0; }
  [[nodiscard]] int number() const { return number_; }
  // A full disk can show as late as this.
  [[nodiscard]] bool close();

private:
  int number_;
};

// Throws "cannot VERB NAME", with the reason in errno.
[[noreturn]] void fail_to(std::string_view verb, const std::string& name);

// Throws if a file of this size is too large to read.
void check_size(std::size_t size, const std::string& name);

// To the end of the file. `name` is for messages.
[[nodiscard]] std::string read_bytes(const Descriptor& file, const std::string& name);
[[nodiscard]] std::string read_bytes(const std::string& path);

}  // namespace takin::library

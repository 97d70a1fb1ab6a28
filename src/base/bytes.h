// Plain values and strings as bytes, for one build of takin to write and to read back.
#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace takin {

struct ByteWriter {
  template <class T>
  requires std::is_scalar_v<T>
  void put(T value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); }
  void put_text(std::string_view text) {
    put(text.size());
    bytes += text;
  }

  std::string bytes;
};

// It throws std::out_of_range at the end of the bytes.
struct ByteReader {
  template <class T>
  T take() {
    T value{};
    const std::string_view part = bytes.substr(0, sizeof value);
    bytes = bytes.substr(sizeof value);
    std::memcpy(&value, part.data(), sizeof value);
    return value;
  }
  std::string_view take_text() {
    const auto size = take<std::size_t>();
    return std::exchange(bytes, bytes.substr(size)).substr(0, size);
  }

  std::string_view bytes;
};

}  // namespace takin

// Colour on a terminal.
#pragma once

#include <string>
#include <string_view>

namespace takin::render {

class Style {
public:
  explicit Style(bool coloured) : coloured_(coloured) {}

  [[nodiscard]] bool is_coloured() const { return coloured_; }
  [[nodiscard]] std::string bold(std::string_view text) const { return paint("1", text); }
  [[nodiscard]] std::string red(std::string_view text) const { return paint("1;31", text); }
  [[nodiscard]] std::string green(std::string_view text) const { return paint("1;32", text); }
  [[nodiscard]] std::string magenta(std::string_view text) const { return paint("1;35", text); }
  [[nodiscard]] std::string cyan(std::string_view text) const { return paint("1;36", text); }

private:
  [[nodiscard]] std::string paint(std::string_view code, std::string_view text) const {
    if (!coloured_) return std::string(text);
    return "\033[" + std::string(code) + 'm' + std::string(text) + "\033[0m";
  }
  bool coloured_;
};

}  // namespace takin::render

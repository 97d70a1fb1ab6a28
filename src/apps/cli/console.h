// Standard error: which warnings show, and in what colours.
#pragma once

#include <bitset>
#include <optional>
#include <string_view>

#include "base/diagnostic.h"
#include "render/text/style.h"

namespace takin::cli {

class Console {
public:
  Console();

  // Takes the argument of a -W flag, such as "all,no-yacc" or "error=other". Throws Trouble.
  void set_warnings(std::string_view categories);
  void show(std::span<const Warning> categories);
  void show_implied_warnings() { implied_.set(); }
  void force_colour(std::optional<bool> on) { colour_ = on; }
  void quote_source(bool on) { quotes_source_ = on; }
  [[nodiscard]] bool shows(Warning category) const {
    return enabled_[static_cast<std::size_t>(category)];
  }

  // Coloured if `stream`, a file descriptor, is a terminal and NO_COLOR is not set.
  [[nodiscard]] render::Style style(int stream) const;

  // Prints in the order of the source. Returns whether any is, or counts as, an error.
  bool print(const Diagnostics& diagnostics, const Source& source) const;
  void print_error(std::string_view message) const;

private:
  using Categories = std::bitset<static_cast<std::size_t>(Warning::yacc) + 1>;

  // "none" gives every category, and reverses `on`.
  [[nodiscard]] static Categories categories_named(std::string_view word, bool& on);
  void set_warning(std::string_view word, bool on);

  Categories enabled_;
  Categories implied_;  // Those that a grammar may turn on.
  Categories fatal_;
  Categories never_fatal_;
  bool all_are_fatal_ = false;
  bool quotes_source_ = true;
  std::optional<bool> colour_;
};

}  // namespace takin::cli

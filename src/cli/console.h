// Standard error: which warnings show, and in what colours.
#pragma once

#include <bitset>
#include <optional>
#include <string_view>

#include "report/style.h"
#include "support/diagnostic.h"

namespace takin::cli {

class Console {
public:
  Console();

  // Takes the argument of a -W flag, such as "all,no-yacc" or "error=other". Throws Trouble.
  void set_warnings(std::string_view categories);
  void force_colour(bool on) { colour_ = on; }

  // Coloured if `stream`, a file descriptor, is a terminal and NO_COLOR is not set.
  [[nodiscard]] report::Style style(int stream) const;

  // Prints in the order of the source. Returns whether any is, or counts as, an error.
  bool print(const Diagnostics& diagnostics, const Source& source) const;
  void print_error(std::string_view message) const;

private:
  using Categories = std::bitset<static_cast<std::size_t>(Warning::yacc) + 1>;

  [[nodiscard]] static Categories categories_named(std::string_view name);
  void set_warning(std::string_view word);

  Categories enabled_;
  Categories fatal_;
  Categories never_fatal_;
  bool all_are_fatal_ = false;
  std::optional<bool> colour_;
};

}  // namespace takin::cli

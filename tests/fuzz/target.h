// What a fuzz target is, and what the targets share.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"

namespace takin::fuzz {

using Inputs = std::vector<std::string>;

struct Target {
  std::string_view name;
  void (*check)(std::string_view input);  // Aborts on a fault.
  Inputs (*seeds)();
  std::size_t longest_input;
};

[[nodiscard]] Target bison_target();
[[nodiscard]] Target bnf_target();
[[nodiscard]] Target regex_target();
[[nodiscard]] Target tokens_target();
[[nodiscard]] Target text_target();
[[nodiscard]] Target c_parser_target();

// Aborts, and names the `property`, unless it holds.
void require(bool holds, std::string_view property);

[[nodiscard]] bool is_utf8(std::string_view text);

// Each must point into the source, and be safe to print on a terminal.
void check_diagnostics(const Diagnostics& diagnostics, const Source& source);

[[nodiscard]] std::string read_source_file(const std::string& relative);
// The files with this extension in examples/, tests/ and bench/, in the order of their names.
[[nodiscard]] Inputs files_ending_in(std::string_view extension);
[[nodiscard]] Inputs lines_of(const std::string& text);

// Removes the first byte. Zero if there is none.
std::size_t take_byte(std::string_view& input);

}  // namespace takin::fuzz

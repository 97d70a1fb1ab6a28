// Pieces of C source. Whatever a grammar's names hold, they stay text.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "backend/code/skeleton.h"

namespace takin::backend {

// A string literal, with its quotes.
[[nodiscard]] std::string c_string(std::string_view text);

// A one-line comment, with its delimiters.
[[nodiscard]] std::string c_comment(std::string_view text);
// What follows #include. Throws LimitExceeded for a name that no #include can spell.
[[nodiscard]] std::string c_header_name(std::string_view name);

// The narrowest unsigned type that holds `largest`.
[[nodiscard]] std::string c_type_for(std::size_t largest);

// The body of an array's initialiser. With `fields` above 1, that many values form each struct.
[[nodiscard]] std::string c_initializer(std::span<const std::uint32_t> values,
                                        std::size_t fields = 1);

// The name that a C declaration declares: its last identifier outside trailing brackets.
[[nodiscard]] std::string_view declared_name(std::string_view declaration);

// Fills NAME with an initialiser, and NAME_type with a type that fits all its numbers.
void fill_array(Holes& holes, const std::string& name, const std::vector<std::uint32_t>& values,
                std::size_t fields = 1);

}  // namespace takin::backend

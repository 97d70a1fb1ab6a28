// User code as words, for finding what it uses.
#pragma once

#include <string_view>
#include <vector>

namespace takin::front {

// The identifiers, numbers, `::` and other characters of `code`, as views into it. Comments,
// literals and white space are left out.
[[nodiscard]] std::vector<std::string_view> code_words(std::string_view code);

// The names of the statement labels among `words`.
[[nodiscard]] std::vector<std::string_view> labels_in(const std::vector<std::string_view>& words);

// Whether C, C++, their common headers or a yacc parser use the name, so that no token can have it.
[[nodiscard]] bool is_taken_in_c(std::string_view name);

}  // namespace takin::front

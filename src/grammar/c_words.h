// User code as words, for finding what it uses.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace takin::front {

// The identifiers, numbers, `::` and other characters of `code`, as views into it. Comments,
// literals and white space are left out.
[[nodiscard]] std::vector<std::string_view> code_words(std::string_view code);

// The names of the statement labels among `words`.
[[nodiscard]] std::vector<std::string_view> labels_in(const std::vector<std::string_view>& words);

// The word `static`, or its kin for threads, of each variable among `words` that is not constant.
[[nodiscard]] std::vector<std::string_view> static_variables_in(
    std::span<const std::string_view> words);

// On one line, with a space for each comment.
[[nodiscard]] std::string without_comments(std::string_view code);

// The preprocessor's lines in `code`, each from after its `#`, and with the lines that it splices.
[[nodiscard]] std::vector<std::string_view> directives_in(std::string_view code);

// Whether C, C++, their common headers or a yacc parser use the name, so that no token can have it.
[[nodiscard]] bool is_taken_in_c(std::string_view name);

}  // namespace takin::front

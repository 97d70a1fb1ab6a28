// Putting the files of web/ and the data into one HTML file.
//
// The script is written as ES modules, so that tools can check it and tests can import it. A page
// that loads nothing cannot import, so the modules are joined, each after those that it needs,
// without their `import` and `export`. Their top-level names must therefore differ.
#pragma once

#include <string>
#include <string_view>

namespace takin::page {

[[nodiscard]] std::string make_document(std::string_view title, std::string_view json);

}  // namespace takin::page

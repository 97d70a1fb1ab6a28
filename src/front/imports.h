// %import: joining a .y file and those that it imports into the text of one grammar.
//
//     %import "b.y"      %token B           // %import "b.y"
//     %%                 %%                 %token B
//     a: b b ;           b: B ;             %%
//                                           a: b b ;
//                                           b: B ;
//
// Declarations take the place of the %import, and rules follow the importer's. The result is a .y
// file like any other, so no later stage has to know of imports. Each file is first parsed alone,
// which keeps a syntax error in one from running on into the next.
#pragma once

#include <functional>
#include <optional>

#include "base/diagnostic.h"

namespace takin::front {

// The file system, as far as imports need it.
struct ImportReader {
  // The same for all the names of one file, and empty if there is no such file.
  std::function<std::string(const std::string& path)> identify;
  // Nothing after an error, which it reports at `where`.
  std::function<std::optional<Source>(const std::string& path, Span where, Diagnostics&)> read;
};

// Replaces `source` by the joined text, if it imports anything. Returns false after an error, and
// `source` is then good only for showing the diagnostics. Throws LimitExceeded.
[[nodiscard]] bool join_imports(Source& source, const ImportReader& reader,
                                Diagnostics& diagnostics);

}  // namespace takin::front

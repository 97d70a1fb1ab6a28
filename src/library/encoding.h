// Between the bytes of a file and the text that spans refer to.
//
// The text is UTF-8 without a byte-order mark; UTF-16 is known by its mark. Any other bytes, such
// as Latin-1 in a comment, stay as they are. So an edit of the text can be carried back to the file
// and change nothing else.
#pragma once

#include <span>
#include <string>

#include "base/source.h"
#include "tools/fixes/edits.h"

namespace takin::library {

// Throws Failure for damaged UTF-16.
[[nodiscard]] Source decode(std::string name, std::string bytes);

// `bytes` after edits of `source`, which was decoded from them and then read as a grammar. A new
// line ends as the line does at which it is inserted. The edits must not overlap.
[[nodiscard]] std::string edit_bytes(std::string bytes, const Source& source,
                                     std::span<const fixes::Edit> edits);

}  // namespace takin::library

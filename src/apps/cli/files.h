// Reading and writing files. Every failure throws Trouble.
#pragma once

#include <span>
#include <string>

#include "backend/bison/parser_files.h"
#include "base/source.h"

namespace takin::cli {

// "-" is standard input. A byte-order mark is dropped, and UTF-16 with one becomes UTF-8.
[[nodiscard]] Source read_source(const std::string& path);

// Writes every file beside its target first, then renames them all, so that a failure leaves the
// old files whole. A target that is not a regular file is written to directly; "-" is standard
// output.
void write_files(std::span<const backend::GeneratedFile> files);

// Replaces a file that read_source has read, keeping its byte-order mark. UTF-16 is refused.
void rewrite_source(const std::string& path, std::string text);

// Whether both paths name one regular file, or would once it exists.
[[nodiscard]] bool is_same_file(const std::string& one, const std::string& other);

}  // namespace takin::cli

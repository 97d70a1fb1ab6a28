// The one way by which commands write files. Every failure throws Trouble.
//
// Files are told apart by what they are and not by their names, so that no link, and no
// redirection, can lead an output onto the grammar or onto another output.
#pragma once

#include <span>
#include <string>

#include "backend/bison/parser_files.h"
#include "library/imports.h"

namespace takin::cli {

class OutputGuard {
public:
  // "-" is standard input.
  OutputGuard(std::string grammar_path, const library::FileBytes& imports);

  // Throws if one of these is the grammar or a file that it imports, or two are one file. write()
  // does so too, but only once the work is done. "-" is standard output.
  void check(std::span<const std::string> paths) const;

  // Writes all of the files, or else leaves the old ones as they were; a signal leaves nothing
  // behind either. A file keeps its permissions, its owner and its other names. What is not a
  // regular file is written to directly. No other thread may be running.
  void write(std::span<const backend::GeneratedFile> files) const;

  // The one output that is meant for the grammar. Its files must still be as they were `saved`,
  // and only those that differ are written.
  static void rewrite_grammar(const library::FileBytes& saved, const library::FileBytes& files);

  // Whether writing to one of these would undo writing to the other.
  [[nodiscard]] static bool clash(const std::string& one, const std::string& other);

private:
  std::vector<std::string> inputs_;  // The grammar, and then its imports.
};

}  // namespace takin::cli

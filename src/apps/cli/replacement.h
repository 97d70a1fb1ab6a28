// Giving regular files new contents, all or none of them. Every failure throws Trouble.
//
// The contents go into a file without a name, which vanishes however the process ends. Then, with
// signals held back, each gets a temporary name and is renamed over its target. Where a rename
// would lose the target's owner or its other names, the target is overwritten in place, and put
// back if anything fails.
#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <list>
#include <optional>

#include "library/files.h"

namespace takin::cli {

class Replacement {
public:
  enum class Way : std::uint8_t { by_renaming_if_possible, in_place };

  // Nothing shows until the commit. `name` is for messages, and `bytes` must outlive this.
  Replacement(std::filesystem::path target, std::string name, std::string_view bytes,
              Way way = Way::by_renaming_if_possible);

  static void commit(std::list<Replacement>& replacements);

private:
  [[nodiscard]] bool take_attributes(const library::Descriptor& file) const;
  [[nodiscard]] bool name_the_draft();
  void overwrite();
  void prepare();
  void finish();
  void undo() noexcept;

  std::filesystem::path target_;
  std::string name_;
  std::string_view bytes_;
  std::optional<struct stat> old_;  // If the target exists.
  bool is_in_place_ = false;
  library::Descriptor draft_;             // The file without a name, if the file system has such.
  std::string temporary_;                 // Its name, while it has one.
  std::optional<std::string> old_bytes_;  // From when overwriting begins, until it is final.
};

[[nodiscard]] std::filesystem::path folder_of(const std::filesystem::path& file);

// False, with the reason in errno, on failure.
[[nodiscard]] bool write_all(const library::Descriptor& file, std::string_view bytes);

}  // namespace takin::cli

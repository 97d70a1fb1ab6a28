// Running programs, and scratch folders to run them in.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace takin::kit {

using Command = std::vector<std::string>;

struct Result {
  int status = 0;  // 128 plus the signal, if one killed it.
  std::string out;
  std::string err;
  double cpu_seconds = 0;
  double wall_seconds = 0;
};

// A fresh folder, removed with all that is in it.
class Scratch {
public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
    return folder_ / name;
  }
  void write(const std::string& name, std::string_view text) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> files() const;

  // Runs in this folder. No shell is involved.
  [[nodiscard]] Result run(const Command& command, std::string_view input = {}) const;
  // Throws unless the status is 0.
  Result must_run(const Command& command, std::string_view input = {}) const;

private:
  std::filesystem::path root_;  // Holds the folder, and beside it the streams of commands.
  std::filesystem::path folder_;
};

[[nodiscard]] Command operator+(Command command, const Command& more);
[[nodiscard]] std::string read_file(const std::filesystem::path& path);

// The takin executable of this build.
[[nodiscard]] std::string takin_path();
// A path in the source tree.
[[nodiscard]] std::filesystem::path source_path(const std::string& relative);
// The folder that TAKIN_CORPUS names, or an empty path if there is none.
[[nodiscard]] std::filesystem::path corpus_path();

}  // namespace takin::kit

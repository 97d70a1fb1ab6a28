#include "kit/process.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <sstream>
#include <system_error>

namespace takin::kit {

namespace fs = std::filesystem;

Scratch::Scratch() {
  // No test or benchmark is to use the cache of whoever runs it.
  ::setenv("TAKIN_CACHE", "", 1);
  std::string name = (fs::temp_directory_path() / "takin-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), name);
  }
  root_ = name;
  folder_ = root_ / "work";
  fs::create_directory(folder_);
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

void Scratch::write(const std::string& name, std::string_view text) const {
  std::ofstream(folder_ / name, std::ios::binary) << text;
}

std::string Scratch::read(const std::string& name) const {
  return read_file(folder_ / name);
}

std::vector<std::string> Scratch::files() const {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(folder_)) {
    names.push_back(entry.path().filename());
  }
  std::ranges::sort(names);
  return names;
}

Result Scratch::run(const Command& command, std::string_view input) const {
  constexpr int create = O_WRONLY | O_CREAT | O_TRUNC;
  write("../in", input);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder_.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "../in", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "../out", create, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "../err", create, 0600);
  Command words = command;
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::system_error(failure, std::generic_category(), command[0]);
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../out"),
          read("../err"), seconds(usage.ru_utime) + seconds(usage.ru_stime), wall.count()};
}

Result Scratch::must_run(const Command& command, std::string_view input) const {
  Result result = run(command, input);
  if (result.status != 0) {
    throw std::runtime_error(fmt::format("{} gave status {}:\n{:.4000}", fmt::join(command, " "),
                                         result.status, result.err));
  }
  return result;
}

Command operator+(Command command, const Command& more) {
  command.insert(command.end(), more.begin(), more.end());
  return command;
}

std::string read_file(const fs::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

std::string takin_path() {
  return TAKIN_EXECUTABLE;
}

fs::path source_path(const std::string& relative) {
  return fs::path(TAKIN_SOURCE_DIR) / relative;
}

fs::path corpus_path() {
  const char* folder = std::getenv("TAKIN_CORPUS");
  return folder != nullptr && fs::is_directory(folder) ? fs::absolute(folder) : fs::path();
}

}  // namespace takin::kit

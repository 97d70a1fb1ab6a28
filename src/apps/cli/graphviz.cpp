#include "apps/cli/graphviz.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <memory>
#include <thread>

extern char** environ;  // NOLINT(readability-redundant-declaration): POSIX has it in no header.

namespace takin::cli {
namespace {

// Unlike pipes, files can neither fill up nor break.
using NamelessFile =
    std::unique_ptr<std::FILE, decltype([](std::FILE* file) { std::fclose(file); })>;

// Returns 0 or an error number.
int start_dot(std::FILE* input, std::FILE* output, pid_t& child) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  std::string program = "dot";
  std::string format = "-Tplain";
  const std::array<char*, 3> arguments{program.data(), format.data(), nullptr};
  const int error =
      posix_spawnp(&child, program.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return error;
}

// The child's status, or nothing if it had to be killed. No budget of work can bound another
// program, so this goes by the clock.
std::optional<int> wait_briefly(pid_t child) {
  using namespace std::chrono_literals;
  const auto deadline = std::chrono::steady_clock::now() + 5s;
  int status = -1;
  while (::waitpid(child, &status, WNOHANG) == 0) {
    if (std::chrono::steady_clock::now() > deadline) {
      ::kill(child, SIGKILL);
      ::waitpid(child, &status, 0);
      return std::nullopt;
    }
    std::this_thread::sleep_for(2ms);
  }
  return status;
}

std::string read_from_start(std::FILE* file) {
  std::rewind(file);
  std::string text;
  std::array<char, BUFSIZ> buffer{};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file)) {
    text.append(buffer.data(), count);
  }
  return text;
}

}  // namespace

std::optional<std::string> run_graphviz(const std::string& input, Diagnostics& warnings) {
  const auto give_up = [&](const std::string& reason) {
    warnings.warn(Warning::other, {},
                  "Graphviz's dot " + reason + ", so the page has tables in place of graphs");
    return std::nullopt;
  };
  const NamelessFile in(std::tmpfile());
  const NamelessFile out(std::tmpfile());
  if (!in || !out || std::fputs(input.c_str(), in.get()) < 0 ||
      std::fseek(in.get(), 0, SEEK_SET) != 0) {
    return give_up("has no temporary file to work with");
  }
  pid_t child = 0;
  const int error = start_dot(in.get(), out.get(), child);
  if (error == ENOENT) return std::nullopt;
  if (error != 0) return give_up("cannot be run");
  const std::optional<int> status = wait_briefly(child);
  if (!status) return give_up("took too long");
  if (*status != 0) return give_up("failed");
  return read_from_start(out.get());
}

}  // namespace takin::cli

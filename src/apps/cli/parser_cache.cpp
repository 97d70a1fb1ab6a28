#include "apps/cli/parser_cache.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <chrono>

#include "apps/cli/replacement.h"
#include "library/failure.h"

namespace takin::cli {
namespace {

constexpr std::string_view cache_extension = ".takin-parser";

// Empty if there is to be no cache.
std::filesystem::path cache_folder() {
  if (const char* given = std::getenv("TAKIN_CACHE")) return given;
  if (const char* caches = std::getenv("XDG_CACHE_HOME"); caches != nullptr && *caches == '/') {
    return std::filesystem::path(caches) / "takin";
  }
  const char* home = std::getenv("HOME");
  return home != nullptr && *home == '/' ? std::filesystem::path(home) / ".cache/takin" : "";
}

// Empty where the system does not tell which file is running.
std::string identity_of_build() {
  struct stat status {};
  if (::stat("/proc/self/exe", &status) != 0) return {};
  return fmt::format("{} {} {} {} {}", status.st_dev, status.st_ino, status.st_size,
                     status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

// Another user could have written anything, with a checksum to match.
std::optional<library::MadeParser> read_cached(const std::filesystem::path& path,
                                               const library::ParserRecipe& recipe) try {
  const library::Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  if (!file || ::fstat(file.number(), &status) != 0 || !S_ISREG(status.st_mode) ||
      status.st_uid != ::geteuid()) {
    return std::nullopt;
  }
  ::futimens(file.number(), nullptr);
  return recipe.restore(read_bytes(file, path));
} catch (const std::exception&) {
  return std::nullopt;
}

void remove_least_recently_used(const std::filesystem::path& folder) {
  constexpr std::size_t most_kept = 32;
  std::vector<std::pair<std::filesystem::file_time_type, std::filesystem::path>> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().extension() == cache_extension)
      files.emplace_back(entry.last_write_time(), entry.path());
  }
  std::ranges::sort(files, std::greater());
  for (std::size_t i = most_kept; i < files.size(); ++i) std::filesystem::remove(files[i].second);
}

void write_cached(const std::filesystem::path& path, std::string_view bytes) try {
  std::filesystem::create_directories(path.parent_path());
  // Whatever is there, be it a link, is not to be written through.
  std::filesystem::remove(path);
  std::list<Replacement> files;
  files.emplace_back(path, path, bytes);
  Replacement::commit(files);
  remove_least_recently_used(path.parent_path());
} catch (const std::runtime_error&) {
  return;
}

}  // namespace

library::MadeParser cached_parser(const library::GrammarFile& file, int effort,
                                  const std::function<library::MadeParser()>& make) {
  constexpr std::chrono::milliseconds worth_keeping{20};
  const std::filesystem::path folder = cache_folder();
  const std::string build = identity_of_build();
  if (folder.empty() || build.empty()) return make();
  const library::ParserRecipe recipe(file, effort, build);
  const std::filesystem::path path = folder / recipe.name().append(cache_extension);
  if (std::optional<library::MadeParser> kept = read_cached(path, recipe)) return std::move(*kept);
  const auto start = std::chrono::steady_clock::now();
  library::MadeParser made = make();
  if (std::chrono::steady_clock::now() - start >= worth_keeping)
    write_cached(path, recipe.save(made));
  return made;
}

}  // namespace takin::cli

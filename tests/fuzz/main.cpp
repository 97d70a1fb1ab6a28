// One executable for all targets, so that they are compiled and linked once:
//
//     fuzzer TARGET FOLDER [LIBFUZZER FLAGS]    puts the seeds in FOLDER, and fuzzes from there
//     fuzzer TARGET FILE...                     checks each FILE
//     fuzzer                                    lists the targets
#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "fuzz/target.h"

namespace takin::fuzz {
namespace {

const Target* chosen = nullptr;

void write_seeds(const Target& target, const std::filesystem::path& folder) {
  const Inputs seeds = target.seeds();
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    std::ofstream(folder / fmt::format("seed-{:03}", i), std::ios::binary) << seeds[i];
  }
}

// In place of the target's name, libFuzzer gets its limit on length.
void choose_target(std::span<char*> arguments) {
  static const std::array targets{bison_target(),  bnf_target(),  regex_target(),
                                  tokens_target(), text_target(), c_parser_target()};
  if (arguments.size() == 1) {
    for (const Target& target : targets) fmt::print("{}\n", target.name);
    std::exit(0);
  }
  chosen = std::ranges::find(targets, arguments[1], &Target::name);
  if (chosen == targets.end() || arguments.size() == 2) {
    fmt::print(stderr, "usage: fuzzer TARGET FOLDER|FILE [FLAGS]\n`fuzzer` lists the targets\n");
    std::exit(2);
  }
  const bool explores = std::filesystem::is_directory(arguments[2]);
  if (explores) write_seeds(*chosen, arguments[2]);
  static std::string limit = fmt::format("-max_len={}", explores ? chosen->longest_input : 0);
  arguments[1] = limit.data();
}

}  // namespace
}  // namespace takin::fuzz

// NOLINTBEGIN(readability-identifier-naming, readability-non-const-parameter): libFuzzer sets
// these.
extern "C" int LLVMFuzzerInitialize(int* count, char*** arguments) {
  takin::fuzz::choose_target({*arguments, static_cast<std::size_t>(*count)});
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  takin::fuzz::chosen->check({reinterpret_cast<const char*>(bytes), size});
  return 0;
}
// NOLINTEND(readability-identifier-naming, readability-non-const-parameter)

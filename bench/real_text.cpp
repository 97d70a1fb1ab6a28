// Tree headers on real files, beside the parsers that a user would pick instead. The program that
// times them is in real_text/, and scripts/bench fetches what it needs into TAKIN_BENCH_INPUTS.
#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "kit/process.h"
#include "real_tokens.h"
#include "sections.h"

namespace takin::bench {
namespace {

namespace fs = std::filesystem;
using kit::operator+;

struct RealCorpus {
  const char* name;
  std::vector<fs::path> places;  // Files, or folders to search.
};

struct RealLanguage {
  std::string name;
  const char* grammar;
  const char* extension;
  std::vector<RealCorpus> corpora;
};

std::vector<RealLanguage> real_languages(const fs::path& inputs) {
  const fs::path samples = json_samples();
  return {
      {"json",
       "examples/json.y",
       ".json",
       {{"canada.json", {samples / "canada.json"}},
        {"citm_catalog.json", {samples / "citm_catalog.json"}},
        {"twitter.json", {samples / "twitter.json"}},
        {"iso-codes", {"/usr/share/iso-codes/json"}}}},
      {"lua", "languages/lua.y", ".lua", {{"Lua", {"/usr/share/nmap", "/usr/share/lua/5.1/pl"}}}},
      {"python", "languages/python.y", ".py", {{"Python", {"/usr/lib/python3.11"}}}},
      {"java", "languages/java.y", ".java", {{"Java", {inputs / "java.base"}}}},
      {"javascript", "languages/javascript.y", ".js", {{"JavaScript", {inputs / "npm"}}}},
  };
}

// Evenly spaced, so that they come to about 3 MB.
kit::Command sample_of(const RealCorpus& corpus, const char* extension) {
  constexpr std::uintmax_t wanted_bytes = 3'000'000;
  kit::Command all;
  for (const fs::path& place : corpus.places) {
    if (!fs::is_directory(place)) {
      all.push_back(place);
      continue;
    }
    for (const auto& entry : fs::recursive_directory_iterator(place / "")) {
      if (entry.is_regular_file() && entry.path().extension() == extension)
        all.push_back(entry.path());
    }
  }
  std::ranges::sort(all);
  std::uintmax_t bytes = 0;
  for (const std::string& file : all) bytes += fs::file_size(file);
  kit::Command sample;
  for (std::size_t i = 0; i < all.size(); i += std::max<std::size_t>(bytes / wanted_bytes, 1))
    sample.push_back(all[i]);
  return sample;
}

class RealTextRace {
public:
  explicit RealTextRace(fs::path inputs) : inputs_(std::move(inputs)) {
    compile("main", {});
    compile("rivals", {"-I/usr/include/lua5.4", "-I/usr/include/python3.11", "-I",
                       inputs_ / "tree-sitter/package/vendor/tree-sitter/lib/include"});
  }

  // Prints a row for each corpus and contestant, and returns the row of its header.
  std::string run(const RealLanguage& language) {
    const kit::Result generated =
        scratch_.must_run({kit::takin_path(), "generate", kit::source_path(language.grammar),
                           "--lang", "c++", "-Dapi.namespace={subject}", "-o", "subject.hpp"});
    const double compile_seconds = compile("header", {});
    compile("header_uses", {});
    scratch_.must_run({"c++", "-o", "race", "main.o", "rivals.o", "header.o", "header_uses.o",
                       inputs_ / "tree-sitter.a", inputs_ / ("tree-sitter-" + language.name + ".a"),
                       "-lsimdjson", "-llua5.4", "-lpython3.11"});
    for (const RealCorpus& corpus : language.corpora) {
      const kit::Command files = sample_of(corpus, language.extension);
      print_rows(corpus, files.size(),
                 scratch_.must_run(kit::Command{"./race", language.name} + files).out);
    }
    return fmt::format(
        "| {} | {:.1f} | {:.1f} | {:.1f} |\n", language.grammar, generated.cpu_seconds,
        static_cast<double>(fs::file_size(scratch_ / "subject.hpp")) / 1e6, compile_seconds);
  }

private:
  double compile(const std::string& name, const kit::Command& flags) {
    return scratch_
        .must_run(kit::Command{"c++", "-std=c++17", "-O2", "-DNDEBUG", "-I.", "-c",
                               kit::source_path("bench/real_text/" + name + ".cpp")} +
                  flags)
        .cpu_seconds;
  }

  static void print_rows(const RealCorpus& corpus, std::size_t offered, const std::string& out) {
    std::istringstream in(out);
    std::size_t files = 0;
    double bytes = 0;
    in >> files >> bytes;
    std::string title = fmt::format("{}, {:.1f} MB", corpus.name, bytes / 1e6);
    if (offered > 1) title += fmt::format(" in {} of {} files", files, offered);
    double own_reused = 0;
    double own_fresh = 0;
    std::string name;
    for (double reused = 0, fresh = 0, held = 0;
         std::getline(in >> reused >> fresh >> held >> std::ws, name); title.clear()) {
      if (own_reused == 0) std::tie(own_reused, own_fresh) = std::pair(reused, fresh);
      fmt::print("| {} | {} | {:.0f} | {:.2f} | {} |\n", title, name, bytes / reused / 1e6,
                 reused / own_reused,
                 fresh == 0 ? "| |"
                            : fmt::format("{:.0f} | {:.2f} | {:.1f}", bytes / fresh / 1e6,
                                          fresh / own_fresh, held / bytes));
    }
  }

  fs::path inputs_;
  kit::Scratch scratch_;
};

}  // namespace

void time_real_text() {
  const fs::path inputs = fetched_inputs();
  RealTextRace race(inputs);
  fmt::print(
      "| Text | Parser | Memory reused, MB/s | Time over takin's | Fresh memory, MB/s | Time over "
      "takin's | Bytes held for each of the text |\n|-|-|-|-|-|-|-|\n");
  std::string headers;
  for (const RealLanguage& language : real_languages(inputs)) headers += race.run(language);
  fmt::print("\n| Grammar | Seconds to generate | Header, MB | Seconds to compile |\n|-|-|-|-|\n{}",
             headers);
}

}  // namespace takin::bench

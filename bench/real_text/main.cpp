// Usage: race LANGUAGE FILE...
//
// Prints the number and the bytes of the files that all contestants accept. Then, for each: its
// seconds with memory reused and with fresh memory, the bytes that its results hold, and its name.
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <sstream>

#include "contestant.h"

namespace {

using Texts = std::vector<std::string>;

double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double resident_bytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

struct Score {
  double reused = 1e9;
  double fresh = 1e9;
  double bytes = 0;
};

// A fast contestant gets several turns in a round, so that a few milliseconds' noise cannot count.
void take_turn(const Contestant& contestant, const Texts& texts, Score& score) {
  constexpr double least_seconds = 0.04;
  const double start = cpu_seconds();
  for (double last = start; last - start < least_seconds; last = cpu_seconds()) {
    for (const std::string& text : texts) contestant.parse(text);
    score.reused = std::min(score.reused, cpu_seconds() - last);
  }
  if (!contestant.keep) return;
  std::vector<std::shared_ptr<void>> kept;
  malloc_trim(0);
  const double bytes = resident_bytes();
  const double before = cpu_seconds();
  for (const std::string& text : texts) kept.push_back(contestant.keep(text));
  score.fresh = std::min(score.fresh, cpu_seconds() - before);
  score.bytes = std::max(score.bytes, resident_bytes() - bytes);
}

}  // namespace

int main(int argc, char** argv) {
  constexpr int rounds = 5;
  constexpr std::size_t padding = 64;
  std::vector<Contestant> contestants{takin_trees()};
  for (const auto& more : {takin_uses(), rivals_for(argv[1])})
    contestants.insert(contestants.end(), more.begin(), more.end());

  Texts texts;
  std::size_t bytes = 0;
  for (int i = 2; i < argc; ++i) {
    std::ostringstream content;
    content << std::ifstream(argv[i], std::ios::binary).rdbuf();
    std::string text = content.str();
    text.reserve(text.size() + padding);
    const auto accepts = [&](const Contestant& one) { return one.parse(text); };
    if (!std::all_of(contestants.begin(), contestants.end(), accepts)) continue;
    bytes += text.size();
    texts.push_back(std::move(text));
  }
  if (texts.empty()) return std::fputs("no file is accepted by all\n", stderr), 1;

  std::vector<Score> scores(contestants.size());
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = 0; i < contestants.size(); ++i)
      take_turn(contestants[i], texts, scores[i]);
  }
  std::printf("%zu %zu\n", texts.size(), bytes);
  for (std::size_t i = 0; i < contestants.size(); ++i) {
    std::printf("%g %g %g %s\n", scores[i].reused, contestants[i].keep ? scores[i].fresh : 0,
                scores[i].bytes, contestants[i].name.c_str());
  }
}

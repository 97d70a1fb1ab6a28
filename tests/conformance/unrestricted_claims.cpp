// The claims about grammars with unrestricted rules.
#include "conformance/claims.h"

namespace takin::conformance {
namespace {

std::set<std::string> as_set(const Json& words) {
  return words.get<std::set<std::string>>();
}

}  // namespace

// The paths of a case need not be the ones that takin prints, so this follows the table.
std::size_t Claims::state_after(const std::string& path_words) const {
  std::istringstream lines(takin({"check", path, "--lr-type", "slr", "--show", "table"}).out);
  std::vector<std::string> rows;
  for (std::string line; std::getline(lines, line) && !line.empty();) rows.push_back(line + ' ');
  std::istringstream words(path_words);
  std::size_t state = 0;
  for (std::string word; words >> word;)
    state = std::stoul(rows[state + 1].substr(rows[0].find(' ' + word + ' ') + 2));
  return state;
}

void Claims::expect_unrestricted_sets() const {
  for (const char* key : {"states", "live_items"}) EXPECT_EQ(found[key], expected[key]) << key;
  EXPECT_EQ(found["exact"], true);
  EXPECT_EQ(found["follow"].size(), expected["follow"].size());
  for (const auto& [left, tokens] : expected["follow"].items())
    EXPECT_EQ(as_set(found["follow"][left]), as_set(tokens)) << left;

  std::map<std::pair<std::size_t, Json>, std::set<std::string>> lookaheads;
  for (const Json& one : found["lookaheads"])
    lookaheads[{one["state"], one["rule"]}] = as_set(one["on"]);
  EXPECT_EQ(lookaheads.size(), expected["lookaheads"].size());
  for (const Json& one : expected["lookaheads"]) {
    EXPECT_EQ((lookaheads[{state_after(one["path"]), one["rule"]}]), as_set(one["on"])) << one;
  }
}

void Claims::expect_unrestricted_runs() const {
  for (const auto& [input, count] : expected["reductions"].items()) {
    EXPECT_EQ(std::ranges::count(takin({"parse", path, "--format", "rules"}, input).out, ' ') + 1,
              count);
  }
  for (const Json& input : expected["loops"]) {
    const kit::Result result = takin({"parse", path}, input.get<std::string>());
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, testing::HasSubstr("the parser loops here"));
  }

  std::istringstream samples(takin({"sample", path, "-n", "20"}).out);
  std::set<std::string> sentences;
  for (std::string line; std::getline(samples, line);) sentences.insert(line);
  EXPECT_GT(sentences.size(), 1);
  for (const std::string& sentence : sentences)
    EXPECT_EQ(takin({"parse", path}, sentence).status, 0) << sentence;
}

}  // namespace takin::conformance

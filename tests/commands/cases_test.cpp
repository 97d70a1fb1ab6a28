// The grammars of tests/cases, and the golden files of tests/golden.
#include "commands/cases.h"
#include "kit/grammars.h"
#include "reference/sentences.h"

namespace takin::commands {
namespace {

class Case : public CaseTest {
protected:
  void expect_true_witnesses(const Json& found) const {
    const Grammar grammar = kit::grammar_from(kit::read_file(path));
    for (const Json& conflict : found["conflicts"]) {
      if (conflict["outcome"] != "ambiguous") continue;
      EXPECT_LE(conflict["sentence"].size(), expected["shortest_witness"].get<std::size_t>() + 2);
      EXPECT_NE(conflict["parses"][0], conflict["parses"][1]);
      const std::string sentence = spaced(conflict["sentence"]);
      const std::string all = takin({"parse", path, "--all", "--format", "rules"}, sentence).out;
      for (const Json& parse : conflict["parses"]) {
        EXPECT_TRUE(reference::derives(grammar, parse.get<reference::Parse>(),
                                       kit::sentence_from(grammar, sentence)));
        EXPECT_THAT('\n' + all, HasSubstr('\n' + spaced(parse) + '\n'));
      }
    }
  }

  // Labels each sentence as the machine says, parses it with the LR(0) grammar, and reads the
  // markers.
  void expect_lr0_grammar() const {
    const Json cover =
        Json::parse(takin({"transform", path, "--to", "lr0", "--format", "json"}).out);
    ASSERT_EQ(takin({"transform", path, "--to", "lr0", "-o", "lr0.bnf"}).status, 0);
    EXPECT_EQ(check("lr0.bnf")["method"], "LR(0)");
    std::map<std::pair<Json, Json>, std::string> terminals;
    for (const Json& one : cover["labels"]) {
      terminals[{one["token"], one["label"]}] = one["terminal"];
    }
    for (const Json& sentence : expected["accept"]) {
      std::istringstream words(sentence["input"].get<std::string>());
      const std::vector<std::string> tokens(std::istream_iterator<std::string>(words), {});
      std::string labelled;
      std::size_t label = 0;
      for (auto token = tokens.rbegin(); token != tokens.rend();
           label = cover["prescan"][label][*token++]) {
        labelled.insert(0, ' ' + terminals.at({*token, label}));
      }
      std::istringstream rules(takin({"parse", "lr0.bnf", "--format", "rules"},
                                     terminals.at({nullptr, label}) + labelled)
                                   .out);
      Json markers = Json::array();
      for (std::size_t rule = 0; rules >> rule;) {
        if (const Json& last = cover["rules"][rule - 1]["rhs"].back(); last.is_number()) {
          markers.push_back(last);
        }
      }
      EXPECT_EQ(markers, sentence["rules"]);
    }
  }
};

TEST_P(Case, Holds) {
  const Json found = check(path, {"--validate"});
  EXPECT_EQ(found["validation"].at("fault"), nullptr);
  for (const char* key : {"verdict", "method"}) {
    if (!expected.contains(key)) continue;
    EXPECT_EQ(found[key], expected[key]);
  }
  EXPECT_EQ(found.value("partition_ok", Json()),
            expected.value("partition_ok_with_next_token", Json()));
  expect_true_witnesses(found);
  if (!expected.contains("accept")) return;
  expect_parses(path, {"--all"});
  if (found["verdict"] != "deterministic") return;
  expect_parses(path, {"--scan", "forward"});
  expect_parses(path, {"--scan", "reverse"});

  const kit::Result partition = takin({"transform", path, "--to", "partition"});
  ASSERT_EQ(partition.status, found["method"] == "LR-nested" ? 1 : 0) << partition.err;
  if (partition.status != 0) return;
  expect_lr0_grammar();
  if (partition.out.empty() || found.contains("partition_ok")) return;
  write("given.bnf", kit::read_file(path) + partition.out);
  EXPECT_EQ(check("given.bnf")["partition_ok"], true) << partition.out;
  expect_parses("given.bnf", {});
}

INSTANTIATE_TEST_SUITE_P(, Case,
                         testing::ValuesIn(files_in({"tests/cases/field", "tests/cases/lr-regular"},
                                                    {".bnf"})),
                         name_after_file);

class Golden : public CommandTest, public testing::WithParamInterface<std::string> {};

// To accept a change, run `takin check NAME > NAME.txt 2>&1` in tests/golden and read the
// difference.
TEST_P(Golden, ExplainsAsPinned) {
  const std::filesystem::path path = kit::source_path(GetParam());
  write(path.filename(), kit::read_file(path));
  const kit::Result result = takin({"check", path.filename()});
  EXPECT_EQ(result.err + result.out, kit::read_file(path.string() + ".txt"));
}

INSTANTIATE_TEST_SUITE_P(, Golden, testing::ValuesIn(files_in({"tests/golden"}, {".y", ".bnf"})),
                         name_after_file);

}  // namespace
}  // namespace takin::commands

// The claims about sentences, ambiguity and conflicts.
#include "conformance/claims.h"
#include "kit/runs.h"
#include "reference/earley.h"
#include "reference/sentences.h"

namespace takin::conformance {

void Claims::expect_parses(const std::string& grammar, const kit::Command& flags) const {
  for (const Json& sentence : expected["accept"]) {
    EXPECT_EQ(takin(kit::Command{"parse", grammar, "--format", "rules"} + flags,
                    sentence["input"].get<std::string>())
                  .out,
              spaced(sentence["rules"]) + '\n');
  }
  for (const Json& input : expected["reject"]) {
    EXPECT_EQ(takin(kit::Command{"parse", grammar} + flags, input.get<std::string>()).status, 1)
        << input;
  }
}

void Claims::expect_first_bad_tokens() const {
  if (!expected.has("first_bad_token")) return;
  const tables::RuntimeTables tables(subject.grammar(), subject.plan);
  ASSERT_EQ(expected["first_bad_token"].size(), expected["reject"].size());
  for (std::size_t i = 0; i < expected["reject"].size(); ++i) {
    SCOPED_TRACE(expected["reject"][i]);
    const Sentence input = subject.tokens(expected["reject"][i]);
    const auto position = expected["first_bad_token"][i].get<std::size_t>();
    EXPECT_EQ(reference::continuations(subject.grammar(), input).size() - 1, position);
    // Yacc's defaults can lead the parser astray before that.
    const std::size_t reported = kit::run(tables, input).errors.at(0).position;
    EXPECT_EQ(subject.has_conflicts ? std::max(reported, position) : reported, position);
  }
}

void Claims::expect_ambiguity() const {
  if (!expected.has("witness")) return;
  const Sentence witness = subject.tokens(expected["witness"]);
  EXPECT_EQ(witness.size(), expected["shortest_witness"]);
  const std::string all =
      takin({"parse", path, "--all", "--format", "rules"}, expected["witness"].get<std::string>())
          .out;
  const auto parses = expected["witness_rules"].get<std::set<reference::Parse>>();
  EXPECT_EQ(parses.size(), 2);
  for (const reference::Parse& parse : parses) {
    EXPECT_TRUE(reference::derives(subject.grammar(), parse, witness));
    EXPECT_THAT('\n' + all, testing::HasSubstr('\n' + spaced(parse) + '\n'));
  }
}

void Claims::expect_no_short_ambiguity() const {
  if (!expected.has("enumerated_to")) return;
  const auto length = expected["enumerated_to"].get<std::size_t>();
  // A validated parser with no conflict proves it for every length.
  if (found["verdict"] == "deterministic") return;
  for (const auto& [sentence, parses] : reference::short_sentences(subject.grammar(), length)) {
    EXPECT_EQ(parses.size(), 1) << Json(sentence);
  }
}

void Claims::expect_true_witnesses() const {
  const Grammar& grammar = subject.grammar();
  for (const Json& conflict : found["conflicts"]) {
    if (conflict["outcome"] != "ambiguous") continue;
    EXPECT_GE(conflict["sentence"].size(), expected["shortest_witness"].get<std::size_t>());
    EXPECT_LE(conflict["sentence"].size(), expected["shortest_witness"].get<std::size_t>() + 2);
    EXPECT_NE(conflict["parses"][0], conflict["parses"][1]);
    const std::string sentence = spaced(conflict["sentence"]);
    const std::string all = takin({"parse", path, "--all", "--format", "rules"}, sentence).out;
    for (const Json& parse : conflict["parses"]) {
      EXPECT_TRUE(
          reference::derives(grammar, parse.get<reference::Parse>(), subject.tokens(sentence)));
      EXPECT_THAT('\n' + all, testing::HasSubstr('\n' + spaced(parse) + '\n'));
    }
  }
}

void Claims::expect_conflict_counts() const {
  for (const auto& [type, counts] : expected["bison"].items()) {
    const Json remaining = check(path, {"--lr-type", type})["remaining"];
    EXPECT_EQ(remaining["shift_reduce"], counts["shift/reduce"]) << type;
    EXPECT_EQ(remaining["reduce_reduce"], counts["reduce/reduce"]) << type;
  }
}

}  // namespace takin::conformance

// Every key of every case. A key that nothing reads fails its case.
#include "conformance/claims.h"

namespace takin::conformance {
namespace {

TEST_P(Claims, Hold) {
  for (const char* key : {"verdict", "method"}) {
    if (!expected.has(key)) continue;
    EXPECT_EQ(found[key], expected[key]);
  }
  if (!subject.grammar().is_context_free()) {
    expect_parses(path, {});
    expect_unrestricted_sets();
    expect_unrestricted_runs();
  } else if (expected.has("k")) {
    expect_covers();
  } else {
    EXPECT_EQ(found["validation"].at("fault"), nullptr);
    expect_parses(path, {"--all"});
    expect_first_bad_tokens();
    expect_ambiguity();
    expect_no_short_ambiguity();
    expect_true_witnesses();
    expect_conflict_counts();
    expect_partition();
    expect_lookahead_to_decide();
    expect_no_regular_lookahead();
    expect_deciders();
    expect_written_lookahead();
  }
  EXPECT_THAT(expected.unread(), testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(, Claims, testing::ValuesIn(cases_in(case_folders())), name_of_test);

TEST(Record, KnowsWhatNothingHasRead) {
  const Record record(Json{{"source", "prose"}, {"read", 1}, {"only_asked_for", 2}});
  EXPECT_TRUE(record.has("only_asked_for"));
  EXPECT_EQ(record["read"], 1);
  EXPECT_THAT(record.unread(), testing::ElementsAre("only_asked_for"));
}

}  // namespace
}  // namespace takin::conformance

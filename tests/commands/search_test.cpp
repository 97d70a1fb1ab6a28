// The search of `takin check` as a whole: what it settles, in what order, and within what bounds.
#include <fmt/core.h>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

class Search : public CommandTest {
protected:
  static std::size_t count(const Json& found, const std::string& outcome) {
    return static_cast<std::size_t>(
        std::count_if(found["conflicts"].begin(), found["conflicts"].end(),
                      [&](const Json& conflict) { return conflict["outcome"] == outcome; }));
  }

  // Alternatives that each begin with a token of their own. `rules` defines e{0} for each.
  static std::string independent(std::size_t count, const std::string& rules) {
    std::string start = "%% s: 'l'";
    std::string rest;
    for (std::size_t i = 0; i < count; ++i) {
      start += fmt::format(" | \"k{0}\" e{0}", i);
      rest += fmt::format(fmt::runtime(rules), i) + '\n';
    }
    return start + ";\n" + rest;
  }

  static constexpr const char* regular_rules =
      "e{0}: a{0} l{0} 'x' | b{0} l{0} 'y'; a{0}: 'n'; b{0}: 'n'; l{0}: 'l' | l{0} 'l';";
};

TEST_F(Search, FindsAnAmbiguityThatNeedsARareContext) {
  const Json found = check(kit::source_path("tests/grammars/short_ambiguity_missed.y"));
  EXPECT_EQ(count(found, "ambiguous"), 2);
  EXPECT_EQ(count(found, "unknown"), 0);
}

TEST_F(Search, ReadsAheadOverManyLevelsOfPrecedence) {
  // The whole of Python's expressions can stand between a soft keyword and what decides it.
  const kit::Result result = takin(
      {"parse", kit::source_path("tests/grammars/soft_match_undecided.y"), "--format", "rules"},
      "match ( NAME ) : NAME NEWLINE match - NAME NEWLINE "
      "match ( NAME ) if NAME else lambda : NAME + NAME : NEWLINE INDENT case NAME : pass NEWLINE "
      "DEDENT");
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.err, "");
}

TEST_F(Search, SettlesManyIndependentConflicts) {
  const std::size_t many = 300;
  write("g.y", independent(many, regular_rules));
  const Json found = check("g.y");
  EXPECT_EQ(found["method"], "LR-regular");
  EXPECT_EQ(count(found, "decided"), many);
}

TEST_F(Search, LongRunsPrintFindingsEarlyAndAlikeOnAnyThreads) {
  write("g.y", independent(90, regular_rules) + "s: z; z: z '+' z | 'n';");
  const auto text_with = [&](const std::string& threads) {
    return run({"env", "TAKIN_THREADS=" + threads, kit::takin_path(), "check", "g.y"}).out;
  };
  const std::string text = text_with("1");
  EXPECT_EQ(text_with("5"), text);
  // The fix comes apart from its finding, and nothing comes twice.
  const std::size_t finding = text.find("ambiguous: z '+' z '+' z has two parses");
  const std::size_t more = text.find("more on the ambiguity of z '+' z '+' z");
  ASSERT_NE(more, std::string::npos);
  EXPECT_LT(finding, more);
  EXPECT_EQ(text.rfind("has two parses"), text.find("has two parses"));
  EXPECT_THAT(text.substr(more), HasSubstr("%right '+'"));
  for (int i = 0; i < 90; ++i) {
    const std::string place = fmt::format("after \"k{}\" 'n', on 'l'", i);
    EXPECT_THAT(text, HasSubstr(place));
    EXPECT_EQ(text.rfind(place), text.find(place)) << place;
  }
  EXPECT_THAT(text, HasSubstr("91 conflicts: 90 decided and 1 ambiguous"));
}

TEST_F(Search, TakesAPartitionAsAHint) {
  // Only a count modulo five tells t from u, and no envelope makes one. The partition does, but it
  // says nothing of the second conflict.
  const std::string rules =
      "%partition { ('l' 'l' 'l' 'l' 'l')* ('c' | 'l' 'c' 'm' | 'l' 'l' 'c' 'm' 'm' | 'l' 'l' 'l' "
      "'c' 'm' 'm' 'm' | 'l' 'l' 'l' 'l' 'c' 'm' 'm' 'm' 'm') ('m' 'm' 'm' 'm' 'm')* }\n%%\n"
      "s: a 'l' t 'm' | b 'l' u 'm' | 'k' p ms 'x' | 'k' q ms 'y';\n"
      "a: 'n'; b: 'n'; p: 'n'; q: 'n'; ms: 'm' | ms 'm';\n"
      "t: 'c' | 'l' t 'm'; u: 'c' six six | 'l' u 'm'; six: 'm' 'm' 'm' 'm' 'm' 'm';";
  write("none.y", rules.substr(rules.find("%%")));
  EXPECT_EQ(check("none.y")["verdict"], "unknown");
  write("g.y", rules);
  EXPECT_EQ(check("g.y")["verdict"], "unknown");
  EXPECT_EQ(check("g.y")["partition_ok"], false);

  write("g.y", "%define lr.partition hint\n" + rules);
  EXPECT_EQ(check("g.y")["method"], "LR-regular");
  EXPECT_EQ(check("g.y")["partition_ok"], true);
  for (const auto& [input, reduced] : {std::pair("n l l c m m", "5 11 12 1\n"),
                                       {"n l c m m m m m m m m m m m m m", "6 15 15 13 2\n"},
                                       {"k n m m y", "8 9 10 4\n"}}) {
    EXPECT_EQ(takin({"parse", "g.y", "--format", "rules"}, input).out, reduced);
  }

  write("g.y",
        "%define lr.partition hint\n%partition { .* 'y' }\n" + rules.substr(rules.find("%%")));
  EXPECT_EQ(check("g.y")["partition_faults"].size(), 1);
}

}  // namespace
}  // namespace takin::commands

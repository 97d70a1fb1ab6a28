// The commands on long alternatives with EBNF, and the fixes of GLR grammars.
#include <fmt/core.h>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

using LongAlternative = CommandTest;

TEST_F(LongAlternative, SixtyOptionsAreCheckedAndParsedWithinASecond) {
  std::string options;
  for (int i = 0; i < 60; ++i) options += fmt::format("(\"k{0}\" N[n{0}])? ", i);
  write("g.y", "%skip / / %token N /[0-9]+/ %% s: \"go\" " + options + ';');
  const kit::Result checked = takin({"check", "g.y"});
  const kit::Result parsed = takin({"parse", "g.y", "-"}, "go k7 1 k59 2");
  EXPECT_THAT(checked.out, HasSubstr("deterministic"));
  EXPECT_EQ(parsed.out,
            "s 1:1\n  \"go\" 1:1\n  \"k7\" 1:4\n  n7: N 1:7 \"1\"\n  \"k59\" 1:9\n"
            "  n59: N 1:13 \"2\"\n");
  EXPECT_LT(checked.cpu_seconds + parsed.cpu_seconds, 1.0);
  EXPECT_EQ(takin({"parse", "g.y", "-"}, "go k8 1 k7 2").status, 1);
}

TEST_F(LongAlternative, SqlIsWrittenAsItsManualsPrintIt) {
  const kit::Result parsed = takin(
      {"parse", kit::source_path("examples/select.y"), "-"},
      "SELECT DISTINCT a, b + 1 AS c FROM t, (SELECT * FROM u) v WHERE a > 2 ORDER BY a DESC, c "
      "LIMIT 5, 10 FOR UPDATE SKIP LOCKED; CREATE SEQUENCE s NO MAXVALUE START 3 NO CYCLE;");
  EXPECT_EQ(parsed.err, "");
  EXPECT_THAT(parsed.out,
              testing::AllOf(HasSubstr("\n      condition: expr "), HasSubstr("skipped: NUMBER"),
                             HasSubstr("\n      start: NUMBER"), Not(HasSubstr("…"))));
}

TEST_F(LongAlternative, MessagesShowTheAlternativeAsWritten) {
  write("g.y",
        "%token a b\n%%\ns: t | u | a (b /* or */ | lost)? a;\nt: b;\nu: a? b;\nlost: lost a;");
  const kit::Result checked = takin({"check", "g.y"});
  EXPECT_THAT(checked.out + checked.err,
              testing::AllOf(HasSubstr("useless in grammar: s: a (b | lost)? a (here: a lost a)"),
                             HasSubstr("due to conflicts: u: a? b (here: b)")));
}

TEST_F(LongAlternative, AnAmbiguityIsExplainedAndFixedWithoutItsTails) {
  write("g.y",
        "%token a b c d e f g h i j k l x\n%%\n"
        "s: \"if\" a? b? c? d? e? f? g? h? i? j? k? l? s (\"else\" s)? | x;");
  EXPECT_THAT(takin({"check", "g.y"}).out,
              testing::AllOf(HasSubstr("two parses as the end of s"), HasSubstr("reduce to s:"),
                             Not(HasSubstr("…"))));
  EXPECT_THAT(takin({"check", "--fix", "g.y"}).out, HasSubstr("deterministic"));
}

using GlrFixes = CommandTest;

TEST_F(GlrFixes, NoneThatTakesAReadingAwayIsApplied) {
  for (const std::string grammar :
       {"%glr-parser\n%%\ns: 'a' %dprec 1 { one(); } | 'a' %dprec 2 { two(); };\n",
        "%glr-parser\n%%\ne: e '+' e %merge <both> | 'n';\n",
        "%glr-parser\n%%\ns: 'i' s | 'i' s 'e' s | 'x';\n", "%%\ns: 'a' %dprec 1 | 'a' %dprec 2;\n",
        "%%\ns: 'a' %?{ old } | 'a' %?{ !old };\n"}) {
    write("g.y", grammar);
    EXPECT_THAT(takin({"check", "--fix", "g.y"}).out,
                testing::AllOf(HasSubstr("has two parses"), Not(HasSubstr("delete:"))));
    EXPECT_EQ(read("g.y"), grammar);
  }
}

}  // namespace
}  // namespace takin::commands

#include "commands/fixture.h"

namespace takin::commands {
namespace {

using Generate = CommandTest;

TEST_F(Generate, TheCalculatorExampleRuns) {
  must_run({kit::takin_path(), "generate", kit::source_path("examples/calculator.y"), "-o", "c.c"});
  must_run({"cc", "-Wall", "-Wextra", "-Werror", "c.c", "-o", "c"});
  const kit::Result result = run({"./c"}, "1 + 2 * -3\n1 +\n(1 - 2) / 4\n");
  EXPECT_EQ(result.out, "-5\n-0.25\n");
  EXPECT_EQ(result.err, "syntax error\n");
}

TEST_F(Generate, NamesFilesAsBisonDoes) {
  for (const kit::Command& flags :
       std::vector<kit::Command>{{"-d", "g.y"},
                                 {"-d", "g.yy"},
                                 {"-yd", "g.y"},
                                 {"-d", "-b", "x", "g.y"},
                                 {"g.y", "-d", "-o", "x.cpp"},
                                 {"--defines=h.h", "-d", "--output=x", "g.y"},
                                 {"-d", "-ox", "g.y"},
                                 {"-d", "named.y"},
                                 {"-o", "p.c", "--defines=p.h", "named.y"},
                                 {"-d", "yacc.y"}}) {
    const auto files_of = [&](const kit::Command& generator) {
      const kit::Scratch scratch;
      for (const char* name : {"g.y", "g.yy"}) scratch.write(name, "%% s: ;");
      scratch.write("named.y", R"(%header "n.h" %output "m.c" %% s: ;)");
      scratch.write("yacc.y", "%yacc %% s: ;");
      scratch.must_run(generator + flags);
      return scratch.files();
    };
    EXPECT_EQ(files_of({kit::takin_path(), "bison"}), files_of({"bison"}));
    EXPECT_EQ(files_of({kit::takin_path() + "-yacc"}), files_of({"bison", "-y"}));
  }
}

TEST_F(Generate, StatusesFollowEachCommandsConvention) {
  struct Statuses {
    const char* grammar;
    int generate;
    int bison;
  };
  for (const Statuses& expected : {Statuses{"%% s: t;", 2, 1}, Statuses{"%% e: e e | 'n';", 1, 0},
                                   Statuses{"%expect 1 %% e: e e | 'n';", 0, 0},
                                   Statuses{"%expect 2 %% e: e e | 'n';", 1, 1}}) {
    write("g.y", expected.grammar);
    EXPECT_EQ(takin({"generate", "g.y"}).status, expected.generate) << expected.grammar;
    EXPECT_EQ(takin({"bison", "g.y"}).status, expected.bison) << expected.grammar;
  }
  write("g.y", "%% e: e e | 'n';");
  EXPECT_EQ(takin({"bison", "-Werror", "g.y"}).status, 1);
  EXPECT_EQ(takin({"bison", "-Werror", "-Wno-error=conflicts-sr", "g.y"}).status, 0);
  EXPECT_EQ(takin({"bison", "-Wnone", "g.y"}).err, "");
}

TEST_F(Generate, RefusesWhatItCannotHonour) {
  for (const std::string directive :
       {"%language \"java\"", "%skeleton \"lalr1.d\"", "%define api.value.type variant",
        "%define api.namespace {n}", "%define api.package {p}", "%code imports {}",
        "%token-table %define parse.error custom", "%define api.push-pull both %language \"c++\"",
        "%define api.token.constructor %language \"c++\"", "%define api.prefix {a-b}"}) {
    write("g.y", directive + "\n%% s: 'a';");
    const kit::Result result = takin({"bison", "g.y"});
    EXPECT_EQ(result.status, 1) << directive;
    EXPECT_THAT(result.err, testing::ContainsRegex("g.y:1:[0-9]+: error: %"));
    EXPECT_EQ(takin({"check", "g.y"}).status, 0) << directive;
  }
  EXPECT_THAT(files(), ElementsAre("g.y"));
}

TEST_F(Generate, AFailedRunLeavesOldFilesWhole) {
  write("g.y", "%% s: 'a';");
  write("p.c", "old");
  write("p.h", "old");
  EXPECT_EQ(takin({"bison", "g.y", "-o", "p.c", "--header=missing/p.h"}).status, 1);
  // The header fits in the limit on a file's size, and the parser does not.
  const kit::Result limited =
      run({"prlimit", "--fsize=3000", kit::takin_path(), "bison", "g.y", "-d", "-o", "p.c"});
  EXPECT_EQ(limited.status, 1);
  EXPECT_THAT(limited.err, HasSubstr("cannot write p.c"));
  EXPECT_EQ(takin({"bison", "g.y", "-o", "g.y"}).status, 1);
  EXPECT_EQ(read("p.c") + read("p.h") + read("g.y"), "oldold%% s: 'a';");
  EXPECT_THAT(files(), ElementsAre("g.y", "p.c", "p.h"));
}

TEST_F(Generate, WritesThroughLinksAndDevices) {
  write("g.y", "%% s: 'a';");
  EXPECT_THAT(takin({"bison", "g.y", "-o", "/dev/stdout"}).out, HasSubstr("int yyparse(void)"));
  EXPECT_EQ(takin({"generate", "g.y", "-o", "/dev/full"}).status, 2);
  std::filesystem::create_symlink("real.c", *this / "link.c");
  EXPECT_EQ(takin({"generate", "g.y", "-o", "link.c"}).status, 0);
  EXPECT_TRUE(is_symlink(*this / "link.c"));
  EXPECT_THAT(read("real.c"), HasSubstr("int yyparse(void)"));
}

}  // namespace
}  // namespace takin::commands

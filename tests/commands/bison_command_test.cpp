// `takin bison` against the installed Bison, run as a black box.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

using BisonCommand = CommandTest;

// It has something for every section of a report, and names that need escaping.
constexpr std::string_view eventful_grammar = R"(
%union { int i; }
%token <i> NUM "number" UNUSED
%token ODD "<\"\\é>" ONLY_IN_USELESS
%type <i> e
%left '+' ONLY_AS_PREC
%right '^'
%nonassoc '<'
%precedence NEG
%%
s: e | a 'x' | b 'x' | %empty | error ';' | 'm' { $<i>$ = 1; } 'n' {} ODD | loop
 | 'q' c 'y' | 'q' d 'y' | 'q' 'k' 'y' | 'r' cut '+' | 'r' 'k' '+' 'z';
e: e '+' e %prec '+' | e '^' e | e '<' e | '-' e %prec NEG {} | NUM | e '*' e;
unreached: ONLY_IN_USELESS %prec ONLY_AS_PREC | %empty;
a: 'a'; b: 'a'; c: 'k'; d: 'k';
cut: 'k' %prec '+';
loop: loop 'l';
)";

constexpr std::string_view lalr2_rules = "%% s: a 'x' 'y' | b 'x' 'z'; a: 'n'; b: 'n';";

struct Invocation {
  std::string text;
  kit::Command flags = {};
  std::string file = "g.y";
};

// The exit status, whether it complained, and the files there are afterwards.
auto outcome_of(const kit::Command& generator, const Invocation& call) {
  const kit::Scratch scratch;
  scratch.write(call.file, call.text);
  const kit::Result result = scratch.run(generator + call.flags + kit::Command{call.file});
  return std::tuple(result.status, !result.err.empty(), scratch.files());
}

void expect_bisons_outcomes(const std::vector<Invocation>& calls) {
  for (const Invocation& call : calls) {
    EXPECT_EQ(outcome_of({kit::takin_path(), "bison"}, call), outcome_of({"bison"}, call))
        << testing::PrintToString(call.flags) << ' ' << call.file << ": " << call.text;
  }
}

std::string from_first(const std::string& text, std::string_view marker) {
  return text.substr(text.find(marker));
}

TEST_F(BisonCommand, NamesReportsAndOddFilesAsBisonDoes) {
  const std::string plain = "%% s: 'a';";
  expect_bisons_outcomes({
      {plain, {"-dv", "-g", "-x"}, "g.ypp"},
      {plain, {"-dv"}, "g.yacc"},
      {plain, {"-dv"}, "g.tab.ly"},
      {plain, {"-dv"}, "g"},
      {plain, {"-dv"}, "g.foo"},
      {plain, {"-dvy", "-b", "p.q"}, "g.yy"},
      {plain, {"-dv", "-g", "-o", "x.tab.cc"}},
      {plain, {"-dv", "-o", "x"}},
      {plain, {"-dv", "-b", "p", "--fixed-output-files"}},
      {plain, {"-v", "--report-file=r", "--graph=g", "--xml=x"}},
      {plain, {"--report-file=r"}},
      {plain, {"-v", "--report-file=g.y"}},
      {plain, {"-v", "-rnone"}},
      {plain, {"-rall,no-states"}},
      {plain, {"-dv", "-fsyntax-only"}},
      {"%verbose %file-prefix \"f\" " + plain, {"-rnone", "-b", "p"}},
      {"%language \"java\" " + plain, {"-Lc"}},
  });
}

TEST_F(BisonCommand, WarningFlagsAndStatusesAreBisons) {
  const std::string empty_rule = "%% s: ;";
  const std::string not_posix = "%define api.pure %% s: 'a';";
  const std::string conflict = "%expect 1 %% e: e e | 'n';";
  expect_bisons_outcomes({
      {empty_rule, {"-Wem"}},
      {empty_rule, {"-We"}},
      {empty_rule, {"-Werror=a"}},
      {empty_rule, {"-Wall", "-Werror", "-Werror=none"}},
      {empty_rule, {"-Wall,no"}},
      {empty_rule, {"-rs"}},
      {empty_rule, {"-Mold"}},
      {empty_rule, {"-Lcobol"}},
      {not_posix, {"-y"}},
      {not_posix, {"-y", "-Wno-yacc"}},
      {conflict, {"-Wall"}},
      {conflict, {"-Werror=cex"}},
      {"%require \"3.9\" " + empty_rule},
      {"%require \"x\" " + empty_rule},
      {"%expect 2 %% e: e e | 'n';", {"-dv", "-g", "-x"}},
      {"%% e: e e | 'n';", {"-dv", "-Werror"}},
  });
}

TEST_F(BisonCommand, ObjectsToTheSameValuesAndSettings) {
  const std::string rules = " %% s: 'a';";
  const std::string owned = "%token A %destructor { free($$); } A s %% s: ";
  const std::string moving =
      "%language \"c++\" %define api.value.type variant %define api.value.automove %token <int> A "
      "%type <int> s %% s: ";
  expect_bisons_outcomes({
      {owned + "A | %empty;"},
      {owned + "A { use($1); };"},
      {moving + "A { $$ = $1 + $1; };"},
      {moving + "A A { $$ = $1; $$ += $2; };"},
      {"%define api.value.type union" + rules, {"-y", "-Wno-yacc"}},
      {"%language \"c++\" %define api.pure" + rules},
      {"%language \"c++\" %define api.namespace {a::}" + rules},
      {"%define api.location.type {place}" + rules},
      {"%parse-param {1}" + rules},
      {"%require \"3.8.2.1\"" + rules},
  });
}

TEST_F(BisonCommand, CountsTheConflictsOfARuleAsBisonDoes) {
  const std::string two_operators = " %% e: e '+' e %expect 2 | e '*' e | 'n' %expect 0;";
  expect_bisons_outcomes({
      {two_operators},
      {"%expect 4" + two_operators},
      {"%expect 2" + two_operators},
      {"%% e: e '+' e %expect 1 | e '*' e | 'n';"},
      {"%% s: a | b; a: 'a' %expect 0; b: 'a';"},
      {"%% s: a | b; a: 'a' %expect-rr 7; b: 'a';"},
      {"%% s: 'a' %expect 1 {} 'b' | 'a' 'b' 'c';"},
      {"%% s: 'a' {} 'b' %expect 1 | 'a' 'b' 'c';"},
  });
  write("g.y", R"(%glr-parser %% s: a 'x' | b 'x' | c 'x' | a 'y' | b 'y';
                  a: 'a' %expect-rr 9; b: 'a'; c: 'a';)");
  for (const kit::Result& result : {takin({"bison", "g.y"}), run({"bison", "g.y"})}) {
    EXPECT_THAT(result.err, HasSubstr("reduce/reduce conflicts for rule 6: 3 found, 9 expected"));
  }
}

TEST_F(BisonCommand, OtherCommandsAcceptConflictsThatRulesPromise) {
  for (const auto& [grammar, status] : std::vector<std::pair<std::string, int>>{
           {"%% e: e '+' e %expect 2 | e '*' e %expect 2 | 'n';", 0},
           {"%% e: e '+' e %expect 2 | e '*' e | 'n';", 1},
           {"%expect 4 %% e: e '+' e %expect 2 | e '*' e | 'n';", 0},
           {"%expect 4 %% e: e '+' e %expect 3 | e '*' e | 'n';", 1},
           {"%% s: a | b; a: 'a' %expect-rr 1; b: 'a' %expect-rr 1;", 0}}) {
    write("g.y", grammar);
    EXPECT_EQ(takin({"check", "g.y"}).status, status) << grammar;
    EXPECT_EQ(takin({"generate", "g.y"}).status, status) << grammar;
  }
}

TEST_F(BisonCommand, TheReportIsBisonsToTheByte) {
  write("g.y", eventful_grammar);
  for (const std::string locale : {"LC_ALL=C", "LC_ALL=C.UTF-8"}) {
    for (const kit::Command& flags :
         std::vector<kit::Command>{{"-v"},
                                   {"--report=itemset,look,solved"},
                                   {"-rlookaheads,solved", "-Dlr.default-reduction=accepting",
                                    "-Dlr.keep-unreachable-state"}}) {
      must_run(kit::Command{"env", locale, "bison", "g.y", "-b", "theirs"} + flags);
      must_run(kit::Command{"env", locale, kit::takin_path(), "bison", "g.y"} + flags);
      EXPECT_EQ(read("g.output"), read("theirs.output")) << locale << ' ' << flags[0];
    }
  }
}

TEST_F(BisonCommand, TheGraphAndTheXmlAreBisonsBelowTheirHeads) {
  write("g.y", eventful_grammar);
  must_run({"bison", "g.y", "-b", "theirs", "-g", "-x", "-ritemsets,lookaheads"});
  must_run({kit::takin_path(), "bison", "g.y", "-g", "-x", "-ritemsets,lookaheads"});
  EXPECT_EQ(from_first(read("g.xml"), "<filename>"), from_first(read("theirs.xml"), "<filename>"));
  EXPECT_EQ(from_first(read("g.gv"), "digraph"), from_first(read("theirs.gv"), "digraph"));

  write("g.y", R"(%token A "&lt;\\l" %% s: A;)");
  must_run({kit::takin_path(), "bison", "g.y", "-g"});
  EXPECT_THAT(read("g.gv"), HasSubstr(R"(label="\"&amp;lt;\\\\l\"")"));
}

TEST_F(BisonCommand, ReportsShowDeciders) {
  write("g.y", "%define lr.type auto %verbose " + std::string(lalr2_rules));
  must_run({kit::takin_path(), "bison", "g.y", "-g", "-x"});
  const std::string report = read("g.output");
  EXPECT_THAT(report, HasSubstr("'x'  reduce using rule 4 (b), if lookahead decides so\n"));
  EXPECT_THAT(report, Not(HasSubstr("conflicts")));
  for (const char* name : {"g.output", "g.gv", "g.xml"}) {
    EXPECT_THAT(read(name),
                HasSubstr("after 'n', on 'x': reduce to a if the input goes on 'x' 'y'"));
  }
  must_run({kit::takin_path(), "generate", "g.y", "-o", "p.c"});
  EXPECT_EQ(read("p.output"), report);
}

TEST_F(BisonCommand, CounterexamplesAreTheExplanationsOfCheck) {
  write("g.y", "%% e: e '+' e | 'n';");
  const std::string checked = takin({"check", "g.y"}).out;
  const std::string headline = checked.substr(0, checked.find('\n'));
  ASSERT_THAT(headline, HasSubstr("ambiguous"));
  EXPECT_THAT(takin({"bison", "-Wcex", "g.y"}).err, HasSubstr(headline + " [-Wcounterexamples]"));
  EXPECT_THAT(takin({"bison", "-rall", "g.y"}).err, Not(HasSubstr(headline)));
  EXPECT_THAT(from_first(read("g.output"), "\nState 5\n"), HasSubstr(headline));

  write("g.y", lalr2_rules);
  EXPECT_THAT(takin({"bison", "-Wcex", "g.y"}).err, HasSubstr("only with `%define lr.type auto`"));
  EXPECT_EQ(takin({"bison", "-Wcex", "-Dlr.type=auto", "g.y"}).err, "");
}

TEST_F(BisonCommand, LookaheadStandsInForGlrWhereItCan) {
  // Yacc's defaults, which a matching %expect keeps elsewhere, would reject this input.
  write("g.y", R"(%glr-parser %expect-rr 1 %define lr.type lalr
                  %code { int yylex(void); void yyerror(const char *); } )" +
                   std::string(lalr2_rules) + R"( %%
                  int yylex(void) { static const char *next = "nxz"; return *next ? *next++ : 0; }
                  void yyerror(const char *message) { (void) message; }
                  int main(void) { return yyparse(); })");
  for (const char* command : {"bison", "generate"}) {
    EXPECT_THAT(must_run({kit::takin_path(), command, "g.y", "-o", "p.c"}).err,
                HasSubstr("note: writing a deterministic parser"));
    must_run({"cc", "p.c", "-o", "p"});
    EXPECT_EQ(run({"./p"}).status, 0) << command;
  }

  write("g.y", "%glr-parser %expect 1 %verbose %% e: e e | 'n';");
  for (const std::string command : {"bison", "generate"}) {
    const kit::Result result = takin({command, "g.y", "-o", command + ".c"});
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(result.err, "");
    EXPECT_THAT(read(command + ".output"), HasSubstr("conflicts: 1 shift/reduce"));
    must_run({"cc", "-c", command + ".c"});
  }
  write("g.y", "%glr-parser %% e: e e | 'n';");
  EXPECT_THAT(takin({"bison", "g.y"}).err, HasSubstr("warning: 1 shift/reduce conflict"));
}

TEST_F(BisonCommand, RefusesWhatAParserThatForksCannotDo) {
  for (const auto& [grammar, reason] : std::vector<std::pair<std::string, std::string>>{
           {"%define parse.ambiguity first %% e: e e {f();} | 'n';", "no actions"},
           {"%glr-parser %define api.push-pull both %% e: e e | 'n';", "a parser that forks"},
           {"%glr-parser %% e: e e | 'n' { YYBACKUP('n', 0); };", "a parser that forks"},
           {"%glr-parser %% e: e e %merge <f> | 'a'? 'b'? 'c'? 'd'? 'e'? 'f'? 'g'? 'h'? 'i'? 'j'? "
            "'k'? 'l'? 'm'? 'o'? 'p'? 'q'? 'r'? 's'? 'n' { $$ = $2; };",
            "together with %merge"}}) {
    write("g.y", grammar);
    for (const std::string command : {"bison", "generate"}) {
      const kit::Result result = takin({command, "g.y"});
      EXPECT_EQ(result.status, command == "bison" ? 1 : 2) << grammar;
      EXPECT_THAT(result.err, HasSubstr(reason));
      EXPECT_THAT(files(), ElementsAre("g.y"));
    }
  }
}

TEST_F(BisonCommand, NamesWhatIsMissing) {
  write("g.y", "%% s: 'a';");
  for (const auto& [flag, missing] : std::vector<std::pair<std::string, std::string>>{
           {"-LJava", "no generator for Java"},
           {"-Slalr1.d", "no generator for D"},
           {"-S./mine.c", "m4"},
           {"-u", "--update is not supported"},
           {"--html", "--html is not supported"},
           {"-ffixit", "--feature=fixit is not supported"},
           {"--style=s.css", "--style is not supported"},
           {"--print-datadir", "no data files"},
           {"--print-localedir", "no translations"}}) {
    const kit::Result result = takin({"bison", flag, "g.y"});
    EXPECT_EQ(result.status, 1) << flag;
    EXPECT_THAT(result.err, HasSubstr(missing));
  }
  EXPECT_THAT(files(), ElementsAre("g.y"));
}

TEST_F(BisonCommand, CaretsCanBeTurnedOff) {
  write("g.y", "%% s: t;");
  EXPECT_THAT(takin({"bison", "-fnone", "-fcaret", "g.y"}).err, HasSubstr("^"));
  EXPECT_THAT(takin({"bison", "-fno-caret", "g.y"}).err,
              testing::AllOf(HasSubstr("error"), Not(HasSubstr("^"))));
}

TEST_F(BisonCommand, BuildSystemsFindBisonsVersion) {
  const std::string version = takin({"bison", "--version"}).out;
  EXPECT_THAT(version,
              testing::MatchesRegex("bison \\(GNU Bison\\) 3\\.8\\.2\n[^0-9]*takin[^0-9]*"));
  write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.16)
                             project(probe NONE)
                             find_package(BISON 3.8.2 EXACT REQUIRED))");
  const kit::Result found =
      run({"cmake", "-B", "build", "-DBISON_EXECUTABLE=" + kit::takin_path() + "-bison"});
  EXPECT_EQ(found.status, 0) << found.err;
}

}  // namespace
}  // namespace takin::commands

#include "commands/fixture.h"

namespace takin::commands {
namespace {

using Check = CommandTest;

constexpr const char* lr1_grammar = "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c\n";

TEST_F(Check, SplitsStatesWhereLalrFails) {
  write("g.bnf", lr1_grammar);
  const Json found = check("g.bnf");
  EXPECT_EQ(found["verdict"], "deterministic");
  EXPECT_EQ(found["method"], "LR(1)");
  EXPECT_EQ(found["rules"], 6);
  EXPECT_EQ(found["lalr"], Json::parse(R"({"states": 14, "shift_reduce": 0, "reduce_reduce": 2})"));
  EXPECT_EQ(found["states"], 15);
  ASSERT_EQ(found["conflicts"].size(), 2);
  const Json expected = Json::parse(
      R"j({"state": 4, "token": "d", "rules": [5, 6], "outcome": "decided", "method": "LR(1)"})j");
  for (const auto& [key, value] : expected.items()) EXPECT_EQ(found["conflicts"][0][key], value);
}

TEST_F(Check, JudgesTheAutomatonThatIsAskedFor) {
  write("g.bnf", lr1_grammar);
  for (const auto& [type, status] : std::map<std::string, int>{
           {"lr0", 1}, {"slr", 1}, {"lalr", 1}, {"ielr", 0}, {"canonical-lr", 0}, {"auto", 0}}) {
    EXPECT_EQ(takin({"check", "g.bnf", "--lr-type", type}).status, status) << type;
  }
  EXPECT_TRUE(check("g.bnf", {"--lr-type", "lalr"})["method"].is_null());
}

TEST_F(Check, PassesExpectedConflicts) {
  EXPECT_EQ(takin({"check", "-"}, "%% e: e '+' e | 'n';").status, 1);
  EXPECT_EQ(takin({"check", "-"}, "%expect 1 %% e: e '+' e | 'n';").status, 0);
  EXPECT_EQ(takin({"check", "-"}, "%expect 2 %% e: e '+' e | 'n';").status, 1);
}

TEST_F(Check, ShowsErrorsAsACompilerDoes) {
  write("g.y", "%%\nexpr:\texrp '-' expr | 'n';\n");
  const kit::Result result = takin({"check", "g.y"});
  EXPECT_EQ(result.status, 2);
  EXPECT_EQ(result.err,
            "g.y:2:9: error: symbol exrp is used, but is not defined as a token and has no rules\n"
            "    2 | expr:   exrp '-' expr | 'n';\n"
            "      |         ^~~~\n"
            "help: did you mean expr?\n");
}

TEST_F(Check, ColoursOnlyATerminal) {
  write("g.y", "%% s: t;");
  std::filesystem::create_symlink(kit::takin_path(), *this / "takin");
  const kit::Command on_terminal{"script", "-qec", "./takin check g.y", "/dev/null"};
  EXPECT_THAT(run(kit::Command{"env", "TERM=xterm", "NO_COLOR="} + on_terminal).out,
              HasSubstr("\033[1;31merror:"));
  EXPECT_THAT(run(kit::Command{"env", "TERM=xterm", "NO_COLOR=1"} + on_terminal).out,
              StartsWith("g.y:1:7: error:"));
}

TEST_F(Check, WarnsOfWhatIsUseless) {
  const kit::Result result = takin({"check", "-"}, "%token LOST %left '+' %% s: 'a' '+'; t: 'b';");
  EXPECT_EQ(result.status, 0);
  for (const char* warning :
       {"nonterminal useless in grammar: t", "2 tokens unused in grammar: LOST 'b'",
        "useless precedence and associativity for '+'"}) {
    EXPECT_THAT(result.err, HasSubstr(warning));
  }
}

TEST_F(Check, ReadsFilesAsPeopleSaveThem) {
  const std::string plain = "S -> a S\r\n | b";
  std::string utf16 = "\xff\xfe";
  for (const char c : plain) utf16 += {c, '\0'};
  for (const std::string& text : {plain, "\xef\xbb\xbf" + plain, "# caf\xe9\n" + plain, utf16}) {
    write("é g.bnf", text);
    EXPECT_EQ(check("é g.bnf")["rules"], 2);
  }
}

TEST_F(Check, RefusesAnExponentialAutomaton) {
  std::string text;
  for (int i = 0; i < 24; ++i) {
    const std::string name = "A" + std::to_string(i);
    text += "S -> " + name + "\n" + name + " -> b" + std::to_string(i);
    for (int j = 0; j < 24; ++j) text += i == j ? "" : " | a" + std::to_string(j) + " " + name;
    text += "\n";
  }
  write("g.bnf", text);
  const kit::Result result = takin({"check", "g.bnf"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("g.bnf: the LR(0) automaton is too large"));
}

TEST_F(Check, CountsAsBisonDoesOnTheCorpus) {
  if (kit::corpus_path().empty()) GTEST_SKIP() << "TAKIN_CORPUS names no folder";
  std::istringstream index(kit::read_file(kit::corpus_path() / "index.tsv"));
  std::string line;
  std::getline(index, line);
  int grammars = 0;
  for (; std::getline(index, line); ++grammars) {
    std::vector<std::string> row;
    std::istringstream fields(line);
    for (std::string field; std::getline(fields, field, '\t');) row.push_back(field);
    SCOPED_TRACE(row[0]);
    const auto number = [&](std::size_t column) { return std::stoi(row[column]); };
    const std::string path = kit::corpus_path() / (row[0] + ".y");
    const Json found = check(path, {"--effort", "0", "--lr-type", "ielr", "--validate"});
    EXPECT_EQ(found["validation"].at("fault"), nullptr);
    EXPECT_EQ(found["rules"], number(5));
    EXPECT_EQ(
        found["lalr"],
        Json({{"states", number(6)}, {"shift_reduce", number(7)}, {"reduce_reduce", number(8)}}));
    EXPECT_EQ(found["states"], number(9));
    EXPECT_EQ(found["remaining"],
              Json({{"shift_reduce", number(10)}, {"reduce_reduce", number(11)}}));
    if (row.size() == 12) continue;
    EXPECT_EQ(check(path, {"--effort", "0", "--lr-type", "canonical-lr"})["states"], number(12));
  }
  EXPECT_GT(grammars, 0);
}

TEST_F(Check, BadUsageIsStatusTwo) {
  for (const kit::Command& arguments : std::vector<kit::Command>{{},
                                                                 {"chek"},
                                                                 {"check"},
                                                                 {"check", "missing.y"},
                                                                 {"check", "."},
                                                                 {"check", "-", "--lr-type", "ll"},
                                                                 {"sample", "-", "-n", "-1"}}) {
    const kit::Result result = takin(arguments, "S -> a");
    EXPECT_EQ(result.status, 2);
    EXPECT_NE(result.err, "");
  }
  EXPECT_THAT(takin({"chek"}).err, HasSubstr("did you mean check?"));
}

TEST_F(Check, EveryHelpShowsAnExample) {
  for (const char* command : {"check", "parse", "sample", "generate", "bison", "transform"}) {
    const kit::Result result = takin({command, "--help"});
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.out, HasSubstr("Example:"));
  }
}

}  // namespace
}  // namespace takin::commands

// Grammars in several files, through every command.
#include <sys/stat.h>
#include <takin.h>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

class Imports : public CommandTest {
protected:
  Imports() {
    std::filesystem::create_directory(*this / "lib");
    write("lib/tokens.y", "%token N /\\d+/ UNUSED /#/\n%skip /\\s+/ // no line end");
    write("lib/sums.y",
          "%import \"tokens.y\"\n%start sum\n%expect 7\n%left '+'\n%%\n"
          "spare: N N ;\nsum: sum '+' sum | N");
    write("g.y", "%import \"lib/sums.y\"\n%%\nlist: '[' sum ']' ;\n");
  }

  [[nodiscard]] std::string rules(const std::string& text) const {
    const kit::Result result = takin({"parse", "g.y", "--format", "rules"}, text);
    return result.status == 0 ? result.out + result.err : "rejected";
  }
  [[nodiscard]] std::string errors(const std::string& grammar) const {
    write("g.y", grammar);
    const kit::Result result = takin({"check", "g.y"});
    EXPECT_EQ(result.status, 2);
    return result.err;
  }
};

TEST_F(Imports, TheImportersRulesComeFirstAndWhatIsNotUsedGetsNoWarning) {
  EXPECT_EQ(rules("[1 + 2 + 3]"), "3 3 2 3 2 1\n");
  EXPECT_EQ(rules("1"), "rejected");
  const kit::Result checked = takin({"check", "g.y"});
  EXPECT_EQ(checked.err, "");
  EXPECT_EQ(checked.status, 0);
  EXPECT_EQ(takin({"generate", "g.y", "-o", "g.c"}).err, "");
  EXPECT_EQ(takin({"check", "-"}, read("g.y")).status, 0);
}

TEST_F(Imports, AnImporterWithoutRulesTakesTheImportedStart) {
  write("g.y", "%import \"lib/sums.y\" %%");
  EXPECT_EQ(rules("1 + 2"), "2 2 1\n");
  write("late.y", "%%\n%start b;\na: 'a';\nb: 'b';");
  write("g.y", R"(%import "lib/tokens.y" %import "late.y" %start a %%)");
  EXPECT_EQ(rules("a"), "1\n");
}

TEST_F(Imports, AFileCountsOnceByAnyName) {
  std::filesystem::create_symlink("lib/sums.y", *this / "link.y");
  write("g.y",
        "%import \"lib/sums.y\" %import \"link.y\" %import \"lib/../lib/tokens.y\"\n"
        "%%\nlist: sum ;\n");
  EXPECT_EQ(check("g.y")["rules"], 3);
  EXPECT_EQ(check("g.y")["verdict"], "deterministic");
}

TEST_F(Imports, PrecedenceStandsWhereTheImportDoes) {
  write("g.y", "%import \"lib/sums.y\"\n%left '*'\n%%\nsum: sum '*' sum ;\n");
  EXPECT_EQ(rules("1 + 2 * 3"), "3 3 3 1 2\n");
  write("g.y", "%left '*'\n%import \"lib/sums.y\"\n%%\nsum: sum '*' sum ;\n");
  EXPECT_EQ(rules("1 + 2 * 3"), "3 3 2 3 1\n");
}

TEST_F(Imports, AModeStaysInItsFile) {
  write("text.y", "%token OPEN /</ %push text\n%mode text\n%token CLOSE />/ %pop");
  write("g.y",
        "%mode text\n%token A /a/\n%import \"text.y\"\n%token B /b/\n%mode default\n"
        "%%\ns: OPEN A B CLOSE ;\n");
  EXPECT_EQ(rules("<ab>"), "1\n");
  write("g.y", "%import \"text.y\"\n%token A /a/\n%%\ns: A OPEN CLOSE ;\n");
  EXPECT_EQ(rules("a<>"), "1\n");
}

TEST_F(Imports, MessagesQuoteTheFileThatIsAtFault) {
  write("bad.y", "%token A\n%% b: A missing ;\n");
  EXPECT_THAT(errors("%import \"bad.y\"\n%%\ns: b absent ;\n"),
              testing::AllOf(HasSubstr("g.y:3:6: error: symbol absent"),
                             HasSubstr("bad.y:2:9: error: symbol missing"),
                             HasSubstr("    2 | %% b: A missing ;\n      |         ^~~~~~~\n")));
  write("bad.y", "%token A\n/* open");
  EXPECT_THAT(errors("%import \"bad.y\" /* shut */\n%%\ns: A ;\n"),
              StartsWith("bad.y:2:1: error: missing */"));
  write("bad.y", "\r%left");
  EXPECT_THAT(errors("%import \"bad.y\"\n%%\ns: 'a' ;\n"),
              StartsWith("bad.y:2:6: error: expected"));
  EXPECT_THAT(errors("%%\n%import \"lib/tokens.y\";\ns: 'a' ;\n"),
              StartsWith("g.y:2:1: error: %import must come before the first %%"));
}

TEST_F(Imports, WhatCannotBeImportedIsNamedWithItsCause) {
  ASSERT_EQ(::mkfifo((*this / "pipe.y").c_str(), 0600), 0);
  write("a.y", "%import \"lib/b.y\"");
  write("lib/b.y", "\n%import \"../a.y\"");
  write("wide.y", "\xff\xfe%");
  const auto importing = [&](const std::string& name) {
    return errors("%import \"" + name + "\"\n%%\ns: 'a' ;\n");
  };
  const std::string here = "g.y:1:9: error: ";
  EXPECT_THAT(importing("no.y"), StartsWith(here + "cannot import no.y: No such file"));
  EXPECT_THAT(importing("lib"), StartsWith(here + "cannot import lib: it is a directory"));
  EXPECT_THAT(importing("/dev/null"), StartsWith(here + "cannot import /dev/null: it is a device"));
  EXPECT_THAT(importing("pipe.y"), StartsWith(here + "cannot import pipe.y: it is a pipe"));
  EXPECT_THAT(importing("wide.y"), StartsWith(here + "wide.y is damaged UTF-16"));
  EXPECT_THAT(importing("x.bnf"), StartsWith(here + "%import takes the name of a .y file"));
  EXPECT_THAT(importing("g.y"), StartsWith(here + "import cycle: g.y imports itself"));
  EXPECT_THAT(
      importing("a.y"),
      StartsWith("lib/b.y:2:9: error: import cycle: a.y imports lib/b.y, which imports a.y"));
}

TEST_F(Imports, CodeKeepsItsFileAndLine) {
  write("a.y",
        "%{\n#include <stdio.h>\n#define HERE printf(\"%s:%d \", __FILE__, __LINE__)\n%}\n"
        "%%\na: { HERE; } ;\n%%\nstatic void helper(void) { HERE; }");
  write("g.y",
        "%import \"a.y\"\n%code { int yylex(void); void yyerror(const char*); }\n%%\n"
        "s: a { HERE; } ;\n%%\nint yylex(void) { return 0; }\nvoid yyerror(const char* s) {}\n"
        "int main(void) { helper(); HERE; return yyparse(); }\n");
  ASSERT_EQ(takin({"bison", "g.y", "-o", "g.c"}).status, 0);
  must_run({"cc", "g.c", "-o", "g"});
  EXPECT_EQ(must_run({"./g"}).out, "a.y:8 g.y:8 a.y:6 g.y:4 ");
}

TEST_F(Imports, NoOutputOverwritesAnImport) {
  const std::string before = read("lib/tokens.y");
  for (const kit::Command& command : {kit::Command{"generate", "-o"},
                                      {"generate", "--depfile"},
                                      {"bison", "-o"},
                                      {"report", "-o"},
                                      {"transform", "--to", "lalr", "-o"}}) {
    EXPECT_THAT(takin(command + kit::Command{"./lib/tokens.y", "g.y"}).err,
                HasSubstr("would overwrite lib/tokens.y, which the grammar imports"));
  }
  EXPECT_EQ(read("lib/tokens.y"), before);
}

TEST_F(Imports, ACoverIsOneFile) {
  ASSERT_EQ(takin({"transform", "g.y", "--to", "lalr", "-o", "cover.y"}).status, 0);
  std::filesystem::remove_all(*this / "lib");
  EXPECT_EQ(takin({"parse", "cover.y"}, "[1 + 2]").status, 0);
}

TEST_F(Imports, AFixEditsTheFileThatHoldsTheRules) {
  write("twice.y", "\xef\xbb\xbf%%\r\nb: 'b'\r\n | 'b' ;\r\n");
  write("g.y", "%import \"twice.y\"\n%%\ns: b ;\n");
  EXPECT_EQ(check("g.y")["problems"][0]["fixes"][0]["edits"][0],
            Json::parse(R"({"file": "twice.y", "line": 3, "column": 2, "offset": 13, "length": 5,
                            "text": ""})"));
  EXPECT_THAT(takin({"check", "--fix", "g.y"}).err, HasSubstr("on line 3 of twice.y, delete"));
  EXPECT_EQ(read("twice.y"), "\xef\xbb\xbf%%\r\nb: 'b'\r\n  ;\r\n");
  EXPECT_EQ(read("g.y"), "%import \"twice.y\"\n%%\ns: b ;\n");
}

TEST_F(Imports, TheCacheNoticesAChangedImport) {
  const auto status = [&](const std::string& text) {
    return run({"env", "TAKIN_CACHE=cache", kit::takin_path(), "parse", "g.y"}, text).status;
  };
  // Slow enough to be kept.
  write(
      "g.y", "%import \"word.y\"\n%token SLOW /\\p{L}{12}!/\n%%\ns: W | SLOW | t ;\nt: " + [] {
        std::string alternatives = "'0'";
        for (int i = 0; i < 3000; ++i) alternatives += " | '0' \"" + std::to_string(i) + "_\"";
        return alternatives;
      }());
  write("word.y", "%token W /a/");
  EXPECT_EQ(status("a"), 0);
  write("word.y", "%token W /b/");
  EXPECT_EQ(status("a"), 1);
  EXPECT_EQ(status("b"), 0);
}

TEST_F(Imports, ADepfileNamesThem) {
  write("two words.y", "");
  write("g.y", "%import \"two words.y\"\n" + read("g.y"));
  ASSERT_EQ(takin({"generate", "g.y", "-d", "-o", "g.c", "--depfile", "g.d"}).status, 0);
  EXPECT_EQ(read("g.d"),
            "g.c g.h: g.y lib/sums.y lib/tokens.y two\\ words.y\n"
            "lib/sums.y:\nlib/tokens.y:\ntwo\\ words.y:\n");
}

TEST_F(Imports, CMakeGeneratesAgainWhenOneChanges) {
  write("CMakeLists.txt",
        "cmake_minimum_required(VERSION 3.20)\nproject(p C)\n"
        "add_executable(takin::takin IMPORTED)\n"
        "set_property(TARGET takin::takin PROPERTY IMPORTED_LOCATION \"${TAKIN}\")\n"
        "include(\"${MODULE}\")\nadd_library(p OBJECT)\ntakin_generate(p g.y)\n");
  must_run({"cmake", "-B", "b", "-DTAKIN=" + kit::takin_path(),
            "-DMODULE=" + kit::source_path("cmake/TakinGenerate.cmake").string()});
  const auto build = [&] { return must_run({"cmake", "--build", "b"}).out; };
  EXPECT_THAT(build(), HasSubstr("Generating the parser"));
  EXPECT_THAT(build(), Not(HasSubstr("Generating the parser")));
  write("lib/tokens.y", read("lib/tokens.y") + '\n');
  EXPECT_THAT(build(), HasSubstr("Generating the parser"));
}

TEST_F(Imports, TheLibraryReadsThem) {
  EXPECT_TRUE(api::Grammar::from_file(*this / "g.y").parse("[1 + 2]"));
  write("lib/tokens.y", "\n%token N /(/");
  const auto broken = api::Grammar::from_string(read("g.y"), *this / "unsaved.y");
  ASSERT_FALSE(broken.diagnostics().empty());
  const api::Diagnostic& error = broken.diagnostics().front();
  EXPECT_EQ(error.file, (*this / "lib/tokens.y").string());
  EXPECT_EQ(error.position.line, 2);
  EXPECT_EQ(error.span.begin, error.position.column);
}

TEST_F(Imports, ThePageKnowsTheFileAndLineOfEachPiece) {
  EXPECT_THAT(takin({"report", "g.y", "--no-graphviz", "-o", "-"}).out,
              HasSubstr(R"("file":"lib/sums.y","line":5})"));
}

}  // namespace
}  // namespace takin::commands

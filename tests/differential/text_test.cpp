// Generated parsers of text: the C++ header that builds trees, and the lexer of parsers with
// actions.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "kit/grammars.h"
#include "kit/process.h"
#include "kit/texts.h"

namespace takin::differential::text {
namespace {

using kit::operator+;

const kit::Command careful{"-Wall",
                           "-Wextra",
                           "-Wpedantic",
                           "-Wconversion",
                           "-Wshadow",
                           "-Werror",
                           "-fsanitize=address,undefined",
                           "-fno-sanitize-recover=all"};
const kit::Command c_compiler = kit::Command{"cc", "-std=c99"} + careful;
const kit::Command cxx_compiler = kit::Command{"c++", "-std=c++17"} + careful;

void build(const kit::Scratch& scratch, const std::string& grammar, const kit::Command& flags,
           const kit::Command& compiler) {
  scratch.write("g.y", grammar);
  EXPECT_EQ(
      scratch.must_run(kit::Command{kit::takin_path(), "generate", "g.y", "-o", "g.c"} + flags).err,
      "");
  scratch.must_run(compiler + kit::Command{"g.c", "-o", "g"});
}

// Two headers in one program, on several threads, print what `takin parse` prints.
TEST(TreeHeader, GivesTheTreesAndErrorsOfTheRuntime) {
  const kit::Scratch scratch;
  for (const std::string name : {"json", "script"}) {
    scratch.must_run({kit::takin_path(), "generate", "--lang", "c++",
                      kit::source_path("examples/" + name + ".y")});
  }
  scratch.write(
      "other.cpp",
      "#include \"json.hpp\"\nbool is_json(const char* text) { return bool(json::parse(text)); }");
  scratch.write("main.cpp", R"(#include "script.hpp"
#include "json.hpp"
#include <future>
#include <iostream>
bool is_json(const char* text);
struct Printer : script::Visitor {
  std::string out;
  std::size_t depth = 0;
  void token(script::Node node) override {
    out.append(2 * depth, ' ');
    if (node.label() != script::Label::none) out += std::string(name(node.label())) + ": ";
    out += std::to_string(node.position().line) + ':' + std::to_string(node.position().column) + '\n';
  }
  bool enter(script::Node node) override { token(node); return ++depth > 0; }
  void leave(script::Node) override { --depth; }
};
int main() {
  const std::string text(std::istreambuf_iterator<char>(std::cin), {});
  const auto print = [&] {
    const script::Result result = script::parse(text);
    Printer printer;
    printer.visit(result.tree.root());
    for (const script::Diagnostic& error : result.diagnostics) printer.out += error.show("<stdin>");
    return printer.out;
  };
  auto other = std::async(std::launch::async, print);
  const std::string own = print();
  std::cout << own;

  json::Result result = json::parse(std::string(R"~({"a": [1, true, 3]})~"));
  const json::Node member = result.tree.root().first_child()[json::Label::members];
  const json::Tree moved = std::move(result.tree);
  const json::Children items = member[json::Label::value].first_child().children(json::Label::items);
  const json::Node none = member[json::Label::items][json::Label::key];
  struct : json::Visitor {
    int arrays = 0;
    bool enter_array(json::Node) override { return ++arrays < 50000; }
  } counter;
  counter.visit(json::parse(std::string(100000, '[') + std::string(100000, ']')).tree.root());
  const bool works = member[json::Label::key].text() == "\"a\"" && items.size() == 3 && !none && none.text().empty() &&
      (*++items.begin()).first_child().kind() == json::Kind::kw_true && member.span().end == 18 &&
      counter.arrays == 50000 && is_json("1") && !is_json("[") && other.get() == own;
  return works ? 0 : 1;
})");
  // gcc would take much longer to build it.
  scratch.must_run(kit::Command{"clang++", "-std=c++20"} + careful +
                   kit::Command{"-O0", "-fno-sanitize=undefined", "-pthread", "main.cpp",
                                "other.cpp", "-o", "main"});
  scratch.must_run(cxx_compiler + kit::Command{"-fsyntax-only", "main.cpp"});

  const std::string text = kit::read_file(kit::source_path("examples/inputs/sample.script")) +
                           "f((a, b) c;\n\"x\ny = [1 2";
  const kit::Result interpreted =
      scratch.run({kit::takin_path(), "parse", kit::source_path("examples/script.y")}, text);
  const std::regex line(R"(( *(?:\w+: )?)\S+ (\d+:\d+).*)");
  EXPECT_EQ(scratch.must_run({"./main"}, text).out,
            std::regex_replace(interpreted.out, line, "$1$2") + interpreted.err);
  EXPECT_THAT(interpreted.err, testing::HasSubstr("'=', \"=>\", "));
}

TEST(TreeHeader, GivesEverySymbolAndLabelAValidName) {
  const kit::Scratch scratch;
  build(scratch, R"(%define api.namespace {a::b}
%token EOF "*/ ??/" NULL /0/ kw_if /x/ end_of_input /y/
%%
class: (EOF | NULL | kw_if | end_of_input | "if" | "<=" | "→" | '\\' | '\n' | "1st")[operator] a-b[none]? a.b[x.y]? ;
a-b: '"' ; a.b: '\'' ;
%%
int main() {
  using namespace a::b;
  const Result result = parse("*/ ?" "?/'");
  const Node root = result.tree.root();
  return !(result && root.kind() == Kind::class_ && root[Label::operator_].kind() == Kind::EOF_ && root[Label::x_y] &&
           !root[Label::none_] && name(Kind::less_equal) == "\"<=\"" && name(Kind::kw_if_) == "\"if\"");
})",
        {"--lang", "c++"}, {"c++", "-std=c++17", "-Wall", "-Werror"});
  scratch.must_run({"./g"});
}

TEST(TreeHeader, AvoidsTheNamesOfTheCLibrary) {
  const kit::Scratch scratch;
  scratch.write("time.y", "%token EDOM /e/ LC_ALL /l/ %% s: EDOM LC_ALL;");
  scratch.write("main.cpp", "#include \"time.hpp\"\nauto kind = time_::Kind::EDOM_;");
  scratch.must_run({kit::takin_path(), "generate", "time.y", "--lang", "c++"});
  EXPECT_EQ(scratch.run({"c++", "-std=c++17", "-fsyntax-only", "main.cpp"}).err, "");
}

TEST(BuiltInLexer, AnActionCanReturnATokenOfAnotherType) {
  const kit::Scratch scratch;
  build(scratch, R"(%language "c++"
%define api.value.type variant
%define parse.assert
%code requires { #include <string> }
%token KW
%token <std::string> SHORT
%token <std::string> ID /[a-z]+/ { $$ = yytext; if (yyleng > 20) return token::KW; if (yyleng < 2) return token::SHORT; }
%token <int> N /\d+/ { $$ = 5; if (yyleng > 1) return token::ID; }
%skip / /
%%
s: KW SHORT ID ID N { std::cout << $2 << ',' << $3 << ',' << $4 << ',' << $5; };
%%
void yy::parser::error(const std::string &m) { std::cout << m; }
int main() { return yy::parser().parse("abcdefghijklmnopqrstuvwxyz a bc 12 1"); })",
        {"-Werror"}, cxx_compiler);
  EXPECT_EQ(scratch.must_run({"./g"}).out, "a,bc,,5");
}

TEST(EbnfActions, ARoundWithoutAnActionDestroysItsValues) {
  for (const char* engine : {"-Dparse.backend=direct", "-Dparse.backend=tables", "--top-down"}) {
    const kit::Scratch scratch;
    build(scratch, R"(%code { #include <stdio.h>
static void yyerror(const char *m) { puts(m); } }
%token ID /[a-z]/ { $$ = *yybytes; }
%destructor { putchar($$); } ID
%%
s: ID* ';' ID ++ ',' { puts("."); };
%%
int main(void) { return yyparse("abc;d,e", 7); })",
          {engine, "-Werror"}, c_compiler);
    EXPECT_EQ(scratch.must_run({"./g"}).out, "abcde.\n") << engine;
  }
}

TEST(BuiltInLexer, ReadsTheTokensThatTheRuntimeDoes) {
  Random random(89);
  for (std::size_t trial = 0; trial < kit::trials(6); ++trial) {
    const std::string plain = kit::random_lexer_grammar(random);
    const std::string grammar =
        "%code {\n#include <stdio.h>\n#include <string.h>\nstatic void yyerror(const char *m) { "
        "puts(m); }\n}\n" +
        std::regex_replace(plain, std::regex(R"(P\d(?= \|)|'.')"),
                           R"($& { fputs("$& ", stdout); })") +
        "%%\nint main(void) {\n  char line[999];\n"
        "  while (fgets(line, sizeof line, stdin)) printf(\"%d\\n\", yyparse(line, strlen(line) - "
        "1));\n  return 0;\n}\n";
    const Specification specification = kit::read_specification(plain);
    std::string lines;
    std::string expected;
    const tables::RuntimeTables tables(specification, {});
    for (int i = 0; i < 200; ++i) {
      const Source source("", kit::random_letters(random));
      Diagnostics diagnostics;
      const Sentence tokens =
          kit::lex(specification, tables, source.text(), diagnostics).value().tokens;
      lines += std::string(source.text()) + '\n';
      for (const SymbolId token : tokens) expected += specification.grammar[token].name + ' ';
      expected += "0\n";
    }
    const kit::Scratch scratch;
    build(scratch, grammar, {"-Wnone"}, c_compiler);
    ASSERT_EQ(scratch.must_run({"./g"}, lines).out, expected) << grammar;
  }
}

// A parameter, modes, Unicode, token actions, and each form of EBNF with a value.
constexpr std::string_view lists = R"~(
%param {int *words}
%token <int> NUMBER /\d+/ { $$ = atoi(yytext); }
%token WORD /\p{L}+/ { ++*words; printf("<%s>", yytext); }
%token LONG /#*!/
%skip /[ \n]+/
%mode default comment %skip /\(\*/ %push comment
%mode comment %skip /\*\)/ %pop /./
%%
all: (line ';')* ;
line: WORD ('-' NUMBER[minus])? (NUMBER <int>{ $$ = $$ * 10 + $1; }) ** ','
      { printf("%d %d|", $minus, $3); }
    | ('#' | LONG)+ ;
%%
)~";

struct Flavour {
  const char* name;
  kit::Command flags;
  std::string declarations;
  std::string code;
  bool has_locations;
};

class LexerFlavours : public testing::TestWithParam<Flavour> {};

TEST_P(LexerFlavours, RunActionsAndLocateFaults) {
  using namespace std::string_literals;
  const auto& [name, flags, declarations, code, has_locations] = GetParam();
  const bool is_class = std::ranges::count(flags, "c++") > 0;
  const kit::Scratch scratch;
  build(scratch,
        "%code top {\n#include <stdio.h>\n#include <stdlib.h>\n}\n" + declarations +
            std::string(lists) + code +
            "\nint main(void) {\n  static char text[1 << 21];\n  int words = 0;\n"
            "  const size_t size = fread(text, 1, sizeof text, stdin);\n  const int status = " +
            (is_class ? "yy::parser(&words).parse(text, size)" : "yyparse(text, size, &words)") +
            ";\n  printf(\"%d,%d\", words, status);\n  return 0;\n}\n",
        flags, is_class ? cxx_compiler : c_compiler);
  const auto output = [&](const std::string& text) { return scratch.must_run({"./g"}, text).out; };
  EXPECT_EQ(output("\xef\xbb\xbfgröße 1, 2,3; (* a (* b *) *)\r\nλ - 7; x-1 5;"),
            "<größe>0 123|<λ>7 0|<x>1 5|3,0");
  EXPECT_EQ(output(std::string(2'000'000, '#') + ';'), "0,0");
  const auto fault = [&, located = has_locations](const char* reason, int line, int column) {
    return located ? fmt::format("{}:{}:{}|0,1", line, column, reason)
                   : fmt::format("{} at line {}, column {}|0,1", reason, line, column);
  };
  EXPECT_EQ(output("\n (*é*) @"), fault("unexpected character", 2, 8));
  EXPECT_EQ(output("(*\t\xe9*)\xe9"), fault("invalid UTF-8", 1, 12));
  // Each byte that is part of no character is a column: stray, cut short, overlong or a surrogate.
  for (const auto& [bytes, columns] : {std::pair("\xa9\xb0\xbf", 3),
                                       {"\xe2\x82", 2},
                                       {"\xc0\x80", 2},
                                       {"\xed\xa0\x80", 3},
                                       {"é\xa9€\x80\xf0\x9f\x98\x80\xe9é", 7}}) {
    EXPECT_EQ(output("(*"s + bytes + "*)@"), fault("unexpected character", 1, 5 + columns));
  }
  EXPECT_EQ(output(" \0"s), fault("unexpected NUL byte", 1, 2));
  EXPECT_EQ(output("\n\n (* (* *)"), fault("the input ends before this is closed", 3, 2));
  EXPECT_EQ(output("  ("), fault("unterminated token", 1, 3));
}

const std::string c_plain = R"(%define api.value.type union
%code { static void yyerror(int *words, const char *m) { (void) words; printf("%s|", m); } })";
const std::string c_pure = R"(%define api.value.type union %define api.pure full %locations
%code { static void yyerror(YYLTYPE *at, int *words, const char *m) { (void) words; printf("%d:%d:%s|", at->first_line, at->first_column, m); } })";
const std::string cxx_error =
    R"(void yy::parser::error(const location &at, const std::string &m) { printf("%d:%d:%s|", at.begin.line, at.begin.column, m.c_str()); })";

INSTANTIATE_TEST_SUITE_P(
    All, LexerFlavours,
    testing::Values(Flavour{"Direct", {}, c_plain, "", false},
                    Flavour{"PureTables", {"-Dparse.backend=tables"}, c_pure, "", true},
                    Flavour{"TopDown", {"--top-down"}, c_pure, "", true},
                    Flavour{"Variants",
                            {"--lang", "c++"},
                            "%define api.value.type variant %locations",
                            cxx_error,
                            true},
                    Flavour{"TopDownVariants",
                            {"--lang", "c++", "--top-down"},
                            "%define api.value.type variant %locations",
                            cxx_error,
                            true}),
    [](const auto& instance) { return std::string(instance.param.name); });

TEST(BuiltInLexer, LeavesTheJobToAYylexThatTheCodeNames) {
  const kit::Scratch scratch;
  build(scratch, R"(%code {
#include <stdio.h>
static int yylex(void) { const int c = getchar(); return c == EOF ? 0 : c == '#' ? NUMBER : c; }
static void yyerror(const char *m) { puts(m); }
}
%token NUMBER /\d+/
%% sum: NUMBER ++ '+' ;
%% int main(void) { return yyparse(); })",
        {}, c_compiler);
  EXPECT_EQ(scratch.run({"./g"}, "#+#").status, 0);
  EXPECT_EQ(scratch.run({"./g"}, "1+2").status, 1);
}

TEST(EbnfActions, MoveOnlyValuesAccumulate) {
  const kit::Scratch scratch;
  build(scratch, R"~(%define api.value.type variant %define api.value.automove
%code requires {
#include <memory>
using Word = std::unique_ptr<std::string>;
}
%token <Word> WORD /[a-z]+/ { $$.reset(new std::string(yybytes, yyleng)); }
%skip / /
%%
call: WORD[name]? '(' (WORD[word] <std::vector<Word>>{ $$.push_back($word); } | '_')*[words] ')'
      { const Word name = $name; std::cout << (name ? *name : "?"); for (const Word &word : std::vector<Word>($words)) std::cout << '.' << *word; } ;
%%
void yy::parser::error(const std::string &m) { std::cout << m; }
int main() { for (const char *text : {"f(a _ b c)", "(_ d)", "g()", "h(a b"}) yy::parser().parse(text); })~",
        {"--lang", "c++"}, cxx_compiler);
  EXPECT_EQ(scratch.must_run({"./g"}).out, "f.a.b.c?.dgsyntax error");
}

}  // namespace
}  // namespace takin::differential::text

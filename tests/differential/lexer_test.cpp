// What a parser with actions sees of a lexer that has layout, lookahead, or asks the parser.
// tests/conformance holds its tokens to those of the runtime.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <regex>

#include "kit/grammars.h"
#include "kit/process.h"

namespace takin::differential::whole_lexer {
namespace {

using kit::operator+;
using testing::HasSubstr;

constexpr std::string_view c_frame = R"(%code top {{
#define YYMAXDEPTH 10000000
#include <stdio.h>
}}
%code {{ static void yyerror(const char *message) {{ printf("[%s]", message); }} }}
{}
%%
int main(void) {{
  static char text[1 << 22];
  printf("=%d", yyparse(text, fread(text, 1, sizeof text, stdin)));
  return 0;
}}
)";

class CLexer : public kit::Scratch {
public:
  explicit CLexer(const std::string& grammar, const kit::Command& flags = {}) {
    write("g.y", fmt::format(c_frame, grammar));
    must_run(kit::Command{kit::takin_path(), "generate", "g.y", "-o", "g.c"} + flags);
    must_run({"cc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow",
              "-Werror", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "g.c", "-o",
              "g"});
  }

  std::string operator()(const std::string& text) const {
    return must_run({"timeout", "60", "./g"}, text).out;
  }
};

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

TEST(AskingLexer, RunsAnActionOnceAndOnlyForTheWinner) {
  const std::string grammar = R"(%define lex.contextual
%define parse.error detailed
%token NAME /[a-z]+/ { printf("N%s ", yytext); }
%token PATH /\/[^\/\n]+\// { printf("P%s ", yytext); }
%skip /\s+/
%insert ';'
%%
all: (unit ';')* ;
unit: left value '!' { printf("left "); } | right value '?' | error { printf("error "); } ;
left: '@' ;
right: '@' ;
value: NAME | PATH | value '/' NAME ;)";
  for (const char* flag : {"-Dparse.backend=direct", "-Dparse.backend=tables", "-Dparse.lac=full",
                           "-Dparse.scan=reverse"}) {
    SCOPED_TRACE(flag);
    const CLexer parse(grammar, {flag});
    EXPECT_EQ(parse("@ /a/ / b / c !"), "P/a/ Nb Nc left =0");
    EXPECT_EQ(parse("@ a / b / c ?\n@ /d/ ?"), "Na Nb Nc P/d/ =0");
    EXPECT_EQ(parse("! ; @ /a/ ?"),
              "[syntax error, unexpected '!', expecting end of file or '@']error error P/a/ =0");
    // A reverse scan reads past the error, to text that is no token.
    EXPECT_THAT(parse("@ a a $"), testing::StartsWith("Na Na [syntax error, unexpected NAME"));
  }
}

TEST(AskingLexer, TakesLinearTime) {
  const CLexer parse(R"(%define lex.contextual
%token REST /:.*/ CALLED /a(?=[a:]*\()/ LONG /<(=*)/ %until "\1>"
%token NAME /[b-z]+/
%skip /\s+/
%indent INDENT DEDENT NEWLINE
%%
all: line* ;
line: (':' | 'a' | LONG | NAME)+ NEWLINE (INDENT line+ DEDENT)? | '!' (REST | CALLED) NEWLINE
    | '-' chain NEWLINE | '+' chain "--" NEWLINE ;
chain: '-' | '-' chain ;)");
  const std::size_t count = kit::large(300'000);
  // A longer match that does not fit, and a condition that reads to the end.
  EXPECT_EQ(parse(repeated("a:", count)), "=0");
  // "--" fails only when it has unwound the whole stack.
  EXPECT_EQ(parse(repeated("--", count)), "=0");
  // The closing text nearly matches everywhere.
  const std::string level(count, '=');
  EXPECT_EQ(parse('<' + level + ' ' + level + level + '>'), "=0");
  // One long token comes after every DEDENT.
  std::string stairs;
  for (std::size_t i = 0; i < 1500; ++i) stairs += std::string(i, ' ') + "b\n";
  EXPECT_EQ(parse(stairs + std::string(8 * count, 'b')), "=0");
}

constexpr const char* blocks = R"y(%token NAME /[a-z]+/ HERE /<<([A-Z]+)\n/ %until "\n\1\n"
%skip /\s+/
%skip /\(\*/ %until "*)"
%indent INDENT DEDENT NEWLINE
%%
all: item* ;
item: (NAME | HERE) NEWLINE (INDENT item+ DEDENT { putchar('}'); })? )y";

TEST(LayoutLexer, GivesTheMessagesOfTheRuntime) {
  for (const kit::Command& flags : {kit::Command{}, {"--top-down"}}) {
    const CLexer parse(std::string(blocks) + ';', flags);
    EXPECT_EQ(parse("a\n b\n  c\nd (* e\n*)"), "}}=0");
    for (const char* text :
         {"a\n    b\n  c", "a\n\tb\n        c", "a\n<<END\nENDS\n", "a (* b", "<<A\n\xff\nA"}) {
      const std::string expected = parse.run({kit::takin_path(), "parse", "g.y"}, text).err;
      const std::regex form(R"(\[(.*) at line (\d+), column (\d+)\]=1)");
      EXPECT_THAT(expected,
                  HasSubstr(std::regex_replace(parse(text), form, "<stdin>:$2:$3: error: $1\n")));
    }
  }
}

TEST(LayoutLexer, GoesOnAfterAFaultInTheIndentation) {
  const CLexer parse(std::string(blocks) + "| error NEWLINE { putchar('!'); } ;");
  EXPECT_EQ(parse("a\n    b\n   c\n   d\ne"),
            "[inconsistent indentation: no enclosing block starts in this column at line 3, column "
            "4]!}=0");
}

TEST(LayoutLexer, GivesItsTokensValuesAndPlaces) {
  const kit::Scratch scratch;
  scratch.write("g.y", R"(%language "c++"
%define api.value.type variant
%define parse.assert
%locations
%token <std::string> NAME /[a-z]+/ { $$ = yytext; } NEWLINE
%token OPEN /\\\(/ { return '('; }
%skip /\s+/ { (void) @$; }
%indent INDENT DEDENT NEWLINE
%%
item: NAME NEWLINE INDENT '(' ')' NEWLINE DEDENT { std::cout << $1 << $2 << @2 << ' ' << @3 << ' ' << @7; } ;
%%
void yy::parser::error(const location &, const std::string &message) { std::cout << message; }
int main() { return yy::parser().parse("ab  \n\n   \\(\n)  \n"); })");
  scratch.must_run({kit::takin_path(), "generate", "g.y", "-o", "g.cc"});
  scratch.must_run({"c++", "-std=c++11", "-Wall", "-Wextra", "-Wshadow", "-Werror", "g.cc"});
  EXPECT_EQ(scratch.must_run({"./a.out"}).out, "ab1.3 3.4 4.2");
}

TEST(AskingLexer, IsRefusedWhereNoParserCanAnswer) {
  const kit::Scratch scratch;
  const auto refusal = [&](const std::string& declaration, const std::string& flag) {
    scratch.write("g.y", "%skip / /\n" + declaration + "\n%%\ns: 'a' ';' {} ;");
    const kit::Result result = scratch.run({kit::takin_path(), "generate", "g.y", flag});
    EXPECT_EQ(result.status, 2);
    return result.err;
  };
  for (const char* declaration : {"%define lex.contextual", "%insert ';'"}) {
    EXPECT_THAT(refusal(declaration, "--top-down"),
                testing::ContainsRegex("g.y:2:[0-9]+: error: .* needs a bottom-up parser"));
    EXPECT_THAT(refusal(declaration, "-Dlex.external"),
                testing::ContainsRegex("g.y:2:[0-9]+: error: .* needs the built-in lexer"));
  }
}

}  // namespace
}  // namespace takin::differential::whole_lexer

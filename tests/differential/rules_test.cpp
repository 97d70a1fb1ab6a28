// Generated parsers of grammars with soft keywords, restrictions, inlined rules and parameters.
// They run under the sanitizers, which see a value that is lost or freed twice.
#include <gmock/gmock.h>

#include "kit/process.h"

namespace takin::differential::rules {
namespace {

using kit::operator+;

class GeneratedRules : public testing::Test, public kit::Scratch {
protected:
  void build(const std::string& grammar, const kit::Command& flags,
             const kit::Command& compiler) const {
    write("g.y", grammar);
    EXPECT_EQ(must_run(kit::Command{kit::takin_path(), "generate", "g.y", "-o", "g.c"} + flags).err,
              "");
    must_run(compiler +
             kit::Command{"-Wall", "-Wextra", "-Werror", "-fsanitize=address", "g.c", "-o", "g"});
  }
  [[nodiscard]] std::string output(const std::string& text) const {
    return must_run({"./g", text}).out;
  }
};

TEST_F(GeneratedRules, ActionsInCSeeTheRulesAsWritten) {
  build(R"~(%code {
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void yyerror(const YYLTYPE *at, const char *message) { printf("%d: %s", at->first_column, message); }
static char *copy(const char *text) { return strcpy((char *) malloc(strlen(text) + 1), text); }
}
%define api.value.type union
%define api.pure full
%define parse.error detailed
%token <char *> NAME /[a-z]+/ { $$ = copy(yytext); }
%token <int> NUMBER /\d+/ { $$ = atoi(yytext); }
%skip / /
%soft "print" "not"
%destructor { free($$); } <char *>
%type <int> e operator sum<e> statement
%type <$x> inside
%inline operator unequal
%left '=' '~'
%left '+'
%left '*'
%%
program: (statement ';')* ;
statement: "print" !'(' e { printf("%d ", $$ = $2); }
         | "print" inside<sum<e>> { printf("(%d) ", $$ = $inside); }
         | NAME ':' !"not" { printf("%s ", $1); } NAME { $$ = 0; printf("%s ", $4); free($1); free($4); }
         | '?' statement { $$ = $2; printf("if "); } !'!'
         | '?' statement '!' statement { $$ = $4; printf("else "); } ;
e: NUMBER
 | e operator e { $$ = $2 == 1 ? $1 + $3 : $1 * $3; }
 | e unequal e { $$ = $1 != $3; printf("%d-%d ", @2.first_column, @2.last_column); }
 | inside<e> ;
operator: '+' { $$ = 1; } | '*' { $$ = 2; } ;
unequal: '~' | '~' '=' ;
inside<x>: '(' x ')' { $$ = $x; } ;
sum<x>: x | sum<x>[before] ',' x { $$ = $before + $x; } ;
%%
int main(int count, char **words) { yyparse(words[count - 1], strlen(words[count - 1])); }
)~",
        {"-Dlocations"}, {"cc", "-std=c99"});
  EXPECT_EQ(output("print 2 * 3 + 4 * (1 + 1); print (1, 2);"), "14 (3) ");
  EXPECT_EQ(output("print 1 + 1 ~= 2;"), "13-15 0 ");
  EXPECT_EQ(output("print: print; not: a;"), "print print not a ");
  EXPECT_EQ(output("? ? print 1 ! print 2;"), "1 2 else if ");
  EXPECT_EQ(output("print: not"), "print 8: syntax error, unexpected not, expecting NAME");
}

TEST_F(GeneratedRules, VariantsTakeTheirTypesFromArguments) {
  build(R"~(%language "c++"
%define api.value.type variant
%define api.value.automove
%code requires {
#include <iostream>
#include <string>
#include <vector>
}
%token <std::string> NAME /[a-z]+/ { $$ = std::string(40, '.') + yytext; }
%skip / /
%soft "show"
%type <std::vector<$item>> list
%type <std::string> word
%inline word
%%
s: "show" list<list<word>>[rows] {
  for (const auto& row : $rows) { for (const auto& one : row) std::cout << one.substr(40); std::cout << '/'; }
} ;
list<item>: '[' (item <std::vector<$item>>{ $$.push_back($item); })*[all] ']' { $$ = $all; } ;
word: NAME | NAME '!' | '^' NAME { $$ = $2 + '^'; } ;
%%
void yy::parser::error(const std::string& message) { std::cout << message; }
int main(int count, char **words) { yy::parser().parse(words[count - 1]); }
)~",
        {}, {"c++", "-std=c++17"});
  EXPECT_EQ(output("show [[show a!] [] [^b]]"), "showa//b^/");
}

TEST_F(GeneratedRules, ATreeHasOneKindForCopiesAndInstances) {
  build(R"~(%define api.namespace {g}
%token NAME /[a-z]+/
%skip / /
%soft "get"
%%
s: "get" !'-' e list<e> list<NAME> ;
e: NAME | '-' e ;
list<x>: '[' x ']' ;
%%
#include <iostream>
int main(int count, char **words) {
  struct : g::Visitor {
    bool enter_e(g::Node) override { return bool(std::cout << "e "); }
    bool enter_list(g::Node node) override { return bool(std::cout << name(node.kind()) << ' '); }
    void token(g::Node node) override { if (node.kind() == g::Kind::NAME) std::cout << node.text() << ' '; }
  } printer;
  printer.visit(g::parse(std::string(words[count - 1])).tree.root());
  g::parse_events(words[count - 1], [](g::Kind kind, g::Span, std::string_view) { std::cout << (kind == g::Kind::NAME); },
                  [](g::Kind kind, std::uint32_t, std::uint32_t) { std::cout << name(kind)[0]; });
}
)~",
        {"--lang", "c++"}, {"c++", "-std=c++17"});
  EXPECT_EQ(output("get get [-a] [get]"), "e get list e e a list get 01e001ee0l010ls");
}

}  // namespace
}  // namespace takin::differential::rules

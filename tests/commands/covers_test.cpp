// `takin transform` to covers, and `takin classify`.
#include "commands/fixture.h"

namespace takin::commands {
namespace {

using Transform = CommandTest;

TEST_F(Transform, ColoursAsThePaperDoes) {
  for (const auto& [name, rules] :
       {std::pair("example_4_3", 14), {"free_parent", 56}, {"statements", 3008}}) {
    const std::string path =
        kit::source_path("tests/cases/lalr-cover") / (name + std::string(".bnf"));
    EXPECT_EQ(
        Json::parse(takin({"transform", path, "--to", "colored", "--format", "json"}).out)["rules"]
            .size(),
        rules);
  }
}

TEST_F(Transform, EditsTheUsersFile) {
  write("g.y", R"(%define lr.type auto
%union { int n; }
%type <n> a b
%destructor { forget($$); } b a
%%
// Crossed contexts.
s: 'x' a 'p' { use($a); } | 'y' b 'p' { use($2); }
 | 'x' b[it] 'q' { use($it); } | 'y' a 'q' { use($a); } ;
a: 'c' { $a = 1; } | 'd' { first(); } 'e' { $$ = 2; } ;
b: 'c' { $$ = 3; }
%%
the end
)");
  EXPECT_EQ(takin({"transform", "g.y", "--to", "lalr"}).out, R"(%union { int n; }
%type <n> a b
%destructor { forget($$); } b a
%type <n> b_2
%destructor { forget($$); } b_2
%%
// Crossed contexts.
s: 'x' a 'p' { use($a); } | 'y' b 'p' { use($2); }
 | 'x' b_2[it] 'q' { use($it); } | 'y' a 'q' { use($a); } ;
a: 'c' { $a = 1; } | 'd' { first(); } 'e' { $$ = 2; } ;
b: 'c' { $$ = 3; }
  ;

b_2
  : 'c' { $$ = 3; }
%%
the end
)");
  ASSERT_EQ(takin({"transform", "g.y", "--to", "colored", "-o", "coloured.y"}).status, 0);
  EXPECT_THAT(read("coloured.y"), testing::AllOf(HasSubstr("'y' a_2[a] 'q'"),
                                                 HasSubstr("a_2[a]\n  : 'c' { $a = 1; }")));
  const kit::Result bison = run({"bison", "coloured.y"});
  EXPECT_EQ(bison.status, 0);
  EXPECT_EQ(bison.err, "");
}

// It ends within a rule. B is the smaller, so its cover copies B.
const std::string crossed_rules =
    "%%\nS: 'a' A 'd' | 'b' B 'd' | 'b' A 'e'; A: 'c' | '1' | '2' | '3' | '4'; S: 'a' B";

TEST_F(Transform, NamesInActionsKeepTheirMeaning) {
  for (const auto& [rest, wanted] : std::vector<std::pair<std::string, std::string>>{
           {" 'e'; B: 'c' | 'x' { $B = 1; };", "B_2[B]\n  : 'c'\n  | 'x' { $B = 1; }"},
           {" 'e'; B[r]: 'c' | 'x' { $r = 1; };", "B_2[r]\n  : 'c'\n  | 'x' { $r = 1; }"},
           {" 'e'; B: 'c'; B[r]: 'x' { $r = 1; };", "B_2[r]\n  : 'x'"},
           {" /* c */ [v] 'e' { $v; }; B: 'c';", "B_2 /* c */ [v] 'e'"},
           {" 'e'[B_2] { $B_2; }; B: 'c';", "B_2[unused] 'e'[B_2]"}}) {
    write("g.y", crossed_rules + rest);
    ASSERT_EQ(takin({"transform", "g.y", "--to", "lalr", "-o", "cover.y"}).status, 0);
    EXPECT_THAT(read("cover.y"), HasSubstr(wanted));
    EXPECT_EQ(run({"bison", "cover.y"}).status, 0) << rest;
  }
}

TEST_F(Transform, WarnsOfActionsThatDoNotBearCopying) {
  write("g.y", crossed_rules + R"( 'e';
A: '5' { static int once; };
B: 'c' { static int n; } 'f' { if (n) goto out; out: ; }
 | 'c' { /* static */ f("a: static", x ? (int) y : z, a::b); switch (x) { case 1: default: ; } };
)");
  const kit::Result result = takin({"transform", "g.y", "--to", "lalr"});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.err, StartsWith("g.y:4:10: warning: this action is written 2 times"));
  EXPECT_THAT(result.err, HasSubstr("g.y:4:49: warning: this action is written 2 times"));
  EXPECT_THAT(result.err, Not(HasSubstr("g.y:5:")));
  EXPECT_EQ(takin({"transform", "g.y", "--to", "lalr", "-Werror", "-o", "cover.y"}).status, 1);
  EXPECT_THAT(files(), ElementsAre("g.y"));
}

TEST_F(Transform, ExpectIsNoCover) {
  write("g.y", "%expect 1\n%%\nS: 'i' S | 'i' S 'e' S | 'x';\n");
  for (const char* target : {"lalr", "unrestricted", "lr0"}) {
    const kit::Result result = takin({"transform", "g.y", "--to", target, "--format", "json"});
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("g.y:1:1: note: %expect does not help")) << target;
  }
  write("g.y", "%expect 0\n" + crossed_rules + " 'e'; B: 'c';");
  EXPECT_THAT(takin({"transform", "g.y", "--to", "lalr"}).out, StartsWith("%expect 0\n"));
}

TEST_F(Transform, NamesStayReadable) {
  write("g.bnf", "É -> a α₁ d | b Ä' d | a Ä' e | b α₁ e | 語\nα₁ -> c\nÄ' -> c\n語 -> f\n");
  ASSERT_EQ(takin({"transform", "g.bnf", "--to", "lalr", "-o", "cover.bnf"}).status, 0);
  EXPECT_THAT(read("cover.bnf"), HasSubstr("\nÄ_2' -> c"));
  EXPECT_EQ(takin({"parse", "cover.bnf"}, "a c e").status, 0);
  const std::string text = takin({"transform", "g.bnf", "--to", "lalr", "--format", "y"}).out;
  for (const std::string name : {"E", "alpha1", "A_prime", "A_prime_2", "u8A9E"})
    EXPECT_THAT(text, HasSubstr('\n' + name + '\n'));
}

TEST_F(Transform, TokensGetNamesThatCompile) {
  write("g.bnf", "S -> if x | while int | EOF | yylval | div i | 'else' TOKEN_if\n");
  ASSERT_EQ(takin({"transform", "g.bnf", "--to", "lalr", "-o", "cover.y"}).status, 0);
  EXPECT_THAT(read("cover.y"), HasSubstr("TOKEN_if_2 x"));
  for (const char* peer : {"bison", "byacc"}) {
    must_run({peer, "-o", "cover.c", "cover.y"});
    write("main.c", "int yylex(void);\nvoid yyerror(const char *);\n#include \"cover.c\"\n");
    must_run({"cc", "-fsyntax-only", "main.c"});
  }
}

TEST_F(Transform, TheExampleSuitsPlainYacc) {
  write("cover.y",
        takin({"transform", kit::source_path("examples/crossed.y"), "--to", "lalr"}).out);
  for (const char* peer : {"bison", "byacc"}) {
    EXPECT_EQ(must_run({peer, "-o", "g.c", "cover.y"}).err, "");
    must_run({"cc", "g.c", "-o", "g"});
    EXPECT_EQ(must_run({"./g"}, "nx=\n").out, "a type\n");
  }
}

TEST_F(Transform, TopDownParsersCannotBackUp) {
  write("g.y", "%%\nS: 'a' { YYBACKUP('b', 0); };\n");
  const kit::Result result = takin({"generate", "g.y", "--top-down"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, StartsWith("g.y:2:8: error: YYBACKUP applies only to bottom-up"));
  write("g.y", "%%\nS: 'a' { /* No YYBACKUP. */ };\n");
  EXPECT_EQ(takin({"generate", "g.y", "--top-down"}).status, 0);
}

TEST_F(Transform, TopDownParsersRunNoActionAfterALexicalError) {
  for (const std::string items :
       {"'a' | list 'a'", "'a' | list 'a' 'a' | list 'a' 'b' | list one 'a' 'c'; one: %empty"}) {
    write(
        "g.y",
        "%code { #include <stdio.h>\nint yylex(void); void yyerror(const char *m) { puts(m); } }\n"
        "%% all: list { puts(\"all\"); }; list: " +
            items +
            ";\n%%\n"
            "int yylex(void) { int c = getchar(); return c == '?' ? YYerror : c; }\n"
            "int main(void) { return yyparse(); }");
    ASSERT_EQ(takin({"generate", "g.y", "--top-down", "-o", "g.c"}).err, "");
    must_run({"cc", "g.c", "-o", "g"});
    EXPECT_EQ(run({"./g"}, "aaa").out, "all\n");
    EXPECT_EQ(run({"./g"}, "aaa?").out, "");
  }
}

TEST_F(Transform, TopDownBlamesWhatMoreTokensCannotMend) {
  write("g.y", "%% s: a 'x' 'p' | b 'x' 'q'; a: 'c' | '-' a; b: 'c' | '-' b;");
  EXPECT_THAT(takin({"generate", "g.y", "--top-down"}).err, HasSubstr("not extended PLR(2)"));
}

TEST_F(Transform, TakesFewerTokensIfMoreOutgrowTheBudget) {
  write("g.bnf", R"(P -> P St | ε
St -> Ex ';' | Lv '=' Ex ';' | id ':' St | Ty id ';' | if '(' Ex ')' Bl | if '(' Ex ')' Bl else Bl | Bl
Bl -> '{' P '}'
Ty -> id | Ty '[' ']'
Lv -> id | Pf '[' Ex ']' | Pf '.' id
Pf -> Lv | num | '(' Ex ')' | Pf '(' Ar ')' | Pf '(' ')'
Ar -> Ex | Ar ',' Ex
Un -> Pf | '-' Un
Te -> Un | Te '*' Un
Ex -> Te | Ex '+' Te | Ex '-' Te
)");
  EXPECT_EQ(takin({"transform", "g.bnf", "--to", "ll", "-k", "3"}).status, 0);
}

TEST_F(Transform, SplitsFurtherWherePrecedenceNeedsIt) {
  write("g.y", R"(%nonassoc 'b' %right 'c' %nonassoc 'a' %%
S: A C C A %prec 'b' | C | 'a' 'b' C ;
A: A 'b' %prec 'a' | 'b' ;
C: %prec 'a' | 'b' | 'b' S 'b' 'c' ;)");
  ASSERT_EQ(takin({"transform", "g.y", "--to", "slr", "-o", "cover.y"}).status, 0);
  EXPECT_EQ(takin({"check", "cover.y", "--lr-type", "slr"}).status, 0);
}

TEST_F(Transform, DeclaresBuiltInTokensAndWarnsOfPatterns) {
  write("g.y", "%token END 0 %% s: 'a' END | 'a' 'b';");
  EXPECT_EQ(
      Json::parse(takin({"transform", "g.y", "--to", "ll", "--format", "json"}).out)["terminals"],
      Json({"END", "a", "b"}));
  write("cover.y", takin({"transform", "g.y", "--to", "ll"}).out);
  for (const char* peer : {"bison", "byacc"}) EXPECT_EQ(must_run({peer, "cover.y"}).err, "");
  write("g.y", "%token A /a+/ %% s: A;");
  EXPECT_THAT(takin({"transform", "g.y", "--to", "lalr"}).err, HasSubstr("only takin reads"));
}

TEST_F(Transform, RefusesPrecedenceWhereItCannotGo) {
  const std::string calculator = kit::source_path("examples/calculator.y");
  EXPECT_EQ(takin({"transform", calculator, "--to", "lalr"}).out, kit::read_file(calculator));
  for (const kit::Command& flags : {kit::Command{"--to", "ll", "--unsimplified"},
                                    kit::Command{"--to", "lalr", "--format", "bnf"}}) {
    const kit::Result result = takin(kit::Command{"transform", calculator} + flags);
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("it needs precedence"));
  }
}

TEST_F(Transform, StopsOnItsBudgetAndWritesNothing) {
  const kit::Result result =
      takin({"transform", kit::source_path("tests/cases/lalr-cover/large.bnf"), "--to", "colored",
             "-k", "3", "-o", "out.bnf"});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.err, HasSubstr("outgrows its budget"));
  EXPECT_THAT(files(), testing::IsEmpty());
}

TEST_F(Transform, ClassifyGivesAReasonForEachNo) {
  EXPECT_EQ(
      takin({"classify", kit::source_path("tests/cases/lalr-cover/example_4_3.bnf"), "-k", "1"})
          .out,
      R"(LR(0)             no       it needs lookahead to reduce by S: ε
LL(1)             no       at the start, a fits both [S: • a A d S] and [S: • a B e]
PLR(1)            yes
extended PLR(1)   yes
1-transformable   yes
SLR(1)            no       after a c, d fits both [A: c •] and [B: c •]
LALR(1)           no       after a c, d fits both [A: c •] and [B: c •]
LR(1)             yes
LR-regular        yes
LR-nested         yes
LR(PDT)           yes
unambiguous       yes
)");
  write("ambiguous.bnf", "E -> E '+' E | n\n");
  for (const Json& answer : Json::parse(takin({"classify", "ambiguous.bnf", "--json"}).out))
    EXPECT_EQ(answer, false);
  write("palindromes.bnf", "S -> a S a | b S b | ε\n");
  const Json open = Json::parse(takin({"classify", "palindromes.bnf", "--json"}).out);
  EXPECT_EQ(open["LR(2)"], false);
  EXPECT_EQ(open["unambiguous"], nullptr);
}

}  // namespace
}  // namespace takin::commands

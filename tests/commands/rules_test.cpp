// The commands on grammars with restrictions, inlined rules and parameters.
#include <fmt/core.h>

#include "commands/fixture.h"

namespace takin::commands {
namespace {

class RulesTest : public CommandTest {
protected:
  void write_grammar(const std::string& text) const {
    write("g.y", "%token N /[a-z]+/\n%skip /\\s/\n" + text);
  }
  [[nodiscard]] std::string verdict() const { return check("g.y")["verdict"]; }

  // "(e N (op +) right:N)", with a token's text, or else the errors.
  [[nodiscard]] std::string shape(std::string_view text) const {
    const kit::Result parsed = takin({"parse", "g.y", "--format", "json"}, text);
    return parsed.status == 0 ? shape_of(Json::parse(parsed.out)) : parsed.err;
  }

  void expect_errors(const std::vector<std::pair<std::string, std::string>>& cases) const {
    for (const auto& [text, message] : cases) {
      write_grammar(text);
      const kit::Result checked = takin({"check", "g.y"});
      EXPECT_EQ(checked.status, 2) << text.substr(0, 200);
      EXPECT_THAT(checked.err, HasSubstr(message));
    }
  }

private:
  static std::string shape_of(const Json& node) {
    std::string text = node.contains("label") ? node["label"].get<std::string>() + ':' : "";
    if (node.contains("text")) return text + node["text"].get<std::string>();
    text += '(' + node["symbol"].get<std::string>();
    for (const Json& child : node["children"]) text += ' ' + shape_of(child);
    return text + ')';
  }
};

using Restriction = RulesTest;

TEST_F(Restriction, GivesAnElseToTheNearestIf) {
  write_grammar(R"(%% s: "if" s ("else" s | !"else") | "while" s | N ;)");
  EXPECT_EQ(check("g.y")["conflicts"].size(), 0);
  EXPECT_EQ(shape("if while if a else b"), "(s if (s while (s if (s a) else (s b))))");
  EXPECT_EQ(shape("if if a else b else c"), "(s if (s if (s a) else (s b)) else (s c))");
}

TEST_F(Restriction, TellsACallFromANewStatement) {
  write_grammar(R"(%left '+' %%
block: stat* ;
stat: N '=' exp | call !'(' ;
exp: prefix !'(' | exp '+' exp ;
prefix: N | call | '(' exp ')' ;
call: prefix '(' ')' | prefix '(' exp ')' ;)");
  EXPECT_EQ(check("g.y")["conflicts"].size(), 0);
  EXPECT_THAT(
      shape("x = a + f (g) ()"),
      StartsWith("(block (stat x = (exp (exp (prefix a)) + (exp (prefix (call (prefix (call"));
}

TEST_F(Restriction, PlacesThatShareAStateAddNoConflict) {
  write_grammar(R"(%soft "let" "async" %%
s: "for" !("let" '[') e ';' | "for" !("let" | "async" "of") target "of" | "for" "let" '[' N ']' ';' ;
e: target | e '+' target ;
target: N | target '[' e ']' | target '.' N ;)");
  EXPECT_EQ(verdict(), "deterministic");
  EXPECT_EQ(shape("for let [a];"), "(s for let [ a ] ;)");
  EXPECT_EQ(shape("for let.a;"), "(s for (e (target (target let) . a)) ;)");
  EXPECT_EQ(shape("for async.a of"), "(s for (target (target async) . a) of)");
  EXPECT_THAT(shape("for let.a of"), HasSubstr("unexpected \"of\""));
  EXPECT_THAT(shape("for async of"), HasSubstr("unexpected \"of\""));
}

TEST_F(Restriction, ATokenWithSoftKeywordsIsForbiddenInThatReadingAlone) {
  write_grammar(R"(%soft "get" %% s: 'x' !N (N | "get" | '.') ;)");
  EXPECT_EQ(verdict(), "deterministic");
  EXPECT_EQ(takin({"parse", "g.y", "--tokens"}, "x get").out, "s\n  x\n  get\n");
}

TEST_F(Restriction, HoldsInALongAlternative) {
  std::string options;
  for (int i = 0; i < 20; ++i) options += fmt::format("(\"k{}\" !'-' e[v{}])? ", i, i);
  write_grammar("%% s: " + options + "; e: N | '-' e ;");
  EXPECT_EQ(shape("k3 a k19 b"), "(s k3 v3:(e a) k19 v19:(e b))");
  EXPECT_THAT(shape("k3 a k19 -b"), HasSubstr("unexpected '-', expected N\n"));
}

TEST_F(Restriction, TheStartSymbolMayBeCopied) {
  for (const std::string starts : {"", "%start s t %soft \"x\""}) {
    write_grammar(starts + "%% s: 'a' !'b' | s 'b' | s 'c' ; t: s N ;");
    EXPECT_EQ(check("g.y")["conflicts"].size(), 0);
    EXPECT_EQ(shape("a c b"), "(s (s (s a) c) b)");
    EXPECT_EQ(shape("a"), "(s a)");
    EXPECT_THAT(shape("a b"), HasSubstr("unexpected 'b'"));
  }
}

TEST_F(Restriction, TheFirstParseIsThatOfTheGrammarAsWritten) {
  write_grammar("%define parse.ambiguity first %% s: e '.'? ; e: e '+' e | N !'.' | N | '-' N ;");
  const std::string restricted = shape("a + -b + c + d");
  write_grammar("%define parse.ambiguity first %% s: e '.'? ; e: e '+' e | N | '-' N ;");
  EXPECT_EQ(restricted, shape("a + -b + c + d"));
}

TEST_F(Restriction, CopiesShareTheirProblemsAndTheirFix) {
  write_grammar(
      "%% s: !'-' e | '=' e | !'-' a 'x' 'y' | !'-' b 'x' 'z' | '=' (a 'x' 'y' | b 'x' 'z') ;"
      "e: e '+' e | N | '-' N ; a: '.' | '-' ; b: '.' | '-' '-' ;");
  EXPECT_EQ(check("g.y")["problems"].size(), 2);
  EXPECT_THAT(takin({"check", "g.y"}).out, Not(HasSubstr("competes with")));
  EXPECT_THAT(takin({"check", "--fix", "g.y"}).out, HasSubstr("deterministic"));
}

TEST_F(Restriction, NoSampleBreaksIt) {
  write_grammar("%% s: t* ; t: 'a' !('b' 'c') | 'b' | 'c' ;");
  EXPECT_THAT(takin({"sample", "g.y", "-n", "200"}).out,
              testing::AllOf(HasSubstr("a b b c"), Not(HasSubstr("a b c"))));
}

TEST_F(Restriction, PassesOverSameLineUnlessItNamesIt) {
  write_grammar(
      R"(%% s: '1' !(N '.') e | '2' !(N %same-line '.') e ; e: N %same-line '.' | N '.' '.' | N ;)");
  const auto accepts = [&](const std::string& words) {
    return takin({"parse", "g.y", "--tokens"}, words).status == 0;
  };
  EXPECT_TRUE(accepts("1 N"));
  EXPECT_FALSE(accepts("1 N %same-line ."));
  EXPECT_FALSE(accepts("2 N %same-line ."));
  EXPECT_TRUE(accepts("2 N . ."));
}

TEST_F(Restriction, WhatItLeavesUselessGetsAWarning) {
  write_grammar("%% s: !('{' | \"typo\") e; e: N | '{' '}' ;");
  EXPECT_THAT(takin({"check", "g.y"}).err,
              testing::AllOf(HasSubstr("rule useless in grammar: e: '{' '}'"),
                             HasSubstr("no rule has \"typo\"")));
}

TEST_F(Restriction, MistakesAreLocated) {
  std::string wide;
  for (int i = 0; i < 30; ++i) wide += "('a' | 'b') ";
  std::string many;
  for (int i = 0; i < 40; ++i) many += "t ";
  expect_errors({
      {"%% s: !t N; t: N;", "3:8: error: t is no token"},
      {"%% s: !x N;", "3:8: error: symbol x is used, but"},
      {"%% s: ! N;", "3:7: error: expected a token or a group right after '!'"},
      {"%% s: !(N?) N;", "3:7: error: every input starts with the empty sequence"},
      {"%% s: !(N+) N;", "3:9: error: a restriction holds only tokens"},
      {"%% s: !N N;", "3:7: error: every sentence of s breaks a restriction"},
      {"%% s: (!N 'a'?)+ N;", "3:7: error: a round of this repetition can be a restriction"},
      {"%% s: !N t 'x'; (t 'x'): N;", "3:7: error: restrictions apply only to context-free"},
      {"%% s: !(" + wide + ") N;", "error: this restriction forbids too many sequences"},
      {"%% s: " + many + "; t: 'a' !'b' | 'b' | 'c' ;",
       "error: the restrictions of this grammar stand for too many"},
  });
}

using Inlining = RulesTest;

TEST_F(Inlining, EachOperatorHasItsPrecedence) {
  for (const std::string action : {"", "{ }"}) {
    write_grammar(
        fmt::format(R"(%left "in" %left '-' %left '*' %precedence NEG %inline op sign sum %%
e: N | e op[o] e | sign e ;
op: sum | '*'[times] {0} | "not" "in" {0} ;
sum: '-' {0} ;
sign: '-' %prec NEG {0} ;
%left "not" ;)",
                    action));
    EXPECT_EQ(check("g.y")["conflicts"].size(), 0);
    EXPECT_EQ(shape("-a * b - c * d"),
              "(e (e (e - (e a)) times:* (e b)) o:- (e (e c) times:* (e d)))");
    EXPECT_EQ(shape("a not in b - c"), "(e (e a) o:not o:in (e (e b) o:- (e c)))");
  }
}

TEST_F(Inlining, PutsOffAReduction) {
  write_grammar("%inline sign %% s: sign N '=' | N ':' | (sign '.')+ ; sign: %empty | '-' ;");
  EXPECT_EQ(check("g.y")["conflicts"].size(), 0);
  EXPECT_EQ(shape(". - ."), "(s . - .)");
}

TEST_F(Inlining, AnEmptyAlternativeCanGivePrecedence) {
  write_grammar("%left '+' %left N %inline op %% e: N | e op e ; op: '+' | %empty %prec N ;");
  EXPECT_EQ(shape("a + b c + d"), "(e (e (e a) + (e (e b) (e c))) + (e d))");
}

TEST_F(Inlining, MistakesAreLocated) {
  std::string doubling = "%inline";
  std::string rules = "%% s: r0;";
  for (int i = 0; i < 40; ++i) {
    doubling += fmt::format(" r{}", i);
    rules += fmt::format("r{0}: r{1} r{1};", i, i + 1);
  }
  expect_errors({
      {"%inline a b %% s: a; a: N b; b: N | a;",
       "3:37: error: a cannot be inlined: it uses b, which uses a"},
      {"%inline a %% s: N;", "3:9: error: a has no rules"},
      {"%inline N %% s: N; N: 'a';", "error: rule given for N, which is a token"},
      {"%inline a %start a %% a: N; s: a;", "3:18: error: the start symbol cannot be inlined"},
      {"%glr-parser %inline a %% s: a; a: N %dprec 1;",
       "3:37: error: an inlined rule cannot have %dprec"},
      {"%left '+' %left '*' %inline a %% s: a; a: ('+' | '*') {};",
       "3:43: error: this inlined alternative"},
      {doubling + rules + "r40: N;",
       "error: the rules that are inlined or have parameters expand too far"},
  });
}

using Parameters = RulesTest;

TEST_F(Parameters, ArgumentsAreTokensRulesInstancesOrGroups) {
  write_grammar(R"(%inline around %%
s: pair<N, list<(t | '>'[mark])>> around<'<', N*, '>'>[in] ;
pair<a, b>: a[key] ':' b[value] ;
list<item>: item | list<item> ',' item ;
around<open, x, close>: open x close ;
t: '!' ;)");
  EXPECT_EQ(verdict(), "deterministic");
  EXPECT_EQ(shape("k: !, > <a b>"),
            "(s (pair key:k : value:(list (list (t !)) , mark:>)) in:< in:a in:b in:>)");
}

TEST_F(Parameters, FlagsLeaveAlternativesOut) {
  write_grammar(R"(%% s: e<+In> | "for" e<~In> "in" e<+In> ;
e<In>: p<In> | e<In> ('<' | [+In] "in") p<In> ;
p<On>: N | [~On] '?' | '(' e<+In> ')' ;)");
  EXPECT_EQ(verdict(), "deterministic");
  EXPECT_EQ(shape("for ? in a in b"), "(s for (e (p ?)) in (e (e (p a)) in (p b)))");
  EXPECT_THAT(shape("?"), HasSubstr("unexpected '?'"));
}

TEST_F(Parameters, MessagesNameTheInstance) {
  write_grammar("%% s: sum<N> ; sum<x>: x | sum<x> '+' sum<x> ;");
  EXPECT_THAT(takin({"check", "g.y"}).out, HasSubstr("sum<N>"));
}

TEST_F(Parameters, ATypedActionKeepsItsMeaning) {
  write_grammar(
      "%type <a> s t<b> one %% s: t<b>{ $$ = 1; } one<t>{ $$ = $2 + $one; }; t: N {}; one<x>: x "
      "{};");
  const kit::Result checked = takin({"check", "g.y"});
  EXPECT_EQ(checked.status, 0) << checked.err;
  EXPECT_EQ(shape("a b"), "(s (t a) (@1) (one (t b)))");
}

TEST_F(Parameters, ComeFromAnImportedFile) {
  write("lists.y", "%%\nlist<item>: item ++ ',' ;\nunused<x>: x ;");
  write_grammar("%import \"lists.y\" %type <int> list<'>'> %% s: list<'>'> list<N> { } ;");
  EXPECT_EQ(shape(">, > a"), "(s (list > , >) (list a))");
}

TEST_F(Parameters, WorkInEveryCommand) {
  write_grammar("%inline op %% s: !'-' l<(op N)> | '-' l<N> ; l<x>: (x ',')+ ; op: '+' | '-' ;");
  for (const kit::Command& command :
       std::vector<kit::Command>{{"sample"},
                                 {"classify"},
                                 {"report"},
                                 {"generate"},
                                 {"transform", "--to", "slr", "--format", "bnf"}}) {
    EXPECT_EQ(takin(command + kit::Command{"g.y"}).status, 0) << command[0];
  }
}

TEST_F(Parameters, MistakesAreLocated) {
  std::string doubling = "%% s: r0<N>;";
  for (int i = 0; i < 60; ++i) doubling += fmt::format("r{}<x>: r{}<(x x)>;", i, i + 1);
  expect_errors({
      {"%% s: f<N>; f<x>: x | g<(x x)>; g<y>: f<y>;",
       "3:39: error: f expands without end: its parameter x grows"},
      {"%% s: f<N, N>; f<x>: x;", "3:7: error: f takes 1 argument, and has 2 here"},
      {"%% s: f; f<x>: x;", "3:7: error: f takes 1 argument, and has 0 here"},
      {"%% s: lst<N>; list<x>: x;", "3:7: error: lst is no rule with parameters"},
      {"%% s: f<N N>; f<x>: x;", "3:11: error: expected ',' or '>'"},
      {"%% s: f<N>; f<x>: x; f<y>: y;",
       "3:22: error: all rules of f must have the same parameters"},
      {"%% s: f<N, N>; f<x, x>: x;", "3:21: error: two parameters are called x"},
      {"%% s: f<+y>; f<x>: N;", "3:9: error: the parameter in this place is x"},
      {"%% s: f<+x>; f<x>: x;", "3:9: error: this argument must be a symbol or a group"},
      {"%% s: f<N>; f<x>: [+x] N;", "3:9: error: this argument must be +x or ~x"},
      {"%% s: [+x] N;", "3:7: error: this rule has no parameter x"},
      {"%% s: f<(N {})>; f<x>: x;", "3:9: error: an argument cannot hold an action"},
      {"%type <$x> f %% s: f<N> {}; f<x>: x;", "3:22: error: N has no type"},
      {doubling + "r60<x>: x;",
       "error: the rules that are inlined or have parameters expand too far"},
  });
}

}  // namespace
}  // namespace takin::commands

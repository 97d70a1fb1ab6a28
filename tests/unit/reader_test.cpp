#include <fmt/core.h>
#include <gmock/gmock.h>

#include "front/readers.h"
#include "grammar/words.h"
#include "kit/grammars.h"

namespace takin {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> rules_in(const std::string& text) {
  const Grammar grammar = kit::grammar_from(text);
  std::vector<std::string> rules;
  for (const RuleId rule : IdRange<RuleId>(1, grammar.rules().size())) {
    rules.push_back(show_rule(grammar, rule));
  }
  return rules;
}

// One line for each diagnostic of this severity, with its notes.
std::string messages_for(const std::string& text, Severity severity = Severity::error) {
  Source source("g", text);
  Diagnostics diagnostics;
  const auto read = front::read_grammar(source, front::guess_notation(source), {}, diagnostics);
  EXPECT_EQ(read.has_value(), !diagnostics.has_errors());
  std::string lines;
  for (const Diagnostic& one : diagnostics.all()) {
    if (one.severity != severity || one.category == Warning::yacc) continue;
    const Position at = source.position(one.where.known() ? one.where.begin : 0);
    lines += fmt::format("{}:{}: {}", at.line, at.column, one.message);
    for (const Note& note : one.notes) lines += " / " + note.message;
    lines += '\n';
  }
  return lines;
}

// An action with each reference as [offset.type].
std::string action_in(const std::string& text, std::uint32_t rule) {
  const Specification specification = kit::read_specification(text);
  std::string shown;
  for (const auto& part : specification.semantics.rules[RuleId{rule}].action.value().parts) {
    if (const auto* reference = std::get_if<Reference>(&part)) {
      shown += fmt::format("[{}{}.{}]", reference->kind == Reference::Kind::location ? "@" : "",
                           reference->offset ? std::to_string(*reference->offset) : "$",
                           reference->type);
    } else {
      shown += std::get<std::string>(part);
    }
  }
  return shown;
}

TEST(BisonReader, TakesTheOdditiesOfRealFiles) {
  EXPECT_THAT(
      rules_in(R"(
%token END 0 "end of file"; // a comment
%token <std::map<int, a->b>> PLUS "+" NAME _("name")
%type <a.b> '\n'
%left "+"
%% /* here too */
s: a.b-c END ;;
 | s "+" %prec "+" s
%token LATE;
a.b-c [label] : '\n' '\'' '\\' '\x41' 'A' { if (c == '}') f("}$1", '"'); /* don't } */ } %prec PLUS
s: "name" LATE <int>{ } { } error
 | %empty %expect 0
)"),
      ElementsAre(R"(s: a.b-c "end of file")", R"(s: s "+" s)", R"(a.b-c: '\n' '\'' '\\' 'A' 'A')",
                  "$@1: ε", "$@2: ε", R"(s: "name" LATE $@1 $@2 error)", "s: ε"));
}

TEST(BisonReader, NumbersUselessRulesOut) {
  EXPECT_THAT(rules_in("%start s %% lost: 'x'; s: loop | 'y'; loop: loop 'z';"),
              ElementsAre("s: 'y'"));
}

TEST(BisonReader, ResolvesReferences) {
  const std::string head = "%token <i> N %type <j> s t %% t: s; ";
  EXPECT_EQ(action_in(head + "s: N N[two] { $$ $1 $two $[N] $s.x @2 @$ $<k>0 $<k>-1 }", 2),
            "{ [$.j] [-1.i] [0.i] [-1.i] [$.j].x [@0.] [@$.] [-2.k] [-3.k] }");
  EXPECT_EQ(action_in(head + "s: N <m>{ $$ $1 $mid }[mid] N { $mid }", 2), "{ [$.m] [0.i] [$.m] }");
  EXPECT_EQ(action_in(head + "s: N <m>{}[mid] N { $mid $2 }", 3), "{ [-1.m] [-1.m] }");
}

TEST(BisonReader, LeavesLiteralsAndCommentsInActionsAlone) {
  for (const std::string code :
       {R"({ "$1" '@' /* $2 } */ })", "{ // $1 \\\n } \n }", "{ 1'000; 0xa'b; }",
        R"y({ R"x(}" $1)x" })y", "{ <% a[b[0]] %> x <<% 1; }", "{ \"a\\\n}\" }"}) {
    EXPECT_EQ(action_in("%% s: " + code, 1), code);
  }
}

TEST(BisonReader, LocatesEachFault) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"%tokn A\n%% s: ;", "1:1: invalid directive: %tokn / did you mean %token?"},
      {"%% expr: exrp;",
       "1:10: symbol exrp is used, but is not defined as a token and has no rules / did you mean "
       "expr?"},
      {"%define api.prefx {a}\n%% s:;",
       "1:1: unknown %define variable: api.prefx / did you mean api.prefix?"},
      {"%define lr.type ielr\n%define lr.type lalr %% s:;",
       "2:1: %define variable lr.type redefined"},
      {"%define parse.error loud %% s:;",
       "1:1: invalid value for %define variable parse.error: 'loud'"},
      {"%define api.value.type \"int\" %% s:;",
       "1:1: invalid value for %define variable api.value.type"},
      {"%partition { 'a' b } %% s: 'a';", "1:18: not a token of the grammar: b"},
      {"%partition { ( . } %% s: 'a';", "missing ) in %partition"},
      {"%% s: { f(", "1:7: missing } at end of file"},
      {"%{ int x;\n%% s:;", "1:1: missing %} at end of file"},
      {"%% s: /* ;", "1:7: missing */ at end of file"},
      {"%% s: \"a\n;", "1:7: missing \" at end of line"},
      {"%% s: 'ab';", "1:7: extra characters in character literal"},
      {"%% s: '\\0';", "1:8: invalid escape: \\0"},
      {"%% s: s + s;", "1:9: '+' stands between two symbols / a token takes quotes: '+'"},
      {"%% s: s - s;",
       "1:9: expected a symbol, an action, '|' or ';', found '-' / a token takes quotes: '-'"},
      {"%% s: ‘a’;", "1:7: invalid character: ‘ / this is a curly quote"},
      {"%token A 1 B 1 %% s: A B;", "1:14: code 1 reassigned to token B"},
      {"%token A 99999999999 %% s: A;", "1:10: integer out of range"},
      {"%token A %% s: ; A: ;", "1:18: rule given for A, which is a token"},
      {"%left A %right A %% s: A;", "1:16: %right redeclaration for A"},
      {"%token <a> A %type <b> A %% s: A;", "1:24: %type redeclaration for A"},
      {"%% s: %empty 'a';", "1:7: %empty on non-empty rule"},
      {"%% s: 'a' %prec s;", "1:17: symbol s redeclared as a token"},
      {"%% s: 'a' { $2; };", "1:13: integer out of range: $2"},
      {"%% s: s s { $s; } | ;", "1:13: ambiguous reference: $s"},
      {"%% s: 'a' { $s; } 'b';",
       "1:13: invalid reference: $s / a mid-rule action cannot reach this symbol"},
      {"%union { int i; } %% s: { $$; };", "1:27: $$ of s has no declared type"},
      {"%% s: s;", "1:4: start symbol s does not derive any sentence"},
      {"%require \"3.9\" %% s:;", "1:10: require bison 3.9"},
      {"%token A\ns: A; %%", "2:1: expected %% between the declarations and the rules"},
      {"%%\n#line 40 \"other.y\"\ns: t;", "40:4: symbol t is used"},
      {"%%", "1:3: the grammar has no rules"},
      {std::string("%% s: \0;", 8), "1:7: NUL byte"},
  };
  for (const auto& [text, message] : faults) {
    EXPECT_THAT(messages_for(text), HasSubstr(message)) << text;
  }
}

TEST(BisonReader, ReportsSeveralErrorsInARun) {
  EXPECT_EQ(
      std::ranges::count(messages_for("%tokn A\n%left 3\n%%\na: = ;\nb: 'x' ;\nc: %prc ;"), '\n'),
      4);
}

TEST(BisonReader, Warns) {
  const std::vector<std::pair<std::string, std::string>> oddities{
      {"%% s: 'a'; t: 'b';", "1:12: nonterminal useless in grammar: t"},
      {"%% s: 'a' | t; t: t;", "1:13: rule useless in grammar: s: t"},
      {"%token <a> A %type <b> s %% s: A;", "1:32: type clash on default action: <b> != <a>"},
      {"%% s: { $$ = 1; } 'a';", "1:7: unused value: $1"},
      {"%pure_parser %% s: 'a';", "1:1: deprecated directive: %pure_parser, use %define api.pure"},
      {"%left MINUS %% s: 'a' %prec MINOS;",
       "1:29: token for %prec is not defined: MINOS / did you mean MINUS?"},
  };
  for (const auto& [text, message] : oddities) {
    EXPECT_THAT(messages_for(text, Severity::warning), HasSubstr(message));
  }
}

TEST(BisonReader, EscapesWhatItQuotes) {
  EXPECT_THAT(messages_for("%token <\033[2J\n> A %type <b> s %% s: A;", Severity::warning),
              HasSubstr(R"(<b> != <\033[2J\n>)"));
}

TEST(BnfReader, TakesTextbookNotation) {
  EXPECT_THAT(rules_in("# a comment\nE → T E'   # another\nE' ::= '+' T E'\n   | ε\nT -> id | '#' "
                       "\"=>\" | | %empty\r\nT --> λ"),
              ElementsAre("E: T E'", "E': '+' T E'", "E': ε", "T: id", "T: '#' '=>'", "T: ε",
                          "T: ε", "T: ε"));
}

TEST(BnfReader, QuotesMatterOnlyAgainstANonterminal) {
  const Grammar grammar = kit::grammar_from("%start S\nA -> if 'if'\nS -> A 'A'");
  EXPECT_EQ(show_words(grammar, grammar[RuleId{1}].rhs), "if if");
  EXPECT_EQ(show_words(grammar, grammar[RuleId{2}].rhs), "A 'A'");
}

TEST(BnfReader, LocatesEachFault) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"S -> a + b", "1:8: invalid character: + / a token takes quotes: '+'"},
      {"S -> a\nb c", "2:1: expected a rule"},
      {"| a", "1:1: no rule comes before this |"},
      {"S -> a -> b", "1:8: expected a symbol, found ->"},
      {"<S ::= a", "1:1: invalid character: < / a name in angle brackets is written"},
      {"%token name\nS -> nmae",
       "2:6: symbol nmae is used, but is not defined as a token and has no rules / did you mean "
       "name?"},
      {"%strat S\nS -> a", "1:1: invalid directive: %strat / did you mean %start?"},
      {"", "1:1: the grammar has no rules"},
  };
  for (const auto& [text, message] : faults) {
    EXPECT_THAT(messages_for(text), HasSubstr(message)) << text;
  }
}

TEST(Readers, SurviveDamagedFiles) {
  const std::string whole =
      "%{ int x; %}\n%union { int i; }\n%token <i> N 300 \"n\"\n%left '+'\n%type <i> e\n"
      "%destructor { $$; } <*>\n%%\ne[r]: e '+' { $<i>$ = 1; } e { $r = $1; } | N %prec '+' "
      ";\n%%\n";
  Random random(3);
  std::size_t refused = 0;
  for (std::size_t trial = 0; trial < kit::trials(5000); ++trial) {
    std::string text = whole;
    for (int edit = 0; edit < 2; ++edit) {
      text.replace(random.below(text.size()), random.below(4),
                   whole.substr(random.below(whole.size()), random.below(4)));
    }
    if (!messages_for(text).empty()) ++refused;
  }
  EXPECT_GE(refused, kit::quota(2500));
}

}  // namespace
}  // namespace takin

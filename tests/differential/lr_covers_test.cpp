// LR covers, through Bison, against the parsers of their originals.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <sstream>

#include "differential/recording.h"
#include "kit/grammars.h"

namespace takin::differential::lr_covers {
namespace {

using kit::operator+;

std::string cover_of(const std::string& grammar, const std::string& target) {
  return kit::Scratch()
      .must_run({kit::takin_path(), "transform", "-", "--to", target, "--keep-conflicts"}, grammar)
      .out;
}

// What copying cannot change: the actions on a sentence, with their values, or else the place of
// the first error. Other states have other default reductions, so they need not read at the same
// time.
std::string essence(const std::string& record) {
  std::istringstream words(record);
  std::string text;
  for (std::string word; words >> word;) {
    if (word.starts_with("e@")) return word;
    text += word.substr(0, word.find('@'));
    if (word.starts_with('r')) text += word.substr(word.rfind(','));
  }
  return text;
}

void expect_cover_acts_as_original(const std::string& text, const std::string& target,
                                   Random& random) {
  const Specification specification = kit::read_specification(text);
  const std::string codes = as_codes(
      specification,
      test_inputs(specification.grammar, kit::lalr_plan(specification.grammar), 1000, random));
  const std::string grammar = recording_grammar(specification, {}, random);
  const std::string cover = cover_of(grammar, target);
  // A cover mends what LALR(1) gets wrong, as IELR(1) does.
  const bool has_copies = cover != grammar;
  const auto expected =
      record(grammar, {"bison", has_copies ? "-Dlr.type=ielr" : "-Dlr.type=lalr"}, {"cc"}, codes);
  const auto found = record(cover, {"bison"}, {"cc"}, codes);
  ASSERT_EQ(found.size(), expected.size());
  ASSERT_GT(found.size(), 900);
  for (std::size_t i = 0; i < found.size(); ++i) {
    ASSERT_EQ(has_copies ? essence(found[i]) : found[i],
              has_copies ? essence(expected[i]) : expected[i])
        << "input " << i;
  }
}

TEST(KeptConflictCovers, KeepADanglingElseAndMendTheRest) {
  Random random(1);
  for (const char* target : {"lalr", "slr"}) {
    expect_cover_acts_as_original(R"(%%
s: 'i' s | 'i' s 'e' s | 'a' x 'd' | 'b' y 'd' | 'a' y 'f' | 'b' x 'f' | 'q' y | 'q' x | error ';' ;
x: 'c' | '(' s ')' ;
y: 'c' | '[' s ']' ;)",
                                  target, random);
  }
}

class CorpusCovers : public testing::TestWithParam<const char*> {};

TEST_P(CorpusCovers, ActAsTheirOriginals) {
  if (kit::corpus_path().empty()) GTEST_SKIP() << "TAKIN_CORPUS names no folder";
  Random random(2);
  const std::string text = kit::read_file(kit::corpus_path() / (std::string(GetParam()) + ".y"));
  expect_cover_acts_as_original(text, "lalr", random);
  if (GetParam() == std::string_view("mruby")) expect_cover_acts_as_original(text, "slr", random);
}

INSTANTIATE_TEST_SUITE_P(, CorpusCovers, testing::Values("awk", "lfortran", "mruby", "windres"),
                         [](const auto& test) { return std::string(test.param); });

// Values count themselves, so a leak or a second release shows. The lexer reads a line.
constexpr std::string_view c_values = R"(%code {
#include <stdio.h>
static int live;
static int make(int value) { return ++live, value; }
static int take(int value) { return live -= value != 0, value; }
static void yyerror(const char *message) { printf("%s; ", message); }
static const char *text, *at;
static int yylex(void) {
  yylloc.first_column = yylloc.last_column = (int) (at - text) + 1;
  if (*at < '1' || *at > '9') return *at ? *at++ : 0;
  *(int *) (void *) &yylval = make(*at++ - '0');
  return N;
}
#define COLUMN(where) (where).first_column
#define PARSE yyparse
}
%destructor { take($$); } <TYPE>
)";

constexpr std::string_view cxx_values = R"(%language "c++"
%define api.namespace {a::b}
%define api.value.type variant
%define api.value.automove
%define parse.assert
%code requires {
#include <cstdio>
#include <memory>
static int live;
struct Release { void operator()(int *value) const { --live; delete value; } };
using number = std::unique_ptr<int, Release>;
}
%code {
using a::b::parser;
void parser::error(const location_type &, const std::string &m) { printf("%s; ", m.c_str()); }
static number make(int value) { return ++live, number(new int(value)); }
static int take(number value) { return value ? *value : 0; }
static const char *text, *at;
static int yylex(parser::value_type *value, parser::location_type *place) {
  place->begin.column = place->end.column = (int) (at - text) + 1;
  if (*at < '1' || *at > '9') return *at ? *at++ : 0;
  value->emplace<number>(make(*at++ - '0'));
  return parser::token::N;
}
#define COLUMN(where) (where).begin.column
#define PARSE parser().parse
}
)";

constexpr std::string_view rich_rules = R"(%locations
%define parse.error simple
%token <TYPE> N
%type <TYPE> s item first sum pair value term
%left '+'
%left '*'
%inline operator term
%%
top: s { printf("%d; ", take($s)); } ;
s: '=' item { $$ = $2; } | '>' first { $$ = $first; } | '(' sum ')' { $$ = $sum; }
 | '-' (N ',')* { $$ = make(1); } | '<' pair<N, first> { $$ = $2; } | '#' value { $$ = $2; }
 | '?' !'(' s[inner] { $$ = $inner; } | 'p' { printf("mid; "); } N { $$ = $3; }
 | 'k' x 'd' { $$ = make(2); } | 'l' y 'd' { $$ = make(3); }
 | 'k' y 'f' { $$ = make(4); } | 'l' x 'f' { $$ = make(5); } ;
x: 'c'+ ;
y: 'c'+ ;
item
  : ('a' N[a])? ('b' N[b] | 'B' N[b])? ('m' { printf("at %d; ", COLUMN(@b)); })? 'y' LONG N[lone]? 'e'[e]?
    { int all = take($a);
      all = 10 * all + take($b);
      all = 10 * all + take($lone);
      printf("%d to %d, b at %d; ", COLUMN(@$), COLUMN(@e), COLUMN(@b));
      $$ = make(all + 1); } ;
first: N 'a'? 'b'? 'c'? 'd'? 'e'? 'x'? ;
sum: (N[n] <TYPE>{ int so_far = take($$2); $$ = make(so_far + take($n)); }) ** ',' { $$ = make(take($1) + 1); } ;
pair<left, right>: left ':' right { int tens = take($left); $$ = make(10 * tens + take($right)); } ;
value: term | value[l] operator value[r] { int tens = take($l); $$ = make(10 * tens + take($r)); } ;
term: N { $$ = make(take($1) % 5 + 1); } ;
operator: '+' | '*' ;
%%
int main(int count, char **texts) {
  for (int i = 1; i < count; ++i) {
    text = at = texts[i];
    const int status = PARSE();
    printf("%d %d\n", status, live);
  }
})";

struct Values {
  const char* name;
  const char* declaration;
  const char* type;
  bool is_chained;
};

class PlainCovers : public testing::TestWithParam<Values> {
protected:
  static void replace(std::string& text, std::string_view from, std::string_view to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
      text.replace(at, from.size(), to);
  }

  static std::string run(const std::string& grammar, const kit::Command& generator, bool is_cxx) {
    const kit::Scratch scratch;
    scratch.write("g.y", grammar);
    scratch.must_run(generator + kit::Command{"-o", "g.c", "g.y"});
    scratch.must_run((is_cxx ? kit::Command{"c++", "-std=c++14"} : kit::Command{"cc", "-std=c11"}) +
                     kit::Command{"-Wall", "-Werror", "g.c", "-o", "g"});
    return scratch
        .must_run({"./g",     "=y",    "=a1B2my3e", "=b5mye", "=a7yD8", "=a1b2a", ">4bd",   "()",
                   "(1,2,3)", "(1,2,", "-1,2,",     "-",      "<3:4ax", "#1+2*3", "#1*2+3", "?>5",
                   "?(1)",    "p6",    "kccd",      "lcd",    "kcf",    "lcccf"})
        .out;
  }
};

TEST_P(PlainCovers, RunTheActionsAsTakinDoes) {
  const bool is_cxx = GetParam().declaration == nullptr;
  std::string grammar =
      is_cxx ? std::string(cxx_values) : GetParam().declaration + std::string(c_values);
  grammar += rich_rules;
  std::string options = "'D'?";
  for (char c = 'E'; GetParam().is_chained && c < 'Q'; ++c) options += fmt::format(" '{}'?", c);
  replace(grammar, "LONG", options);
  replace(grammar, "TYPE", GetParam().type);
  replace(grammar, "$$2", is_cxx ? "std::move($$)" : "$$");
  const std::string cover = cover_of(grammar, "lalr");
  EXPECT_EQ(cover.find("yyebnf_held") != std::string::npos, GetParam().is_chained);
  const std::string expected = run(grammar, {kit::takin_path(), "generate"}, is_cxx);
  EXPECT_THAT(expected, testing::HasSubstr("\nat 5; 2 to 9, b at 5; 124; 0 0\n"));
  EXPECT_EQ(run(cover, {"bison", "-Werror=conflicts-sr,conflicts-rr"}, is_cxx), expected) << cover;
}

INSTANTIATE_TEST_SUITE_P(
    , PlainCovers,
    testing::Values(Values{"members", "%union { int n; }\n", "n", false},
                    Values{"chained_members", "%union { int n; }\n", "n", true},
                    Values{"chained_types", "%define api.value.type union\n", "int", true},
                    Values{"chained_variants", nullptr, "number", true}),
    [](const auto& test) { return std::string(test.param.name); });

}  // namespace
}  // namespace takin::differential::lr_covers

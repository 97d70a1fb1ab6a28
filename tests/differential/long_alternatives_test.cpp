// Actions in alternatives with EBNF behave alike, whether those are multiplied out or chained.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "kit/process.h"

namespace takin::differential::long_alternatives {
namespace {

using kit::operator+;

// Values count themselves, so a leak or a second release shows in the last line.
constexpr std::string_view c_prologue = R"(%code {
#include <stdio.h>
static int live;
static void yyerror(const char *m) { printf("%s; ", m); }
static int make(int value) { return ++live, value; }
static int take(int value) { return live -= value != 0, value; }
#define PEEK(value) (value)
#define COLUMN(where) (where).first_column
#define PARSE yyparse
}
%union { int n; }
%token <n> N /[1-9]/ { $$ = make(*yybytes - '0'); }
%type <n> item first
%destructor { take($$); } <n>
)";

constexpr std::string_view cxx_prologue = R"(%language "c++"
%define api.value.type variant
%define api.value.automove
%define parse.assert
%code requires {
#include <cstdio>
#include <memory>
static int live;
struct Release { void operator()(int *value) const { --live; delete value; } };
using n = std::unique_ptr<int, Release>;
}
%code {
void yy::parser::error(const location_type &, const std::string &m) { printf("%s; ", m.c_str()); }
static n make(int value) { return ++live, n(new int(value)); }
static int PEEK(const n &value) { return value ? *value : 0; }
static int take(n value) { return PEEK(value); }
#define COLUMN(where) (where).begin.column
#define PARSE yy::parser().parse
}
%token <n> N /[1-9]/ { $$ = make(*yybytes - '0'); }
%type <n> item first
)";

// After `x y`, only the last token tells whether an item has started at x or at y, so a syntax
// error can come between the reductions of two tails.
constexpr std::string_view rules = R"(
%locations
%define parse.error simple
%%
item
  : 'x'? 'y' ('a' N[a])? ('b' N[b] | 'B' N[b])? N[lone]? 'c'? MIDDLE ('d' N[d])? 'e'[e]?
    { int sum = take($a);
      sum = 10 * sum + take($b);
      sum = 10 * sum + take($5);
      sum = 10 * sum + take($d);
      printf("%d at %d, b at %d, e at %d; ", sum, COLUMN(@$), COLUMN(@b), COLUMN(@e));
      if (sum == 9000) YYABORT;
      $$ = make(sum + 1); }
  ;
)";

constexpr std::string_view epilogue = R"(%%
int main(int count, char **texts) {
  for (int i = 1; i < count; ++i) {
    size_t size = 0;
    while (texts[i][size]) ++size;
    const int status = PARSE(texts[i], size);
    printf("%d %d\n", status, live);
  }
})";

struct Variant {
  const char* name;
  bool is_cxx;
  const char* flag;
};

class LongAlternatives : public testing::TestWithParam<Variant> {
protected:
  // `more` has the start symbol s.
  [[nodiscard]] static std::string run(bool is_chained, const std::string& middle,
                                       const std::string& more, const kit::Command& texts) {
    std::string grammar = fmt::format("%start s\n{}{}{}\nlong: 'L'",
                                      GetParam().is_cxx ? cxx_prologue : c_prologue, rules, more);
    grammar.replace(grammar.find("MIDDLE"), 6, middle);
    for (int i = 0; is_chained && i < 13; ++i) grammar += fmt::format(" \"k{}\"?", i);
    const kit::Scratch scratch;
    scratch.write("g.y", grammar + ";\n" + std::string(epilogue));
    scratch.must_run({kit::takin_path(), "generate", "g.y", "-o", "g.c", GetParam().flag});
    EXPECT_EQ(scratch.read("g.c").find("YYFILL_SLOT") != std::string::npos, is_chained);
    scratch.must_run(
        (GetParam().is_cxx ? kit::Command{"c++", "-std=c++14"} : kit::Command{"cc", "-std=c99"}) +
        kit::Command{"-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Werror", "-fsanitize=address",
                     "g.c", "-o", "g"});
    return scratch.must_run(kit::Command{"./g"} + texts).out;
  }
};

TEST_P(LongAlternatives, ActionsSeeValuesAndLocations) {
  const std::string more = R"(
s: '=' item[one] { take($one); } | '>' first { printf("%d; ", take($first)); } | long
 | '*' list ;
first: N 'a'? 'b'? 'c'? 'd'? 'e'? 'x'? ;
list: ('(' 'a'? 'b'? 'c'? 'd'? 'e'? N[v]? ')' <n>{ $$ = make(PEEK($$) + take($v) + 10); })+[all]
      { printf("%d; ", take($all)); } ;)";
  std::string grammar = more;
  // The old value of a round is the action's to release.
  if (!GetParam().is_cxx) grammar.replace(grammar.find("PEEK($$)"), 4, "take");
  const kit::Command texts{"=y",   "=xya1B23cmd4e", "=yb5m", "=y7md8",
                           "=ya9", "=ya1b2a",       ">4bd",  "*(a1)(e)(bd2)"};
  for (const bool is_chained : {false, true}) {
    if (!is_chained && GetParam().is_cxx) continue;  // It takes long to compile.
    EXPECT_EQ(run(is_chained, R"(('m' { printf("%d so far; ", PEEK($b)); })?)", grammar, texts),
              "0 at 2, b at 2, e at 2; 0 0\n"
              "2 so far; 1234 at 2, b at 7, e at 13; 0 0\n"
              "5 so far; 500 at 2, b at 4, e at 2; 0 0\n"
              "0 so far; 78 at 2, b at 2, e at 2; 0 0\n"
              "9000 at 2, b at 2, e at 2; 1 0\n"
              "1200 at 2, b at 6, e at 2; syntax error; 1 0\n"
              "4; 0 0\n"
              "33; 0 0\n")
        << is_chained;
  }
}

INSTANTIATE_TEST_SUITE_P(Engines, LongAlternatives,
                         testing::Values(Variant{"direct", false, "-Dparse.backend=direct"},
                                         Variant{"tables", false, "-Dparse.backend=tables"},
                                         Variant{"descent", false, "--top-down"},
                                         Variant{"variants", true, "-Dparse.backend=direct"},
                                         Variant{"variants_descent", true, "--top-down"}),
                         [](const auto& one) { return one.param.name; });

class InterruptedChains : public LongAlternatives {};

// Without default reductions, the parser finds the error while some values are in slots.
TEST_P(InterruptedChains, DestroyTheirValues) {
  const std::string more = R"(
s: item '!' { take($item); } | 'x' item '?' { take($item); } | '(' item ')' { take($item); }
 | error '.' item { take($item); } | long | '>' first { take($first); } ;
first: N;)";
  EXPECT_EQ(run(true, "", more, {"xya1b2!", "xya1b2?", "xya1b2)", "xya1b2).y"}),
            "1200 at 1, b at 6, e at 1; 0 0\n"
            "1200 at 2, b at 6, e at 2; 0 0\n"
            "syntax error; 1 0\n"
            "syntax error; 0 at 9, b at 9, e at 9; 0 0\n");
}

INSTANTIATE_TEST_SUITE_P(
    Engines, InterruptedChains,
    testing::Values(Variant{"plain", false, "-Dlr.default-reduction=consistent"},
                    Variant{"variants", true, "-Dlr.default-reduction=consistent"}),
    [](const auto& one) { return one.param.name; });

}  // namespace
}  // namespace takin::differential::long_alternatives

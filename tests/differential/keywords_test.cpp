// The lexer of a parser with actions looks keywords up as the runtime does.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "kit/process.h"

namespace takin::differential {
namespace {

TEST(BuiltInLexer, LooksKeywordsUpByModeAndInEitherCase) {
  std::string many;
  for (int i = 0; i < 3000; ++i) many += fmt::format(" | \"k{}\"", i * 7919);
  const kit::Scratch scratch;
  scratch.write("g.y", R"(%code {
#include <stdio.h>
#include <string.h>
static void yyerror(const char *m) { puts(m); }
}
%define lex.case-insensitive
%mode default other
%token NAME /\p{XID_Start}\p{XID_Continue}*/ { putchar('n'); }
%skip / /
%mode default %token IN "in" %push other { putchar('<'); }
%mode other %token OUT "out" %pop { putchar('>'); }
%%
s: (NAME | IN | OUT | keyword { putchar('k'); })* ;
keyword: "a_keyword_of_thirty_one_letters" )" +
                           many + R"( ;
%%
int main(int argc, char **argv) { return yyparse(argv[argc - 1], strlen(argv[argc - 1])); }
)");
  scratch.must_run({kit::takin_path(), "generate", "g.y", "-o", "g.c"});
  scratch.must_run({"cc", "-std=c99", "-Wall", "-Wconversion", "-Werror", "g.c", "-o", "g"});
  const char* const text = "out In in k0 oUT iné K7919 k7918 A_keyword_of_thirty_one_letters";
  EXPECT_EQ(scratch.must_run({"./g", text}).out, "n<nn>nknk");
}

}  // namespace
}  // namespace takin::differential

#include "differential/agreement.h"

#include <gtest/gtest.h>

#include "differential/recording.h"

namespace takin::differential {

std::string agreed_output(const std::string& grammar, const std::string& input,
                          const kit::Command& compiler, const kit::Command& flags,
                          const std::vector<std::string>& back_ends) {
  using kit::operator+;
  const auto output_with = [&](const kit::Command& generator) {
    const kit::Scratch scratch;
    scratch.write("g.y", grammar);
    scratch.must_run(generator + flags + kit::Command{"-o", "g.c", "g.y"});
    scratch.must_run(compiler +
                     kit::Command{"-Werror=implicit-function-declaration", "g.c", "-o", "g"});
    return scratch.run({"./g"}, input).out;
  };
  std::string expected = output_with({"bison"});
  for (const std::string& back_end : back_ends) {
    EXPECT_EQ(output_with(takin_bison(back_end)), expected) << back_end;
  }
  return expected;
}

std::string c_program(std::string_view grammar, std::string_view main) {
  return "%code top {\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n}\n"
         "%code { int yylex(void); void yyerror(const char *); }\n" +
         std::string(grammar) + R"(
%%
int yylex(void) { const int c = getchar(); return c == EOF ? 0 : c; }
void yyerror(const char *message) { puts(message); }
)" + std::string(main);
}

}  // namespace takin::differential

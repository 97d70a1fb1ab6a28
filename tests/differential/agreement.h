// Whole programs that must print the same, whether Bison or takin has made their parser.
#pragma once

#include <string>

#include "kit/process.h"

namespace takin::differential {

// Runs the program with Bison and with each of takin's `back_ends`, and returns the output that
// they agree on.
[[nodiscard]] std::string agreed_output(const std::string& grammar, const std::string& input,
                                        const kit::Command& compiler = {"cc"},
                                        const kit::Command& flags = {},
                                        const std::vector<std::string>& back_ends = {"auto"});

// Its lexer returns the characters of standard input, and its yyerror prints a line.
[[nodiscard]] std::string c_program(std::string_view grammar,
                                    std::string_view main = "int main(void) { return yyparse(); }");

}  // namespace takin::differential

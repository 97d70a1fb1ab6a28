#include <iostream>

#include "product_parser.hpp"

int yylex(int* value, const char*& text) {
  const char c = *text;
  if (c != '\0') ++text;
  if (c < '0' || c > '9') return c;
  *value = c - '0';
  return yy::parser::token::DIGIT;
}

void yy::parser::error(const std::string& message) {
  std::cerr << message << '\n';
}

int main() {
  const char* text = "2*3*7";
  int result = 0;
  return yy::parser(text, result).parse() == 0 && result == 42 ? 0 : 1;
}

#include <stdio.h>

#include "sum.h"

int yylex(const char** text) {
  const char c = **text;
  if (c != '\0') ++*text;
  if (c < '0' || c > '9') return c;
  yylval = c - '0';
  return DIGIT;
}

void yyerror(const char** text, const char* message) {
  fprintf(stderr, "%s before \"%s\"\n", message, *text);
}

int main(int argc, char** argv) {
  const char* text = argc > 1 ? argv[1] : "";
  return yyparse(&text);
}

/* A calculator that reads a sum on each line. Bison takes this file too.

     takin generate examples/calculator.y -o calculator.c
     cc calculator.c -o calculator
     echo '1 + 2 * 3' | ./calculator */

%code {
#include <ctype.h>
#include <stdio.h>

static int yylex(void);
static void yyerror(const char *message);
}

%define api.value.type {double}
%token NUMBER
%left '+' '-'
%left '*' '/'
%precedence NEGATION

%%

lines
  : %empty
  | lines sum '\n'          { printf("%g\n", $sum); }
  | lines error '\n'        { yyerrok; }
  ;

sum
  : NUMBER
  | sum '+' sum             { $$ = $1 + $3; }
  | sum '-' sum             { $$ = $1 - $3; }
  | sum '*' sum             { $$ = $1 * $3; }
  | sum '/' sum             { $$ = $1 / $3; }
  | '-' sum %prec NEGATION  { $$ = -$2; }
  | '(' sum ')'             { $$ = $2; }
  ;

%%

static int yylex(void) {
  int c;
  do c = getchar(); while (c == ' ' || c == '\t' || c == '\r');
  if (!isdigit(c)) return c == EOF ? YYEOF : c;
  ungetc(c, stdin);
  return scanf("%lf", &yylval) == 1 ? NUMBER : YYUNDEF;
}

static void yyerror(const char *message) {
  fprintf(stderr, "%s\n", message);
}

int main(void) {
  return yyparse();
}

/* The opening example of Čulik and Cohen, "LR-Regular Grammars", as a calculator. Each line
   compares two numbers with `=` or two sets with `==`. Both are written with digits and + - *, but
   for sets a digit is the set of itself, and - binds tightest.

     takin generate examples/sets.y -o sets.c
     cc sets.c -o sets
     printf '%s\n' '(1 + 2) * 3 - 1 = 8' '(1 + 2) * 2 - 1 == 2' | ./sets

   The first digit cannot be parsed until the comparison is seen, any distance away. Bison 3.8.2
   says:

     sets.y: warning: 4 reduce/reduce conflicts [-Wconflicts-rr]

   and its parser rejects the second line. */

%code {
#include <stdio.h>

static int yylex(void);
static void yyerror(const char *message);
}

%define api.value.type {unsigned}
%token DIGIT SAME "=="

%%

lines
  : %empty
  | lines sum '=' sum '\n'          { printf("%s numbers\n", $2 == $4 ? "equal" : "different"); }
  | lines set "==" set '\n'         { printf("%s sets\n", $2 == $4 ? "equal" : "different"); }
  ;

sum
  : product
  | sum '+' product                 { $$ = $1 + $3; }
  | sum '-' product                 { $$ = $1 - $3; }
  ;
product
  : number
  | product '*' number              { $$ = $1 * $3; }
  ;
number
  : DIGIT
  | '(' sum ')'                     { $$ = $2; }
  ;

set
  : intersection
  | set '+' intersection            { $$ = $1 | $3; }
  ;
intersection
  : difference
  | intersection '*' difference     { $$ = $1 & $3; }
  ;
difference
  : members
  | difference '-' members          { $$ = $1 & ~$3; }
  ;
members
  : DIGIT                           { $$ = 1u << $1; }
  | '(' set ')'                     { $$ = $2; }
  ;

%%

static int yylex(void) {
  int c;
  do c = getchar(); while (c == ' ' || c == '\t' || c == '\r');
  if (c == '=') {
    if ((c = getchar()) == '=') return SAME;
    ungetc(c, stdin);
    return '=';
  }
  if (c < '0' || c > '9') return c == EOF ? YYEOF : c;
  yylval = (unsigned) (c - '0');
  return DIGIT;
}

static void yyerror(const char *message) {
  fprintf(stderr, "%s\n", message);
}

int main(void) {
  return yyparse();
}

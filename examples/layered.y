/* A calculator with a nonterminal for each level of precedence. It is left-recursive, and yet
   `takin generate --top-down` turns it into recursive descent, with the same actions. */
%code {
#include <ctype.h>
#include <stdio.h>

static int yylex(void);
static void yyerror(const char *message);
}

%define api.value.type {double}
%token NUMBER "number"

%%

lines: %empty | lines sum '\n' { printf("%g\n", $2); } ;

sum
  : sum '+' term { $$ = $1 + $3; }
  | sum '-' term { $$ = $1 - $3; }
  | term
  ;

term
  : term '*' factor { $$ = $1 * $3; }
  | term '/' factor { $$ = $1 / $3; }
  | factor
  ;

factor
  : "number"
  | '-' factor { $$ = -$2; }
  | '(' sum ')' { $$ = $2; }
  ;

%%

static int yylex(void) {
  int c;
  while ((c = getchar()) == ' ' || c == '\t') continue;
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

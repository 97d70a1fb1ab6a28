/* Which nonterminal a lone name is depends on the word before it and on the mark after it. The
   grammar is LR(1), but yacc merges the two states and has two reduce/reduce conflicts.
   `takin transform --to lalr` adds the one rule that yacc needs. */
%{
#include <stdio.h>

static int yylex(void);
static void yyerror(const char *message);
%}

%token NAME LET NEW

%%

statement
  : LET variable '='
  | LET type '('
  | NEW variable '('
  | NEW type '='
  ;

variable: NAME { puts("a variable"); } ;

type: NAME { puts("a type"); } ;

%%

static int yylex(void) {
  const int c = getchar();
  return c == 'l' ? LET : c == 'n' ? NEW : c == 'x' ? NAME : c == '\n' ? 0 : c;
}

static void yyerror(const char *message) {
  fprintf(stderr, "%s\n", message);
}

int main(void) {
  return yyparse();
}

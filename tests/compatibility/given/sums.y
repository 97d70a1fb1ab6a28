/* For the programs: the built-in lexer, actions in EBNF, and the functions in C. */
%code {
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static void yyerror(int *tokens, const char *message) {
  printf("error after %d tokens, %d\n", *tokens, message[0] != 0);
}
}
%locations
%parse-param {int *tokens}
%union { long number; }
%token <number> NUMBER /\d+/ { $$ = atol(yytext); ++*tokens; }
%token <number> WORD /[a-z]+/ { $$ = yyleng + (yybytes[0] == 'x'); return NUMBER; }
%skip /\s+/
%nterm <number> sum
%%
all: (sum[one] ';' { printf("%ld at %d:%d\n", $one, @one.first_line, @one.first_column); })+ ;
sum: NUMBER[sign]? '(' (NUMBER[term] <number>{ $$ += $term; }) ** ',' ')' { $$ = $sign * 100 + $3; } ;
%%
int main(void) {
  const char *good = "(1, 2, xy);\n 7 ();", *bad = "(1, 2 3);";
  int tokens = 0;
  printf("%d\n", yyparse(good, strlen(good), &tokens));
  printf("%d\n", yyparse(bad, strlen(bad), &tokens));
  return 0;
}

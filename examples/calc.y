/* A whole program in one file: the built-in lexer, EBNF, and actions in C.

     takin generate examples/calc.y -o calc.c && cc calc.c -o calc -lm
     ./calc < examples/inputs/sample.calc  */

%code {
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static double variables[26];

static void yyerror(const char *message) {
  fprintf(stderr, "%d:%d: %s\n", yylloc.first_line, yylloc.first_column, message);
}
}

%define api.value.type union
%define parse.error detailed
%locations

%token <double> NUMBER "number" /\d+(\.\d+)?([eE][+-]?\d+)?/ { $$ = strtod(yytext, NULL); }
%token <int> NAME "variable" /[a-z]/ { $$ = yytext[0] - 'a'; }
%skip /\s+/ /#.*/

%type <double> expr
%left '+' '-'
%left '*' '/'
%precedence NEGATION
%right '^'

%%

program: statement* ;

statement
  : "print" (expr { printf("%g\n", $expr); }) ++ ',' ';'
  | NAME '=' expr ';'              { variables[$NAME] = $expr; }
  | error ';'
  ;

expr
  : NUMBER
  | NAME                           { $$ = variables[$1]; }
  | expr '+' expr                  { $$ = $1 + $3; }
  | expr '-' expr                  { $$ = $1 - $3; }
  | expr '*' expr                  { $$ = $1 * $3; }
  | expr '/' expr                  { $$ = $1 / $3; }
  | expr '^' expr                  { $$ = pow($1, $3); }
  | '-' expr %prec NEGATION        { $$ = -$2; }
  | '(' expr ')'                   { $$ = $2; }
  | "sum" '(' (expr[term] <double>{ $$ += $term; }) ** ',' ')'  { $$ = $3; }
  ;

%%

int main(void) {
  static char text[1 << 20];
  const size_t size = fread(text, 1, sizeof text, stdin);
  if (size == sizeof text) return fputs("the input is too long\n", stderr), 2;
  return yyparse(text, size) != 0 || yynerrs > 0;
}

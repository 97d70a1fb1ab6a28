/* Adds up digits, with the interface of C. */

%code provides {
int yylex(const char **text);
void yyerror(const char **text, const char *message);
}
%code {
#include <stdio.h>
}

%param {const char **text}
%token DIGIT

%%

line: sum                 { printf("%d\n", $1); };
sum: term | sum '+' term  { $$ = $1 + $3; };
term: DIGIT | '(' sum ')' { $$ = $2; };

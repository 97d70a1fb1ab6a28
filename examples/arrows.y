/* Arrow functions and destructuring, as in JavaScript. It prints each line's tree.

     takin generate examples/arrows.y -o arrows.c
     cc arrows.c -o arrows
     echo '(a, b = [c]) => [a, b] = (b, a)' | ./arrows

   Whether `(a, b = 1` starts parameters or an expression shows only after the matching `)`, and
   whether `[a, b` is a pattern or an array only after the matching `]`. Bison 3.8.2 says:

     arrows.y: warning: 6 reduce/reduce conflicts [-Wconflicts-rr]

   and its parser rejects the line above. `takin check examples/arrows.y` shows how takin decides. */

%code {
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

static int yylex(void);
static void yyerror(const char *message);
static const char *node(const char *format, const char *left, const char *right);
}

%define api.value.type {const char *}
%token NAME NUMBER ARROW "=>"

%%

lines
  : %empty
  | lines expression '\n'               { puts($expression); }
  ;

expression
  : operand
  | NAME '=' expression                 { $$ = node("assign(%s, %s)", $1, $3); }
  | pattern '=' expression              { $$ = node("assign(%s, %s)", $1, $3); }
  | '(' targets ')' "=>" expression     { $$ = node("function(%s: %s)", $2, $5); }
  ;

operand
  : NAME
  | NUMBER
  | '(' expressions ')'                 { $$ = node("sequence(%s%s)", $2, ""); }
  | '[' expressions ']'                 { $$ = node("array(%s%s)", $2, ""); }
  ;

expressions
  : expression
  | expressions ',' expression          { $$ = node("%s, %s", $1, $3); }
  ;

pattern
  : '[' targets ']'                     { $$ = node("pattern(%s%s)", $2, ""); }
  ;

targets
  : target
  | targets ',' target                  { $$ = node("%s, %s", $1, $3); }
  ;

target
  : NAME
  | NAME '=' expression                 { $$ = node("default(%s, %s)", $1, $3); }
  | pattern
  ;

%%

/* Nothing is freed: the program is short-lived. */
static const char *node(const char *format, const char *left, const char *right) {
  const size_t size = (size_t) snprintf(NULL, 0, format, left, right) + 1;
  char *text = (char *) malloc(size);
  if (text == NULL) abort();
  snprintf(text, size, format, left, right);
  return text;
}

static int yylex(void) {
  char word[64];
  int c;
  do c = getchar(); while (c == ' ' || c == '\t' || c == '\r');
  if (c == '=') {
    if ((c = getchar()) == '>') return ARROW;
    ungetc(c, stdin);
    return '=';
  }
  if (!isalnum(c)) return c == EOF ? YYEOF : c;
  ungetc(c, stdin);
  if (scanf("%63[A-Za-z0-9_]", word) != 1) return YYUNDEF;
  yylval = node("%s%s", word, "");
  return isdigit(c) ? NUMBER : NAME;
}

static void yyerror(const char *message) {
  fprintf(stderr, "%s\n", message);
}

int main(void) {
  return yyparse();
}

/* A table of comma-separated values, whose rows must all be as wide as its header. No context-free
   grammar says that. Each cell meets the name of its column, and the program prints both:

       $ printf 'name,age\nAda,36\n' | ./table
       name=Ada age=36

   The columns lie on the parser's stacks, on either side of a cursor:

       start  used … used  cursor  column … column  unread input                                  */
%code {
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int yylex(void);
static void yyerror(const char *message);
static int line = 1;
}

%define api.value.type union
%token <char *> TEXT
%type <char *> column used
%destructor { free($$); } <char *>

%%

table: start cursor columns ;
columns: %empty | column columns { free($1); } ;

/* Each name in the header becomes a column. */
(start header): %empty ;
(used header): header TEXT { $$ = $2; } ;
rewind: header '\n' ;

/* A cell travels left past the columns that wait, and takes the first of them. Symbols that stand on
   both sides of a rule keep their values. */
(TEXT column): column TEXT ;
(used cursor): cursor TEXT column { printf("%s=%s ", $3, $2); free($2); $$ = $3; } ;

/* A row can end only when no column waits. Then all of them wait again. */
rewind: cursor '\n' { putchar('\n'); } ;
(rewind column): used rewind { $$2 = $1; } ;
(start cursor): start rewind { ++line; } ;

%%

static int yylex(void) {
  static int after_comma;
  char text[256];
  size_t length = 0;
  int c;
  while ((c = getchar()) != EOF && c != ',' && c != '\n') {
    if (length + 1 < sizeof text) text[length++] = (char) c;
  }
  if (length == 0 && c != ',' && !after_comma) return c == EOF ? YYEOF : c;
  after_comma = c == ',';
  if (!after_comma) ungetc('\n', stdin);
  text[length] = '\0';
  yylval.TEXT = (char *) malloc(length + 1);
  if (yylval.TEXT == NULL) abort();
  strcpy(yylval.TEXT, text);
  return TEXT;
}

static void yyerror(const char *message) {
  fprintf(stderr, "line %d: %s: the row is not as wide as the header\n", line, message);
}

int main(void) {
  return yyparse();
}

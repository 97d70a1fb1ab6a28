/* A C parser for the fuzzer, with lexer modes, deciders of each kind, error rules and destructors.
   An action tells its rule by its line, so each alternative keeps to one. */

%code {
#include "fuzz/traced.h"

#define TOKEN(text, where) trace_token(trace, text, (where).first_line, (where).first_column)
#define NODE() trace_reduction(trace, __LINE__)
#define DROP(value) trace_drop(trace, value)

static void yyerror(const YYLTYPE *where, struct Trace *trace, const char *message) {
  trace_error(trace, message, where->first_line, where->first_column);
}
}
%code requires { struct Trace; }

%define api.pure full
%define api.value.type union
%define parse.error detailed
%locations
%parse-param {struct Trace *trace}

%token <struct Value *> NAME /[a-zα-ω_]\w*/ { $$ = TOKEN(yytext, @$); }
%token <struct Value *> NUMBER /\d+(\.\d+)?/ { $$ = TOKEN(yytext, @$); }
%token <struct Value *> STRING /"([^"\\\n]|\\.)*"/ { $$ = TOKEN(yytext, @$); }
/* Where it fails, the lexer has to back up far. */
%token RULER /(--)+\|/
%token OPEN /`/ %push template
%token '{' %push default
%token '}' %pop
%skip /[ \t\n]+/ /\/\/.*/
%mode default comment
%skip /\/\*/ %push comment
%mode comment
%skip /\*\// %pop
%skip /[^*\/]+|[*\/]/
%mode template
%token <struct Value *> TEXT /([^`\\$]|\\.)+|\$/ { $$ = TOKEN(yytext, @$); }
%token SUBSTITUTION "${" %push default
%token CLOSE "`" %pop

%type <struct Value *> statements statement labels keys label key values value operation operand
%type <struct Value *> parameters parameter parts
%destructor { DROP($$); } <*>

%left '+' '-'
%left '*'

%%

program: statements                      { DROP($1); DROP(NODE()); } ;

statements
  : %empty                               { $$ = NODE(); }
  | statements statement                 { DROP($1); DROP($2); $$ = NODE(); }
  ;

statement
  : value ';'                            { DROP($1); $$ = NODE(); }
  | "let" NAME '=' value ';'             { DROP($2); DROP($4); $$ = NODE(); }
  | "case" labels ':'                    { DROP($2); $$ = NODE(); }
  | "case" keys RULER                    { DROP($2); $$ = NODE(); }
  | '{' statements '}'                   { DROP($2); $$ = NODE(); }
  | error ';'                            { $$ = NODE(); }
  ;

labels
  : label
  | labels label                         { DROP($1); DROP($2); $$ = NODE(); }
  ;
keys
  : key
  | keys key                             { DROP($1); DROP($2); $$ = NODE(); }
  ;
label: NAME                              { DROP($1); $$ = NODE(); } ;
key: NAME                                { DROP($1); $$ = NODE(); } ;

values
  : value
  | values ',' value                     { DROP($1); DROP($3); $$ = NODE(); }
  ;

value
  : operation
  | NAME '=' value                       { DROP($1); DROP($3); $$ = NODE(); }
  | '(' parameters ')' "=>" value        { DROP($2); DROP($5); $$ = NODE(); }
  ;

parameters
  : parameter
  | parameters ',' parameter             { DROP($1); DROP($3); $$ = NODE(); }
  ;
parameter
  : NAME                                 { DROP($1); $$ = NODE(); }
  | NAME '=' value                       { DROP($1); DROP($3); $$ = NODE(); }
  ;

operation
  : operand
  | operation '+' operation              { DROP($1); DROP($3); $$ = NODE(); }
  | operation '-' operation              { DROP($1); DROP($3); $$ = NODE(); }
  | operation '*' operation              { DROP($1); DROP($3); $$ = NODE(); }
  ;

operand
  : NAME                                 { DROP($1); $$ = NODE(); }
  | NUMBER
  | STRING
  | '-' operand                          { DROP($2); $$ = NODE(); }
  | '(' values ')'                       { DROP($2); $$ = NODE(); }
  | '[' values ']'                       { DROP($2); $$ = NODE(); }
  | '[' error ']'                        { $$ = NODE(); }
  | OPEN parts CLOSE                     { DROP($2); $$ = NODE(); }
  ;

parts
  : %empty                               { $$ = NODE(); }
  | parts TEXT                           { DROP($1); DROP($2); $$ = NODE(); }
  | parts "${" value '}'                 { DROP($1); DROP($3); $$ = NODE(); }
  ;

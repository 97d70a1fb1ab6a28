/* A header that builds trees, for the fuzzer: examples/script.y cut down to what is quick to analyse
   under the sanitizers. It has modes, EBNF, labels, and deciders of each kind. */

%token NAME "name" /[a-zA-Zα-ω_]\w*/
%token NUMBER "number" /\d+(\.\d+)?/
%token STRING "string" /"([^"\\\n]|\\.)*"/
%token RULER /(--)+\|/
%token OPEN "template" /`/ %push template
%token '{' %push default
%token '}' %pop
%skip /[ \t\n]+/ /\/\/.*/
%mode default comment
%skip /\/\*/ %push comment
%mode comment
%skip /\*\// %pop /./
%mode template
%token TEXT "text" /([^`\\$]|\\.)+|\$/
%token SUBSTITUTION "${" %push default
%token CLOSE "`" %pop

%left '+' '-'
%nonassoc '<'

%%

program: statement* ;
statement
  : ("let" NAME[name] '=')? value[value] ';'
  | "case" (label+ ':' | key+ RULER)
  | '{' statement[body]* '}'
  ;
label: NAME ;
key: NAME ;
value: operation | '(' parameter[parameters] ++ ',' ')' "=>" value[body] ;
parameter: NAME ('=' value[default])? ;
operation: operand | operation[left] ('+' | '-' | '<') operation[right] ;
operand
  : NAME | NUMBER | STRING | '-' operand
  | '(' (NAME '=' value | value) ++ ',' ')'
  | '[' value[items] ** ',' ']'
  | OPEN (TEXT | "${" value '}')* CLOSE
  ;

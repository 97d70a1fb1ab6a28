/* A configuration language. Its keywords take either case, its comments nest, and its strings can
   hold ${references}.

     takin parse examples/config.y examples/inputs/sample.conf  */

%define lex.case-insensitive

%token NAME "name" /[\p{XID_Start}_][\p{XID_Continue}-]*/
%token NUMBER "number" /-?\d+(\.\d+)?(ms|s|m|h|[kmg]b)?/i
%token OPEN_QUOTE "string" /"/ %push string
%token '{' %push default
%token '}' %pop
%skip /\s+/ /#.*/

%mode default comment
%skip /\/\*/ %push comment

%mode comment
%skip /\*\// %pop
%skip /[^*\/]+|[*\/]/

%mode string
%token TEXT "text" /([^"\\$\n]|\\["\\$nt])+/
%token REFERENCE "${" %push default
%token CLOSE_QUOTE "\"" %pop

%%

file: entry* ;

entry: setting | section | include ;
setting: path[key] '=' value[value] ';' ;
section: NAME[kind] string[title]? '{' entry[entries]* '}' ;
include: "include" string[file] ("if" path[condition])? ';' ;

value: NUMBER | string | "true" | "false" | path | list ;
list: '[' (value[items] ++ ',' ','?)? ']' ;
path: NAME[parts] ++ '.' ;
string: OPEN_QUOTE (TEXT[parts] | "${" path[parts] '}')* CLOSE_QUOTE ;

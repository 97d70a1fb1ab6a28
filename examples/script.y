/* A language like JavaScript. Whether `(a, b = f(x))` is an expression or the parameters of an
   arrow function shows only after its closing bracket, so no LR(k) parser can take this grammar.

     takin check examples/script.y
     takin parse examples/script.y examples/inputs/sample.script  */

%token NAME "name" /[\p{XID_Start}_$][\p{XID_Continue}$]*/
%token NUMBER "number" /\d+(\.\d+)?([eE][+-]?\d+)?|0[xX][0-9a-fA-F]+/
%token STRING "string" /"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'/
%token OPEN_TEMPLATE "template" /`/ %push template
%token '{' %push default
%token '}' %pop
%skip /\s+/ /\/\/.*/ /\/\*([^*]|\*+[^*\/])*\*+\//

%mode template
%token TEXT "text" /([^`\\$]|\\.)+|\$/
%token SUBSTITUTION "${" %push default
%token CLOSE_TEMPLATE "`" %pop

%precedence WITHOUT_ELSE
%precedence "else"
%left "||"
%left "&&"
%left "==" "!="
%left '<' '>' "<=" ">="
%left '+' '-'
%left '*' '/' '%'

%%

program: statement* ;

statement
  : declaration ';'
  | expression ';'
  | function
  | block
  | "if" '(' expression[test] ')' statement[then] %prec WITHOUT_ELSE
  | "if" '(' expression[test] ')' statement[then] "else" statement[otherwise]
  | "while" '(' expression[test] ')' statement[body]
  | "for" '(' "const" NAME[name] "of" expression[source] ')' statement[body]
  | "return" expression[value]? ';'
  | ("break" | "continue") ';'
  ;
declaration: ("let" | "const") binding[bindings] ++ ',' ;
binding: NAME[name] ('=' value[value])? ;
function: "function" NAME[name] '(' binding[parameters] ** ',' ')' block[body] ;
block: '{' statement[statements]* '}' ;

expression: value ++ ',' ;
value: operation | arrow | assignment | conditional ;
arrow: (NAME[parameters] | '(' binding[parameters] ** ',' ')') "=>" (value | block)[body] ;
assignment: operand[target] ('=' | "+=" | "-=")[operator] value[value] ;
conditional: operation[test] '?' value[then] ':' value[otherwise] ;

operation
  : unary
  | operation[left]
    ("||" | "&&" | "==" | "!=" | '<' | '>' | "<=" | ">=" | '+' | '-' | '*' | '/' | '%')[operator]
    operation[right]
  ;
unary: operand | ('!' | '-')[operator] unary[operand] ;
operand
  : NAME | NUMBER | STRING | "true" | "false" | "null" | template | call | member
  | '[' value[items] ** ',' ']'
  | '(' expression ')'
  ;
call: operand[callee] '(' value[arguments] ** ',' ')' ;
member: operand[object] ('.' NAME[name] | '[' expression[index] ']') ;
template: OPEN_TEMPLATE (TEXT[parts] | "${" expression[parts] '}')* CLOSE_TEMPLATE ;

/* Lua 5.4, with the names of section 9 of its reference manual.

     takin parse languages/lua.y FILE.lua

   What it needs from takin:
   - %until, since the opening of a long bracket says how it closes: [==[ … ]==].
   - Lookahead in patterns, since `3x` and `1..2` are bad numerals, and not two tokens.
   - %inline, so that each operator in `exp binop exp` brings its own precedence.
   - A precedence for '(', since `a = f (g)()` could be one statement or two. Lua reads one.
   It is then LALR(1), with no decider and no fork.

   Left to later checks: that a goto has its label, that `break` is in a loop and `...` in a
   function that takes it, the names and the uses of attributes, and the range of \u{…}.

   Strings must be UTF-8. Lua skips any first line that starts with #, and this one with #!.  */

%token Name "name" /[A-Za-z_]\w*/

%token Numeral "numeral" /(\d+\.?\d*|\.\d+)(e[+-]?\d+)?(?![\w.])/i
%token Numeral /0x([\da-f]+\.?[\da-f]*|\.[\da-f]+)(p[+-]?\d+)?(?![\w.])/i

%token LiteralString "string" /\[(=*)\[/ %until "]\1]"
%token LiteralString /"([^"\\\n]|\\([abfnrtv\\"'\n]|z\s*|x[\da-fA-F]{2}|u\{[\da-fA-F]+\}|\d\d?(?!\d)|[01]\d\d|2[0-4]\d|25[0-5]))*"/
%token LiteralString /'([^'\\\n]|\\([abfnrtv\\"'\n]|z\s*|x[\da-fA-F]{2}|u\{[\da-fA-F]+\}|\d\d?(?!\d)|[01]\d\d|2[0-4]\d|25[0-5]))*'/

%token Shebang "#! line" /#!.*/

%skip /\s+/
%skip /--\[(=*)\[/ %until "]\1]"
%skip /--.*/

%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'

// Where a parenthesis can start the arguments of a call, it does.
%precedence COMPLETE
%precedence '('

// These have no nodes in the tree.
%inline stat var prefixexp args fieldsep binop unop

%%

chunk: Shebang? block[body] ;

block: (stat[stats] | ';')* retstat[stats]? ;

// Statements

stat
  : assignment
  | functioncall %prec COMPLETE
  | label
  | breakstat
  | gotostat
  | dostat
  | whilestat
  | repeatstat
  | ifstat
  | numericfor
  | genericfor
  | functionstat
  | localfunction
  | localstat
  ;

assignment: var[targets] ++ ',' '=' exp[values] ++ ',' ;
label: "::" Name[name] "::" ;
breakstat: "break" ;
gotostat: "goto" Name[name] ;
dostat: "do" block[body] "end" ;
whilestat: "while" exp[condition] "do" block[body] "end" ;
repeatstat: "repeat" block[body] "until" exp[condition] ;
retstat: "return" exp[values] ** ',' ';'? ;

ifstat: "if" exp[condition] "then" block[body] elseif[elseifs]* ("else" block[otherwise])? "end" ;
elseif: "elseif" exp[condition] "then" block[body] ;

numericfor
  : "for" Name[name] '=' exp[start] ',' exp[limit] (',' exp[step])? "do" block[body] "end" ;
genericfor: "for" Name[names] ++ ',' "in" exp[values] ++ ',' "do" block[body] "end" ;

functionstat: "function" funcname[name] funcbody[function] ;
funcname: Name[names] ++ '.' (':' Name[method])? ;
localfunction: "local" "function" Name[name] funcbody[function] ;

localstat: "local" attname[names] ++ ',' ('=' exp[values] ++ ',')? ;
attname: Name[name] ('<' Name[attrib] '>')? ;

// Expressions

exp
  : "nil" | "false" | "true" | Numeral | LiteralString | "..."
  | functiondef
  | prefixexp %prec COMPLETE
  | tableconstructor
  | binary
  | unary
  ;

binary: exp[left] binop[operator] exp[right] ;
unary: unop[operator] exp[operand] %prec UNARY ;

binop
  : '+' | '-' | '*' | '/' | "//" | '^' | '%'
  | '&' | '~' | '|' | ">>" | "<<" | ".."
  | '<' | "<=" | '>' | ">=" | "==" | "~="
  | "and" | "or"
  ;
unop: '-' | "not" | '#' | '~' ;

prefixexp: var | functioncall | parenthesized ;
parenthesized: '(' exp[value] ')' ;

var: Name | index | member ;
index: prefixexp[table] '[' exp[key] ']' ;
member: prefixexp[table] '.' Name[name] ;

functioncall: prefixexp[callee] (':' Name[method])? args ;
args: '(' exp[arguments] ** ',' ')' | (tableconstructor | LiteralString)[arguments] ;

functiondef: "function" funcbody[function] ;
funcbody
  : '(' (Name[parameters] ++ ',' (',' "..."[varargs])? | "..."[varargs])? ')' block[body] "end" ;

tableconstructor: '{' (field[fields] ++ fieldsep fieldsep?)? '}' ;
field: ('[' exp[key] ']' '=' | Name[name] '=')? exp[value] ;
fieldsep: ',' | ';' ;

/* Python 3.11, with the names of the full grammar in its language reference.

     takin parse languages/python.y FILE.py

   What it needs from takin:
   - %indent, for blocks, and %join, for a backslash at the end of a line.
   - %soft, since `match`, `case` and `_` are also names, and !"_" where a pattern binds a name.
   - Lookahead in patterns, so that """ is never an empty string and a quote.
   - %inline, for the precedence of operators, and for a tree with one level to each expression.
   - Parameters, since a lambda's parameters are those of a function without the annotations.
   - Deciders, where Python's own parser backtracks. Only what comes later tells whether `a, b` and
     `(a)` are targets or values, and whether `match (x)` starts a match statement.
   There is no fork.

   Left to later checks: that the items of a target in brackets are targets too, and those of a
   `with` are plain expressions; what is inside an f-string; the escapes in strings, and that bytes
   are ASCII; and that no parameter without a default follows one with a default. Like ast.parse, it
   also leaves all that depends on scopes, such as a `return` outside a function.

   The text must be UTF-8, whatever encoding a comment in it names.  */

%token NAME "name" /[\p{XID_Start}_]\p{XID_Continue}*/
%soft "match" "case" "_"

%token NUMBER "number" /[1-9](_?\d)*|0(_?0)*|0b(_?[01])+|0o(_?[0-7])+|0x(_?[\da-f])+/i
%token NUMBER /(\d(_?\d)*\.(\d(_?\d)*)?|\.\d(_?\d)*)(e[+-]?\d(_?\d)*)?|\d(_?\d)*e[+-]?\d(_?\d)*/i
%token IMAGINARY "imaginary number" /(\d(_?\d)*(\.(\d(_?\d)*)?)?|\.\d(_?\d)*)(e[+-]?\d(_?\d)*)?j/i

%token STRING "string" /(u|r|f|fr|rf)?("([^"\\\n]|\\(.|\n))+"|""(?!"))/i
%token STRING /(u|r|f|fr|rf)?('([^'\\\n]|\\(.|\n))+'|''(?!'))/i
%token STRING /(u|r|f|fr|rf)?"""("?"?([^"\\]|\\(.|\n)))*"""/i
%token STRING /(u|r|f|fr|rf)?'''('?'?([^'\\]|\\(.|\n)))*'''/i

%token BYTES "bytes" /(b|br|rb)("([^"\\\n]|\\(.|\n))+"|""(?!"))/i
%token BYTES /(b|br|rb)('([^'\\\n]|\\(.|\n))+'|''(?!'))/i
%token BYTES /(b|br|rb)"""("?"?([^"\\]|\\(.|\n)))*"""/i
%token BYTES /(b|br|rb)'''('?'?([^'\\]|\\(.|\n)))*'''/i

%skip /[ \t\f\n]+/ /#.*/
%skip /\\\n/ %join
%indent INDENT DEDENT NEWLINE

// A line that ends in a colon opens a block. Saying so spares the search for a decider of `match`.
%define lr.partition hint
%partition { [^ NEWLINE ]* ':' NEWLINE .* }

%left '|'
%left '^'
%left '&'
%left "<<" ">>"
%left '+' '-'
%left '*' '/' "//" '%' '@'
%precedence UNARY
%right "**"

// These have no nodes in the tree.
%inline with_comma statement simple_stmts simple_stmt compound_stmt assigned_value
%inline star_targets star_target single_target
%inline star_etc sole_with_item
%inline patterns closed_pattern literal_expr signed_number name_or_attr maybe_star_pattern
%inline star_expressions star_expression star_named_expression named_expression
%inline any_disjunction any_conjunction any_inversion any_bitwise_or any_primary
%inline operation suffixed atom bare_atom
%inline compare_op binary_op positional_argument kwargs double_starred_kwargs

%%

file: statement* ;

statement: compound_stmt[body] | simple_stmts ;

block: NEWLINE INDENT statement+ DEDENT | simple_stmts ;

// The items of a tuple. A lone one needs its comma.
with_comma<item>: item[items] (',' | (',' item[items])+ ','?) ;

// Simple statements

simple_stmts: simple_stmt[body] ++ ';' ';'? NEWLINE ;

simple_stmt
  : assignment | annotated_assignment | augmented_assignment | expression_stmt
  | return_stmt | import_name | import_from | raise_stmt | pass_stmt | del_stmt | assert_stmt
  | break_stmt | continue_stmt | global_stmt | nonlocal_stmt
  ;

assignment: (star_targets[targets] '=')+ assigned_value[value] ;
annotated_assignment
  : single_target[target] ':' expression[annotation] ('=' assigned_value[value])? ;
augmented_assignment: single_target[target] augassign[operator] assigned_value[value] ;
expression_stmt: assigned_value[value] ;

assigned_value: star_expressions | yield_expr | yield_from ;
augassign
  : "+=" | "-=" | "*=" | "@=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | "**=" | "//=" ;

return_stmt: "return" star_expressions[value]? ;
raise_stmt: "raise" (expression[exception] ("from" expression[cause])?)? ;
pass_stmt: "pass" ;
break_stmt: "break" ;
continue_stmt: "continue" ;
global_stmt: "global" NAME[names] ++ ',' ;
nonlocal_stmt: "nonlocal" NAME[names] ++ ',' ;
del_stmt: "del" target[targets] ++ ',' ','? ;
assert_stmt: "assert" expression[test] (',' expression[message])? ;

import_name: "import" dotted_as_name[names] ++ ',' ;
import_from
  : "from" (('.' | "...")[dots]+ dotted_name[module]? | dotted_name[module]) "import"
    ( import_from_as_name[names] ++ ','
    | '(' import_from_as_name[names] ++ ',' ','? ')'
    | '*'[names]
    )
  ;
import_from_as_name: NAME[name] ("as" NAME[alias])? ;
dotted_as_name: dotted_name[module] ("as" NAME[alias])? ;
dotted_name: NAME[names] ++ '.' ;

// Targets

star_targets: star_target | bare_target_tuple ;
bare_target_tuple: with_comma<star_target> ;
star_target: target | starred_target ;
starred_target: '*' target[value] ;

target: single_target | tuple | list | target_group ;
target_group: '(' (tuple | list | target_group)[value] ')' ;
single_target: NAME | attribute | subscription | single_target_group ;
single_target_group: '(' single_target[value] ')' ;

// Compound statements

compound_stmt
  : function_def | class_def | decorated
  | if_stmt | while_stmt | for_stmt | with_stmt | try_stmt | match_stmt
  ;

decorated: decorator[decorators]+ (function_def | class_def)[definition] ;
decorator: '@' named_expression[value] NEWLINE ;

class_def: "class" NAME[name] arguments[bases]? ':' block[body] ;

function_def
  : "async"[async]? "def" NAME[name] '(' parameters<param, star_param, kwds>[parameters]? ')'
    ("->" expression[returns])? ':' block[body]
  ;
parameters<each, vararg, kwarg>
  : ( each[positional] ++ ',' (',' '/' (',' each[positional])*)?
      (',' star_etc<each, vararg, kwarg>)?
    | star_etc<each, vararg, kwarg>
    )
    ','?
  ;
star_etc<each, vararg, kwarg>
  : '*' (vararg[vararg] (',' each[keyword_only])* | (',' each[keyword_only])+)
    (',' "**" kwarg[kwarg])?
  | "**" kwarg[kwarg]
  ;
param: NAME[name] (':' expression[annotation])? ('=' expression[default])? ;
star_param: NAME[name] (':' star_expression[annotation])? ;
kwds: NAME[name] (':' expression[annotation])? ;

if_stmt: "if" named_expression[test] ':' block[body] (elif_stmt | else_block)[orelse]? ;
elif_stmt: "elif" named_expression[test] ':' block[body] (elif_stmt | else_block)[orelse]? ;
else_block: "else" ':' block[body] ;

while_stmt: "while" named_expression[test] ':' block[body] else_block[orelse]? ;
for_stmt
  : "async"[async]? "for" star_targets[target] "in" star_expressions[iterable] ':' block[body]
    else_block[orelse]?
  ;

with_stmt: "async"[async]? "with" with_items[items] ':' block[body] ;
with_items
  : sole_with_item[items]
  | (expression | with_item)[items] (',' (expression | with_item)[items])+
  // These begin as a group or a tuple does, so the parser need not choose before their end.
  | '(' (named_expression[items] | with_comma<star_named_expression>) ')'
  | '(' (star_named_expression[items] (',' star_named_expression[items])* ',')? with_item[items]
    (',' (expression | with_item)[items])* ','? ')'
  ;
with_item: expression[context] "as" star_target[target] ;
// All but a group or a tuple: `with (a, b):` has two items.
sole_with_item
  : with_item | conditional | lambdef | or_test | and_test | not_test | comparison | operation
  | suffixed | bare_atom | genexp | '(' (yield_expr | yield_from)? ')'
  ;

try_stmt
  : "try" ':' block[body]
    ( finally_block[finally]
    | (except_block[handlers]+ | except_star_block[handlers]+) else_block[orelse]?
      finally_block[finally]?
    )
  ;
except_block: "except" (expression[type] ("as" NAME[name])?)? ':' block[body] ;
except_star_block: "except" '*' expression[type] ("as" NAME[name])? ':' block[body] ;
finally_block: "finally" ':' block[body] ;

match_stmt
  : "match" (named_expression | subject_tuple)[subject] ':'
    NEWLINE INDENT case_block[cases]+ DEDENT
  ;
subject_tuple: with_comma<star_named_expression> ;
case_block: "case" patterns[pattern] ("if" named_expression[guard])? ':' block[body] ;

// Patterns

patterns: pattern | open_sequence_pattern ;
pattern: as_pattern | or_pattern | closed_pattern ;
as_pattern: (or_pattern | closed_pattern)[pattern] "as" !"_" NAME[name] ;
or_pattern: closed_pattern[patterns] ('|' closed_pattern[patterns])+ ;

closed_pattern
  : literal_pattern | capture_pattern | wildcard_pattern | value_pattern | group_pattern
  | sequence_pattern | mapping_pattern | class_pattern
  ;

literal_pattern: (signed_number | complex_number | strings)[value] | "None" | "True" | "False" ;
literal_expr: signed_number | complex_number | strings | constant ;
signed_number: NUMBER | IMAGINARY | negative_number ;
negative_number: '-' (NUMBER | IMAGINARY)[operand] ;
complex_number: (NUMBER | negative_number)[left] ('+' | '-')[operator] IMAGINARY[right] ;

capture_pattern: !"_" NAME[name] ;
wildcard_pattern: "_" ;
value_pattern: dotted_value[value] ;
dotted_value: name_or_attr[value] '.' NAME[name] ;
name_or_attr: NAME | dotted_value ;
group_pattern: '(' pattern[pattern] ')' ;

sequence_pattern
  : '[' (maybe_star_pattern[items] ++ ',' ','?)? ']'
  | '(' with_comma<maybe_star_pattern>? ')'
  ;
open_sequence_pattern: with_comma<maybe_star_pattern> ;
maybe_star_pattern: star_pattern | pattern ;
star_pattern: '*' NAME[name] ;

mapping_pattern
  : '{'
    ( key_value_pattern[items] ++ ',' (',' double_star_pattern[rest])? ','?
    | double_star_pattern[rest] ','?
    )?
    '}'
  ;
key_value_pattern: (literal_expr | dotted_value)[key] ':' pattern[pattern] ;
double_star_pattern: "**" !"_" NAME[name] ;

class_pattern
  : name_or_attr[class] '('
    ( pattern[patterns] ++ ',' (',' keyword_pattern[keywords])* ','?
    | keyword_pattern[keywords] ++ ',' ','?
    )?
    ')'
  ;
keyword_pattern: NAME[name] '=' pattern[pattern] ;

// Expressions
//
// A level of precedence is a node with one child, which can be a form of that level or of any
// tighter one. So a name is one step below `expression`, and not six.

expression: conditional | lambdef | any_disjunction ;
disjunction: any_disjunction ;
conjunction: any_conjunction ;
inversion: any_inversion ;
bitwise_or: any_bitwise_or ;
primary: any_primary ;

any_disjunction: or_test | any_conjunction ;
any_conjunction: and_test | any_inversion ;
any_inversion: not_test | comparison | any_bitwise_or ;
any_bitwise_or: operation | any_primary ;
any_primary: suffixed | atom ;

star_expressions: star_expression | bare_tuple ;
star_expression: starred | expression ;
bare_tuple: with_comma<star_expression> ;
starred: '*' bitwise_or[value] ;

star_named_expression: starred | named_expression ;
named_expression: assignment_expression | expression ;
assignment_expression: NAME[target] ":=" expression[value] ;

yield_expr: "yield" star_expressions[value]? ;
yield_from: "yield" "from" expression[value] ;

conditional: disjunction[body] "if" disjunction[test] "else" expression[orelse] ;

lambdef
  : "lambda" parameters<lambda_param, lambda_name, lambda_name>[parameters]? ':' expression[body] ;
lambda_param: NAME[name] ('=' expression[default])? ;
lambda_name: NAME[name] ;

or_test: conjunction[operands] ("or" conjunction[operands])+ ;
and_test: inversion[operands] ("and" inversion[operands])+ ;
not_test: "not" inversion[operand] ;

comparison: bitwise_or[operands] (compare_op[operators] bitwise_or[operands])+ ;
compare_op: "==" | "!=" | "<=" | '<' | ">=" | '>' | "in" | "is" | not_in | is_not ;
not_in: "not" "in" ;
is_not: "is" "not" ;

operation: binary | unary | await_primary ;
binary: bitwise_or[left] binary_op[operator] bitwise_or[right] ;
binary_op: '|' | '^' | '&' | "<<" | ">>" | '+' | '-' | '*' | '/' | "//" | '%' | '@' | "**" ;
unary: ('+' | '-' | '~')[operator] bitwise_or[operand] %prec UNARY ;
await_primary: "await" primary[value] ;

suffixed: attribute | call | subscription ;
attribute: primary[value] '.' NAME[name] ;
call: primary[function] (arguments | genexp)[arguments] ;
subscription: primary[value] '[' (named_expression | slice | slices)[index] ']' ;
slices: starred_expression[items] | with_comma<(named_expression | slice | starred_expression)> ;
slice: expression[lower]? ':' expression[upper]? (':' expression[step]?)? ;

arguments: '(' ((positional_argument[positional] ++ ',' (',' kwargs)? | kwargs) ','?)? ')' ;
positional_argument: starred_expression | named_expression ;
kwargs
  : keyword[keywords] (',' (keyword[keywords] | starred_expression[positional]))*
    (',' double_starred_kwargs)?
  | double_starred_kwargs
  ;
double_starred_kwargs: double_starred[keywords] (',' (keyword | double_starred)[keywords])* ;
keyword: NAME[name] '=' expression[value] ;
starred_expression: '*' expression[value] ;
double_starred: "**" expression[value] ;

// Atoms

atom: bare_atom | group | tuple | genexp ;
bare_atom
  : NAME | NUMBER | IMAGINARY | constant | strings
  | list | listcomp | set | setcomp | dict | dictcomp
  ;

constant: "True" | "False" | "None" | "..." ;
strings: STRING+ | BYTES+ ;

group: '(' (named_expression | yield_expr | yield_from)[value] ')' ;
tuple: '(' with_comma<star_named_expression>? ')' ;
list: '[' (star_named_expression[items] ++ ',' ','?)? ']' ;
set: '{' star_named_expression[items] ++ ',' ','? '}' ;
dict: '{' ((kvpair | double_starred_kvpair)[items] ++ ',' ','?)? '}' ;
kvpair: expression[key] ':' expression[value] ;
double_starred_kvpair: "**" bitwise_or[value] ;

genexp: '(' named_expression[element] for_if_clause[clauses]+ ')' ;
listcomp: '[' named_expression[element] for_if_clause[clauses]+ ']' ;
setcomp: '{' named_expression[element] for_if_clause[clauses]+ '}' ;
dictcomp: '{' kvpair[element] for_if_clause[clauses]+ '}' ;
for_if_clause
  : "async"[async]? "for" star_targets[target] "in" disjunction[iterable]
    ("if" disjunction[conditions])*
  ;

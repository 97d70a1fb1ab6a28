/* SQL's SELECT and CREATE SEQUENCE, with their dozens of optional clauses written as a manual
   prints them. */
%define lex.case-insensitive
%skip /[ \t\r\n]+/
%token NAME /[A-Za-z_][A-Za-z0-9_]*/ NUMBER /[0-9]+/ STRING /'[^']*'/
%left "or"
%left "and"
%nonassoc '=' '<' '>'
%left '+' '-'
%left '*' '/'
%%
script: (statement ';')* ;
statement: select | sequence ;

select
  : ("with" "recursive"? named_query ++ ',')?
    "select" ("all" | "distinct" | "distinctrow")? "high_priority"? "straight_join"?
    "sql_small_result"? "sql_big_result"? "sql_buffer_result"? "sql_no_cache"?
    "sql_calc_found_rows"? column[columns] ++ ','
    ("into" "outfile" STRING[file])?
    ("from" table[tables] ++ ',' ("partition" '(' NAME ++ ',' ')')?)?
    ("where" expr[condition])?
    ("group" "by" expr[groups] ++ ',' ("with" "rollup")?)?
    ("having" expr[filter])?
    ("window" NAME "as" '(' ("partition" "by" expr ++ ',')? ')')?
    ("order" "by" (expr[keys] ("asc" | "desc")? ("nulls" ("first" | "last"))?) ++ ',')?
    ("limit" (NUMBER[skipped] ',')? NUMBER[limit])?
    ("offset" NUMBER[offset] ("row" | "rows")?)?
    ("fetch" ("first" | "next") NUMBER? "percent"? ("row" | "rows") ("only" | "with" "ties"))?
    ("for" ("update" | "share") ("of" NAME ++ ',')? ("nowait" | "skip" "locked")?)?
    ("lock" "in" "share" "mode")?
  ;

sequence
  : "create" ("temporary" | "unlogged")? "sequence" ("if" "not" "exists")? NAME[name]
    ("as" NAME[type])? ("increment" "by"? NUMBER[step])?
    ("minvalue" NUMBER[least] | "no" "minvalue")? ("maxvalue" NUMBER[most] | "no" "maxvalue")?
    ("start" "with"? NUMBER[start])? ("cache" NUMBER[cache])? ("no"? "cycle")?
    ("owned" "by" (NAME '.' NAME | "none"))?
  ;

named_query: NAME "as" '(' select ')' ;
column: '*' | expr ("as"? NAME[alias])? ;
table: (NAME | '(' select ')') ("as"? NAME[alias])? ;
expr
  : expr ("or" | "and" | '=' | '<' | '>' | '+' | '-' | '*' | '/') expr
  | NAME ('.' NAME)? | NUMBER | STRING | '(' (expr | select) ')'
  ;

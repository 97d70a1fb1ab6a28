// Options and groups, whose expansion gives the rules their numbers.
%token NAME /[a-z]+/ NUMBER /\d+/
%skip /\s+/
%%
query: "select" ("all" | "distinct")? column[columns] ++ ',' from? ("where" test[filter])? ("limit" NUMBER ("offset" NUMBER)?)? ;
column: '*' | NAME[name] ("as"? NAME[alias])? ;
from: "from" NAME ("join" NAME ("on" test)?)* ;
test: NAME ('=' | '<') (NAME | NUMBER) | '(' test ** "or" ')' ;
